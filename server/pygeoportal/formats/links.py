"""Links typed and ordered so that clients can use them."""

from msgspec import structs

from pygeoportal.formats.geodata import layer_name
from pygeoportal.model.entry import Entry
from pygeoportal.model.values.links import Link, client_protocol


def typed_links(entry: Entry, base: str | None) -> list[Link]:
    """A record's links. QGIS takes the last of a kind and counts WMTS as WMS, so WMS comes last.

    `base` is the address of the server, if that has maps.
    """
    typed = [structs.replace(link, protocol=client_protocol(link)) for link in entry.record.links]
    if base is not None and (layer := layer_name(entry)):
        url = f"{base}/wms?service=WMS&request=GetCapabilities"
        typed.append(Link(url, "OGC:WMS", layer, "These data as a map layer", "service", layer=layer))
        if entry.record.layer_kind == "vector":
            url = f"{base}/ogcapi/collections/{layer}"
            typed.append(Link(url, "OGC API - Features", layer, "These data as features", "service", layer=layer))
    return sorted(typed, key=lambda link: link.protocol == "OGC:WMS")
