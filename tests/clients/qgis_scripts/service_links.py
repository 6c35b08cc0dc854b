"""Opens layers from a catalogue's links, cleaned as MetaSearch does, and prints the extent of each, if it is valid."""

import json
import os
import sys

from qgis.core import QgsApplication, QgsDataSourceUri, QgsRasterLayer, QgsVectorLayer

application = QgsApplication([], False)
application.initQgis()
sys.path.append("/usr/share/qgis/python/plugins")
from MetaSearch.util import clean_ows_url  # noqa: E402
from owslib.csw import CatalogueServiceWeb  # noqa: E402


def opened(protocol, url, name):
    uri = QgsDataSourceUri()
    uri.setParam("url", clean_ows_url(url))
    if protocol == "OGC:WFS":
        uri.setParam("typename", name)
        return QgsVectorLayer(uri.uri(), name, "WFS")
    chosen = {"layers": name, "styles": "", "format": "image/png", "crs": "EPSG:4326"}
    chosen |= {"styles": "default", "tileMatrixSet": "world"} if protocol == "OGC:WMTS" else {}
    for key, value in chosen.items():
        uri.setParam(key, value)
    return QgsRasterLayer(bytes(uri.encodedUri()).decode(), name, "wms")


catalogue, shown = CatalogueServiceWeb(sys.argv[1]), []
catalogue.getrecords2(esn="full", maxrecords=100)
for link in (link for record in catalogue.records.values() for link in record.uris):
    if link["protocol"].startswith("OGC:") and link["name"] in sys.argv[2:]:
        layer = opened(link["protocol"], link["url"], link["name"])
        shown.append([link["protocol"], layer.isValid() and layer.extent().toString(0)])
print(json.dumps(sorted(shown, key=str)), flush=True)
# QGIS often crashes while it shuts down.
os._exit(0)
