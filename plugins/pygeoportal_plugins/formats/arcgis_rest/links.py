"""The addresses of an ArcGIS service, with the protocols by which QGIS knows them."""

import re

from pygeoportal.plugin import Draft
from pygeoportal_plugins.formats.arcgis_rest.descriptions import KINDS

_REST = re.compile(r"/rest(?=/services/)", re.I)


def add_links(draft: Draft, url: str, kind: str, extensions: str, layer: str = "", layer_type: str = "") -> None:
    """Of a service, or of one of its layers, which not every extension serves."""
    offered, below = set(re.findall(r"\w+", extensions)), f"/{layer}" if layer else ""
    has_features = layer_type in ("", "Feature Layer")
    draft.add_link(url + below, f"ESRI:ArcGIS:{kind}", f"ArcGIS {KINDS[kind]}", role="service", layer=layer)
    if kind == "MapServer" and "FeatureServer" in offered and (has_features or layer_type == "Table"):
        features = f"{url.rpartition('/')[0]}/FeatureServer{below}"
        draft.add_link(features, "ESRI:ArcGIS:FeatureServer", "ArcGIS feature service", role="service", layer=layer)
    serves = {"WMS": layer_type != "Table", "WFS": has_features, "WCS": layer_type in ("", "Raster Layer")}
    for name, is_served in serves.items():
        # These lie outside /rest, and name their layers in a way of their own, so none is stated.
        if is_served and f"{name}Server" in offered:
            address = f"{_REST.sub('', url, count=1)}/{name}Server?service={name}&request=GetCapabilities"
            draft.add_link(address, f"OGC:{name}", name, role="service")
