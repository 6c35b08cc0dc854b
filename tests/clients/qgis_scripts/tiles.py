"""Adds each source of tiles as QGIS does, renders it, and prints which of three places are painted."""

import json
import os
import sys

from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsDataSourceUri,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsRasterLayer,
    QgsRectangle,
    QgsVectorTileLayer,
)
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor

PLACES = (17.5, 40.5), (40.5, 17.5), (30, 30)

application = QgsApplication([], False)
application.initQgis()
shown = {}
for name, parameters in json.loads(sys.argv[1]).items():
    uri = QgsDataSourceUri()
    for key, value in parameters.items():
        uri.setParam(key, value)
    source = bytes(uri.encodedUri()).decode()
    layer = QgsRasterLayer(source, name, "wms") if "layers" in parameters else QgsVectorTileLayer(source, name)
    assert layer.isValid(), name
    settings = QgsMapSettings()
    settings.setDestinationCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    settings.setLayers([layer])
    settings.setOutputSize(QSize(400, 400))
    settings.setExtent(QgsRectangle(10, 10, 50, 50))
    settings.setBackgroundColor(QColor(0, 0, 0, 0))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    shown[name] = [image.pixelColor(round((x - 10) * 10), round((50 - y) * 10)).alpha() > 0 for x, y in PLACES]
print(json.dumps(shown), flush=True)
# QGIS often crashes while it shuts down.
os._exit(0)
