"""Adds a collection of OGC API Features as a layer, and prints its features: all, and those of a filter."""

import json
import os
import sys

from qgis.core import QgsApplication, QgsVectorLayer

application = QgsApplication([], False)
application.initQgis()
url, collection, system, condition = sys.argv[1:]
layer = QgsVectorLayer(f"url='{url}' typename='{collection}' srsname='{system}' pageSize='3'", collection, "OAPIF")


def features():
    return [[one["name"], one["depth"] or None, one.geometry().centroid().asWkt(1)] for one in layer.getFeatures()]


shown = {"crs": layer.crs().authid(), "all": features()}
layer.setSubsetString(condition)
print(json.dumps(shown | {"filtered": features()}), flush=True)
# QGIS often crashes while it shuts down.
os._exit(0)
