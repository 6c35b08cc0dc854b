"""The harvester."""

import re
from contextlib import suppress
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field
from urllib3.exceptions import LocationParseError
from urllib3.util import parse_url

from pygeoportal.errors import quoted
from pygeoportal.settings.section import Place, Section, Texts, as_list

_ADDRESS = re.compile(r"[A-Za-z0-9.!#$%&'*+/=?^_`{|}~-]{1,64}@[A-Za-z0-9]([A-Za-z0-9.-]{0,250}[A-Za-z0-9])?")


def mail_addresses(given: Any) -> tuple[str, ...]:
    """The addresses in some texts, with commas or semicolons between them. Raises ValueError."""
    texts = as_list(given) if isinstance(given, str | list | tuple) else [given]
    found = [part.strip() for text in texts for part in re.split("[,;]", str(text)) if part.strip()]
    for address in found:
        # Mail software decodes what follows "=?", into another address or none.
        if not _ADDRESS.fullmatch(address) or "=?" in address:
            raise ValueError(f"{quoted(address)} is no mail address")
    return tuple(dict.fromkeys(found))


def _proxy(url: str) -> str:
    with suppress(LocationParseError):
        if not url or (parse_url(url).scheme == "http" and parse_url(url).host):
            return url
    # It may hold a password, and so is not quoted.
    raise ValueError("expected an address such as http://proxy.example.org:3128")


class HarvesterSettings(Section):
    in_server: bool = True
    connect_to_catalog: bool = True
    delay: float = Field(default=0, ge=0, le=1e5)
    period: float = Field(default=24, gt=0, le=1e5)
    max_harvests: int = 0
    log_period: float = Field(default=90, ge=0, le=1e5)
    deletion_share: float = Field(default=0.5, ge=0, le=1)
    allowed_hosts: Texts = ()
    full_every: float = Field(default=30, ge=0, le=1e5)
    proxy: Annotated[str, AfterValidator(_proxy)] = Field(default="", repr=False)
    direct_hosts: Texts = ()
    ca_file: Place | None = None
    timeout: float = Field(default=30, gt=0, le=3600)
    retries: int = Field(default=2, ge=0, le=10)
    concurrency: int = Field(default=4, ge=1, le=32)
    administrator: Annotated[tuple[str, ...], BeforeValidator(mail_addresses)] = ()
    sender: Annotated[tuple[str, ...], BeforeValidator(mail_addresses)] = Field(default=(), max_length=1)
    smtp_server: str = "localhost"
    smtp_port: int = Field(default=25, ge=1, le=65535)
    smtp_starttls: bool = False
    smtp_user: str = ""
    smtp_password: str = Field(default="", repr=False)
