"""An EML document that is being read."""

from functools import cached_property

from pygeoportal.plugin import Draft, xml
from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.eml.texts import line, own_text, record_language

_ENTITIES = "dataTable|spatialRaster|spatialVector|storedProcedure|view|otherEntity"


class DataPackage:
    """Almost any element may stand for another by `references`; `find_all` follows those."""

    def __init__(self, root: xml.Element, resource: xml.Element, draft: Draft) -> None:
        self.root, self.resource, self.draft = root, xml.Branch(resource), draft
        self.element = resource
        self.gbif = xml.find(root, "additionalMetadata/metadata/gbif")
        self.entities = [xml.Branch(entity) for entity in self.find_all(resource, _ENTITIES)]
        self.data_languages = [name for one in xml.find_all(self.resource, "language") if (name := own_text(one))]
        self.language = record_language(resource)

    @cached_property
    def by_id(self) -> dict[str, xml.Element]:
        return {name.strip(): element for element in self.root.iter("*") if (name := element.get("id"))}

    def resolve(self, element: xml.Element) -> xml.Element:
        """The element that this one refers to, or itself."""
        name = xml.first_text(element, "references")
        if name and name not in self.by_id:
            self.draft.warn(f"{xml.local_name(element)} refers to {quoted(name)}, which is not in the document")
        return self.by_id.get(name, element) if name else element

    def find_all(self, parent: xml.Parent, path: str) -> list[xml.Element]:
        step, _, rest = path.partition("/")
        found = list(dict.fromkeys(map(self.resolve, xml.find_all(parent, step))))
        return [element for one in found for element in self.find_all(one, rest)] if rest else found

    def text(self, parent: xml.Parent, path: str) -> str:
        """The first at a path, in the record's language."""
        return next(filter(None, (line(element, self.language) for element in xml.find_all(parent, path))), "")
