"""What a site is signed in to with."""

from base64 import b64encode
from collections.abc import Callable
from urllib.parse import quote

import msgspec

from pygeoportal.errors import RequestError
from pygeoportal.model.values.site_names import without_keys

# Shorter ones would be found in ordinary words.
_SHORTEST_HIDDEN = 4


class Credentials(msgspec.Struct, frozen=True, omit_defaults=True):
    """A user with a password, or a token, or nothing. Its JSON is part of the stored format."""

    user: str = ""
    password: str = ""
    token: str = ""

    def __repr__(self) -> str:
        return f"Credentials({self.kind})"

    @property
    def kind(self) -> str:
        return "a token" if self.token else "a password" if self.user else ""

    def checked(self) -> "Credentials":
        """Raises RequestError, which quotes nothing."""
        if self.token and (self.user or self.password):
            raise RequestError("give a user with a password, or a token, but not both", "token")
        if bool(self.password) != bool(self.user):
            raise RequestError("a user and a password go together", "user")
        if ":" in self.user or not (self.user + self.password).isprintable():
            raise RequestError("the user may hold no colon, and user and password no control character", "user")
        if not (self.token.isascii() and self.token.isprintable()):
            raise RequestError("a token holds only printable ASCII characters", "token")
        return self

    def headers(self, of_token: Callable[[str], dict[str, str]]) -> dict[str, str]:
        if self.token:
            return of_token(self.token)
        return {"Authorization": f"Basic {self._basic}"} if self.user else {}

    def hidden_in(self, text: str) -> str:
        """A server may repeat them in its complaints, or in an address that it leads to."""
        for secret in (self._basic if self.user else "", self.token, self.password):
            if len(secret) >= _SHORTEST_HIDDEN:
                text = text.replace(secret, "***").replace(quote(secret, safe=""), "***")
        return without_keys(text)

    @property
    def _basic(self) -> str:
        return b64encode(f"{self.user}:{self.password}".encode()).decode()
