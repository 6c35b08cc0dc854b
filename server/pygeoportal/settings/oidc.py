"""Sign-in through an OpenID Connect provider."""

import re
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from pygeoportal.errors import quoted
from pygeoportal.settings.section import Section, Texts

_PROTECTED = re.compile(r"(https://[\w.:\[\]-]+|http://(localhost|127\.0\.0\.1|\[::1\])(:\d+)?)([/?][!-~]*)?", re.ASCII)


def is_protected(url: str) -> bool:
    """Whether nobody on the way can read or change what is sent there."""
    return bool(_PROTECTED.fullmatch(url))


def _issuer(url: str) -> str:
    if url and (not is_protected(url) or "?" in url or "#" in url):
        raise ValueError(f"{quoted(url)} is no https address without a query; http serves only on loopback")
    if "/.well-known/" in url:
        raise ValueError("give the issuer itself, without /.well-known/ and what follows")
    return url


class OidcSettings(Section):
    issuer: Annotated[str, AfterValidator(_issuer)] = ""
    client_id: str = ""
    client_secret: str = Field(default="", repr=False)
    label: str = Field(default="your institution", min_length=1)
    scopes: Texts = ("openid", "profile")
    name_claim: str = "preferred_username"
    groups_claim: str = "groups"
    group_prefix: str = "oidc:"
    admin_group: str = ""
    required_group: str = ""

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if bool(self.issuer) != bool(self.client_id):
            raise ValueError("give both issuer and client_id, or neither")
        if "openid" not in " ".join(self.scopes).split():
            raise ValueError("scopes must include openid")
        if (self.admin_group or self.required_group) and not self.groups_claim:
            raise ValueError("admin_group and required_group need a groups_claim")
        return self
