"""Pages through a whole catalogue in MetaSearch's dialog, or loads a collection as a layer; prints what it shows."""

import json
import os
import sys
import traceback
from types import SimpleNamespace

from qgis.core import QgsApplication, QgsSettings, QgsVectorLayer
from qgis.gui import QgsMapCanvas

way, url = sys.argv[1:3]
application = QgsApplication([], True)
application.initQgis()
shown = {"warnings": [], "ids": [], "titles": []}
sys.excepthook = lambda _, error, __: shown["warnings"].append(repr(error))


def search(kind):
    from MetaSearch.dialogs import maindialog
    from MetaSearch.search_backend import CATALOG_TYPES

    maindialog.QMessageBox.warning = lambda _, *texts: shown["warnings"].append(texts)
    for key, value in {"test/url": url, "test/catalog-type": CATALOG_TYPES[kind], "returnRecords": 50}.items():
        QgsSettings().setValue(f"/MetaSearch/{key}", value)
    QgsSettings().setValue("/MetaSearch/timeout", 120)
    canvas = QgsMapCanvas()
    dialog = maindialog.MetaSearchDialog(SimpleNamespace(mapCanvas=lambda: canvas))
    dialog.populate_connection_list()
    dialog.set_bbox_global()
    dialog.search()
    while not shown["warnings"]:
        for row in range(dialog.treeRecords.topLevelItemCount()):
            item = dialog.treeRecords.topLevelItem(row)
            # This draws its outline and looks for its services.
            dialog.treeRecords.setCurrentItem(item)
            shown["ids"].append(maindialog.get_item_data(item, "identifier"))
            shown["titles"].append(item.text(1))
        if dialog.startfrom + dialog.maxrecords > dialog.catalog.matches:
            break
        dialog.btnNext.click()


def load(collection, id_field):
    layer = QgsVectorLayer(f"url='{url}' typename='{collection}' pageSize='100'", collection, "OAPIF")
    layer.raiseError.connect(shown["warnings"].append)
    for feature in layer.getFeatures():
        shown["ids"].append(feature[id_field])
        shown["titles"].append(feature["title"])
    shown["warnings"] += [] if layer.isValid() else ["the layer is not valid"]


try:
    if way == "layer":
        load(*sys.argv[3:])
    else:
        search(["csw", "records"].index(way))
finally:
    shown["warnings"] += [traceback.format_exc()] if sys.exc_info()[1] else []
    print(json.dumps(shown), flush=True)
    # QGIS often crashes while it shuts down.
    os._exit(0)
