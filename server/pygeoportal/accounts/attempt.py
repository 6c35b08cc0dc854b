"""One attempt to sign in at a provider. The browser keeps it, sealed, so that any worker or node can finish it."""

import hashlib
import secrets
from dataclasses import astuple, dataclass, field
from typing import Self

from itsdangerous import BadData, URLSafeTimedSerializer

from pygeoportal import limits


@dataclass(frozen=True)
class Attempt:
    # The page to go to afterwards.
    destination: str
    state: str = field(default_factory=secrets.token_urlsafe)
    nonce: str = field(default_factory=secrets.token_urlsafe)
    # For PKCE, which asks for at least 43 characters.
    verifier: str = field(default_factory=lambda: secrets.token_urlsafe(48))

    def sealed(self, secret: str) -> str:
        return _serializer(secret).dumps(astuple(self))

    @classmethod
    def opened(cls, sealed: str, secret: str) -> Self | None:
        """None if it is forged or too old."""
        try:
            values = _serializer(secret).loads(sealed, max_age=limits.PROVIDER_VISIT_SECONDS)
        except BadData:
            return None
        return cls(*values)


def _serializer(secret: str) -> URLSafeTimedSerializer:
    return URLSafeTimedSerializer(secret, salt="sign-in attempt", signer_kwargs={"digest_method": hashlib.sha256})
