"""Adds each layer as QGIS does, renders it, and prints the places that are painted and what a click finds."""

import json
import os
import sys

from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsPointXY,
    QgsRaster,
    QgsRasterLayer,
    QgsRectangle,
)
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor

application = QgsApplication([], False)
application.initQgis()
view, shown = QgsRectangle(10, 35, 30, 55), {}
for name in sys.argv[2:]:
    layer = QgsRasterLayer(
        f"crs=EPSG:4326&dpiMode=7&format=image/png&layers={name}&styles&url={sys.argv[1]}", name, "wms"
    )
    settings = QgsMapSettings()
    settings.setDestinationCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    settings.setLayers([layer])
    settings.setOutputSize(QSize(200, 200))
    settings.setExtent(view)
    settings.setBackgroundColor(QColor(0, 0, 0, 0))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    shown[name] = {"painted": [job.renderedImage().pixelColor(*at).alpha() > 0 for at in ((75, 145), (150, 100))]}
    found = layer.dataProvider().identify(QgsPointXY(17.5, 40.5), QgsRaster.IdentifyFormatFeature, view, 200, 200)
    stores = [store for result in found.results().values() for store in result or ()]
    shown[name]["clicked"] = [feature["title"] for store in stores for feature in store.features()]
print(json.dumps(shown), flush=True)
# QGIS often crashes while it shuts down.
os._exit(0)
