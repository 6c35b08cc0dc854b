"""Searches with MetaSearch's own dialog, as a person would, and prints what it shows."""

import json
import os
import sys
from types import SimpleNamespace

from qgis.core import QgsApplication, QgsSettings
from qgis.gui import QgsMapCanvas

application = QgsApplication([], True)
application.initQgis()
sys.path.append("/usr/share/qgis/python/plugins")
from MetaSearch.dialogs import maindialog  # noqa: E402

shown = {"warnings": [], "details": []}
maindialog.QMessageBox.warning = lambda _, *texts: shown["warnings"].append(texts)
maindialog.RecordDialog.exec_ = lambda dialog: shown["details"].append(dialog.textMetadata.toPlainText())
QgsSettings().setValue("/MetaSearch/test/url", sys.argv[1])
canvas = QgsMapCanvas()
dialog = maindialog.MetaSearchDialog(SimpleNamespace(mapCanvas=lambda: canvas))
dialog.populate_connection_list()
dialog.leKeywords.setText(sys.argv[2])
for field, value in zip((dialog.leWest, dialog.leSouth, dialog.leEast, dialog.leNorth), sys.argv[3:], strict=True):
    field.setText(value)
dialog.search()
items = [dialog.treeRecords.topLevelItem(row) for row in range(dialog.treeRecords.topLevelItemCount())]
shown |= {"titles": [item.text(1) for item in items], "services": [], "outlines": []}
for item in items:
    dialog.treeRecords.setCurrentItem(item)
    shown["services"].append(json.loads(maindialog.get_item_data(item, "link") or "{}"))
    shown["outlines"].append(dialog.rubber_band.asGeometry().boundingBox().toString(0))
    dialog.show_metadata()
print(json.dumps(shown), flush=True)
# QGIS often crashes while it shuts down.
os._exit(0)
