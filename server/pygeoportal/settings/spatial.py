"""The map service."""

from pydantic import Field

from pygeoportal.settings.section import Place, Places, Section


class LayerSettings(Section):
    name: str = Field(pattern=r"^[A-Za-z_][\w.-]*$")
    path: Place
    title: str = ""
    abstract: str = ""
    keywords: tuple[str, ...] = ()
    # Whom a map of it should credit.
    attribution: str = ""
    # Of a file with several layers; by default all are drawn.
    layer: str = ""
    style: Place | None = None


class SpatialSettings(Section):
    enabled: bool = True
    regenerate_cache_on_restart: bool = False
    styles: Places = ()
    layers: tuple[LayerSettings, ...] = ()
