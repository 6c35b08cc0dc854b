"""Changes EML in place."""

from collections.abc import Mapping

from pygeoportal.plugin.editing import Section, XmlEditor
from pygeoportal.plugin.xml import Element
from pygeoportal_plugins.formats.eml.editing.coverage import Boxes, Periods
from pygeoportal_plugins.formats.eml.editing.description import Abstract, Licence, Lineage, Title
from pygeoportal_plugins.formats.eml.editing.document import EmlDocument
from pygeoportal_plugins.formats.eml.editing.entities import Attributes, Links
from pygeoportal_plugins.formats.eml.editing.keywords import Keywords, Places
from pygeoportal_plugins.formats.eml.editing.people import People


class EmlEditor(XmlEditor):
    def sections(self, root: Element) -> Mapping[str, Section]:
        document = EmlDocument(root)
        sections: dict[str, Section] = {
            "title": Title(document),
            "abstract": Abstract(document),
            "people": People(document),
            "keywords": Keywords(document),
            "places": Places(document),
            "boxes": Boxes(document),
            "periods": Periods(document),
            "licence": Licence(document),
            "links": Links(document),
        }
        if document.is_dataset:
            sections |= {"attributes": Attributes(document), "lineage": Lineage(document)}
        return sections
