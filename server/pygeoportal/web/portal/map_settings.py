"""What a page tells the script that makes its map."""

from typing import Any
from urllib.parse import urlsplit

from pygeoportal.maps.layers.layer import PublicFootprints
from pygeoportal.web import context

_WORLD = (-170, -55, 180, 72)


def map_settings(**more: object) -> dict[str, Any] | None:
    """None if there is nothing to draw a map with."""
    portal, services, skin = context.catalog().settings.portal, context.services(), context.skin().settings
    if not (services.map_layers or portal.tiles):
        return None
    fixed = services.map_layers.fixed.values() if services.map_layers else ()
    locations = skin.locations if context.skin().name != "default" else {}
    return {
        "wms": services.map_layers and f"{urlsplit(context.base_url()).path}/wms",
        "tiles": portal.tiles and portal.tiles.model_dump(),
        "extent": skin.extent or _WORLD,
        "locations": list((locations or portal.locations or services.skins["default"].settings.locations).items()),
        "layers": [
            (one.name, one.title) for one in fixed if not isinstance(one, PublicFootprints) and one.name != "basemap"
        ],
        **more,
    }
