"""What a page tells the script that makes its map."""

from typing import Any
from urllib.parse import urlsplit

from pygeoportal.formats.geodata import layer_name
from pygeoportal.maps.layers.layer import Layer
from pygeoportal.maps.render.styles import DEFAULT
from pygeoportal.maps.render.symbology import label_of
from pygeoportal.model.entry import Entry
from pygeoportal.web import context

_WORLD = (-170, -55, 180, 72)


def map_settings(**more: object) -> dict[str, Any] | None:
    """None if there is nothing to draw a map with."""
    portal, services, skin = context.catalog().settings.portal, context.services(), context.skin().settings
    if not (services.map_layers or portal.tiles):
        return None
    locations = skin.locations if context.skin().name != "default" else {}
    return {
        "wms": services.map_layers and f"{urlsplit(context.base_url()).path}/wms",
        "tiles": portal.tiles and portal.tiles.model_dump(),
        "extent": skin.extent or _WORLD,
        "locations": list((locations or portal.locations or services.skins["default"].settings.locations).items()),
        **more,
    }


def search_layers() -> dict[str, Any]:
    """The layers that the search map offers, and the height of each in its stack, where the base map has 0."""
    if not (registry := context.services().map_layers):
        return {"layers": []}
    lineup = registry.lineup(with_records=False)
    if any(choice.record and choice.presence != "off" for choice in lineup.arrangement.choices.values()):
        lineup = registry.lineup()
    placed = [(lineup.layer(source), lineup.choice(source).presence) for source in lineup.placed]
    return {
        "layers": [
            {"name": layer.name, "title": layer.title, "shown": presence == "shown", "legend": _legend(layer)}
            for layer, presence in placed
            if presence != "off"
        ],
        "heights": {
            layer.name: height
            for height, (layer, presence) in enumerate(placed, 1)
            if presence != "off" or layer.follows_search
        },
    }


def data_layer(entry: Entry) -> dict[str, Any]:
    """The layer of a record's own data, if it has one."""
    name, registry = layer_name(entry), context.services().map_layers
    layer = registry.get(name) if name and registry else None
    return {"data": name, "legend": _legend(layer) if layer else ""}


def _legend(layer: Layer) -> str:
    """In words; empty unless the layer is coloured by an attribute."""
    symbology = layer.styles[DEFAULT].symbology
    if symbology is None or symbology.kind == "single":
        return ""
    return f"Legend of {label_of(symbology.attribute)}: {'; '.join(symbology.labels(layer.title))}"
