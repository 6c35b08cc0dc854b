"""The portal and its skins."""

import re
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field

from pygeoportal.errors import quoted
from pygeoportal.model.place.boxes import query_box
from pygeoportal.settings.section import Places, Section, as_list

Extent = Annotated[tuple[float, float, float, float], AfterValidator(lambda box: tuple(query_box(box)))]


def _host_pattern(text: str) -> str:
    if not re.fullmatch(r"\*|(\*\.)?[a-z0-9-]+(\.[a-z0-9-]+)*", text.lower()):
        raise ValueError(f"{quoted(text)} is no host; write it as maps.example.org, *.example.org or *")
    return text.lower()


Hosts = Annotated[tuple[Annotated[str, AfterValidator(_host_pattern)], ...], BeforeValidator(as_list)]


class TileSettings(Section):
    url: str = Field(pattern=r"^https?://[\w{}.:-]+/\S*$")
    attribution: str = ""


class PortalSettings(Section):
    skin: str = "default"
    skins: Places = ()
    locations: dict[str, Extent] = Field(default_factory=dict)
    tiles: TileSettings | None = None
    allowed_hosts: Hosts = ()


class SkinSettings(Section):
    """A skin's `skin.yml`."""

    title: str = ""
    extent: Extent | None = None
    locations: dict[str, Extent] = Field(default_factory=dict)
    query: str = ""
