"""Changes FGDC documents in place."""

from collections.abc import Mapping

from pygeoportal.plugin.editing import Section, XmlEditor
from pygeoportal.plugin.xml import Element
from pygeoportal_plugins.formats.fgdc.editing.description import Abstract, Licence, Lineage, Title
from pygeoportal_plugins.formats.fgdc.editing.entities import Attributes, Links
from pygeoportal_plugins.formats.fgdc.editing.extents import Boxes, Periods
from pygeoportal_plugins.formats.fgdc.editing.keywords import Keywords, Places
from pygeoportal_plugins.formats.fgdc.editing.people import People


class FgdcEditor(XmlEditor):
    def sections(self, root: Element) -> Mapping[str, Section]:
        return {
            "title": Title(root),
            "abstract": Abstract(root),
            "people": People(root),
            "keywords": Keywords(root),
            "places": Places(root),
            "boxes": Boxes(root),
            "periods": Periods(root),
            "licence": Licence(root),
            "links": Links(root),
            "attributes": Attributes(root),
            "lineage": Lineage(root),
        }
