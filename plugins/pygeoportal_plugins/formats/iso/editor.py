"""Changes ISO 19139 and ISO 19115-3 in place."""

from collections.abc import Mapping

from pygeoportal.plugin.editing import Section, XmlEditor
from pygeoportal.plugin.xml import Element
from pygeoportal_plugins.formats.iso.editing.attributes import Attributes
from pygeoportal_plugins.formats.iso.editing.document import IsoDocument
from pygeoportal_plugins.formats.iso.editing.extents import Boxes, Periods
from pygeoportal_plugins.formats.iso.editing.keywords import Keywords, Places
from pygeoportal_plugins.formats.iso.editing.licence import Licence
from pygeoportal_plugins.formats.iso.editing.links import Links
from pygeoportal_plugins.formats.iso.editing.people import People
from pygeoportal_plugins.formats.iso.editing.texts import Abstract, Lineage, Title


class IsoEditor(XmlEditor):
    def sections(self, root: Element) -> Mapping[str, Section]:
        document = IsoDocument(root)
        return {
            "title": Title(document),
            "abstract": Abstract(document),
            "people": People(document),
            "keywords": Keywords(document),
            "places": Places(document),
            "boxes": Boxes(document),
            "periods": Periods(document),
            "licence": Licence(document),
            "links": Links(document),
            "attributes": Attributes(document),
            "lineage": Lineage(document),
        }
