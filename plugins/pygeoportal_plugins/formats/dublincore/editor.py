"""Changes Dublin Core in place."""

from collections.abc import Mapping

from pygeoportal.plugin import xml
from pygeoportal.plugin.editing import Section, XmlEditor
from pygeoportal_plugins.formats.dublincore.editing.coverage import Boxes, Periods, Places
from pygeoportal_plugins.formats.dublincore.editing.description import Abstract, Licence, Lineage, Title
from pygeoportal_plugins.formats.dublincore.editing.document import DcDocument
from pygeoportal_plugins.formats.dublincore.editing.lists import Keywords, Links, People

# CSW's shorter records have room for only some terms.
_OF_ROOTS = {"BriefRecord": ("title", "boxes"), "SummaryRecord": ("title", "abstract", "keywords", "places", "boxes")}


class DublinCoreEditor(XmlEditor):
    def sections(self, root: xml.Element) -> Mapping[str, Section]:
        document = DcDocument(root)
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
        if document.is_qualified:
            sections["lineage"] = Lineage(document)
        return {name: sections[name] for name in _OF_ROOTS.get(xml.local_name(root), sections)}
