"""People whom an outside provider vouches for, and the names that they get here."""

import hashlib
import logging
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from pygeoportal.errors import ForbiddenError, ProviderError, quoted
from pygeoportal.settings.oidc import OidcSettings

log = logging.getLogger(__name__)

_MARK_DIGITS = 10
_MARK = re.compile(rf"~[0-9a-f]{{{_MARK_DIGITS}}}\Z")
_LONGEST_NAME = 60


@dataclass(frozen=True)
class Outsider:
    # The issuer, which has no space, and its lasting name for the person.
    identity: str
    # What they are called there, which they may be free to choose.
    called: str
    groups: tuple[str, ...] = ()
    # None if the provider has no say in that.
    admin: bool | None = None

    @classmethod
    def of(cls, claims: Mapping[str, Any], settings: OidcSettings) -> Self:
        """From claims that have been verified."""
        groups = _groups(claims, settings.groups_claim)
        if settings.required_group and {settings.required_group, settings.admin_group}.isdisjoint(groups):
            raise ForbiddenError(
                f"this catalogue is for members of {quoted(settings.required_group)}, and you are none"
            )
        called = claim(claims, settings.name_claim)
        if not isinstance(called, str):
            log.warning("oidc: the provider gave no text as %s; see name_claim and scopes", quoted(settings.name_claim))
        return cls(
            f"{settings.issuer} {claims['sub']}",
            called if isinstance(called, str) else "",
            tuple(settings.group_prefix + group for group in groups),
            settings.admin_group in groups if settings.admin_group else None,
        )

    @property
    def account_name(self) -> str:
        """Ends in a mark that nobody can choose, so it is no subject that means someone else."""
        readable = re.sub(r"[^\w.@+-]+", "-", unicodedata.normalize("NFKC", self.called)).strip("-")
        mark = hashlib.sha256(self.identity.encode()).hexdigest()[:_MARK_DIGITS]
        return f"{readable[:_LONGEST_NAME] or 'user'}~{mark}"


def is_outside_name(name: str) -> bool:
    return bool(_MARK.search(name))


def claim(claims: Mapping[str, Any], name: str) -> Any:
    """By its name, which may hold dots, or else by a path such as `realm_access.roles`."""
    if name in claims:
        return claims[name]
    outer, _, rest = name.partition(".")
    return claim(claims[outer], rest) if isinstance(claims.get(outer), dict) else None


def _groups(claims: Mapping[str, Any], name: str) -> list[str]:
    given = claim(claims, name) if name else None
    if given is None and claim(claims, f"_claim_names.{name}"):
        log.warning("oidc: the provider keeps the groups of %s elsewhere, so they have none", quoted(claims["sub"]))
    listed = [] if given is None else given if isinstance(given, list) else [given]
    if not all(isinstance(group, str | int) for group in listed):
        raise ProviderError(f"its claim {quoted(name)} is no list of names")
    return [str(group) for group in listed if group != ""]
