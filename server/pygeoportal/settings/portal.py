"""The portal and its skins."""

from typing import Annotated

from pydantic import AfterValidator, Field

from pygeoportal.model.place.boxes import query_box
from pygeoportal.settings.section import Places, Section

Extent = Annotated[tuple[float, float, float, float], AfterValidator(lambda box: tuple(query_box(box)))]


class TileSettings(Section):
    url: str = Field(pattern=r"^https?://[\w{}.:-]+/\S*$")
    attribution: str = ""


class PortalSettings(Section):
    skin: str = "default"
    skins: Places = ()
    locations: dict[str, Extent] = Field(default_factory=dict)
    tiles: TileSettings | None = None


class SkinSettings(Section):
    """A skin's `skin.yml`."""

    title: str = ""
    extent: Extent | None = None
    locations: dict[str, Extent] = Field(default_factory=dict)
    query: str = ""
