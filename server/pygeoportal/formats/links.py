"""Links typed and ordered so that clients can use them."""

from msgspec import structs

from pygeoportal.formats.geodata import layer_name
from pygeoportal.model.entry import Entry
from pygeoportal.model.values.links import Link, client_protocol


def typed_links(entry: Entry, wms: str) -> list[Link]:
    """A record's links. QGIS takes the last of a kind and counts WMTS as WMS, so WMS comes last."""
    typed = [structs.replace(link, protocol=client_protocol(link)) for link in entry.record.links]
    if wms and (layer := layer_name(entry)):
        url = f"{wms}?service=WMS&request=GetCapabilities"
        typed.append(Link(url, "OGC:WMS", layer, "These data as a map layer", "service", layer=layer))
    return sorted(typed, key=lambda link: link.protocol == "OGC:WMS")
