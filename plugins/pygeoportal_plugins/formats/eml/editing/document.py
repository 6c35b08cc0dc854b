"""An EML document that is being edited."""

from pygeoportal.plugin import DocumentError, xml
from pygeoportal.plugin.editing import Layout, Refusal, Section, prune, set_text
from pygeoportal.plugin.text import quoted
from pygeoportal.plugin.xml import Element, find, find_all
from pygeoportal_plugins.formats.eml.texts import declared_language, record_language

_RESOURCE = (
    "alternateIdentifier shortName title creator metadataProvider associatedParty pubDate language series abstract "
    "keywordSet additionalInfo intellectualRights licensed distribution coverage annotation"
)
_PARTY = "individualName organizationName positionName address phone electronicMailAddress onlineUrl userId role"
_ORDERS = {
    "dataset": f"{_RESOURCE} purpose introduction gettingStarted acknowledgements maintenance contact publisher "
    "pubPlace methods",
    **dict.fromkeys(("citation", "software", "protocol"), _RESOURCE),
    **dict.fromkeys(("creator", "metadataProvider", "associatedParty", "contact", "publisher"), _PARTY),
    "individualName": "salutation givenName surName",
    "keywordSet": "keyword keywordThesaurus",
    "licensed": "licenseName url identifier",
    "online": "onlineDescription url",
    "coverage": "geographicCoverage temporalCoverage",
    "boundingCoordinates": " ".join(f"{side}BoundingCoordinate" for side in ("west", "east", "north", "south")),
    "rangeOfDates": "beginDate endDate",
    "methods": "methodStep",
    "methodStep": "description",
    "attribute": "attributeName attributeLabel attributeDefinition",
}


class EmlDocument(Layout):
    def __init__(self, root: Element) -> None:
        super().__init__(_ORDERS)
        resource = find(root, "dataset|citation|software|protocol")
        if resource is None or is_reference(resource):
            raise DocumentError("it cannot be edited, as it describes no resource of its own")
        self.root, self.resource, self.language = root, resource, record_language(resource)
        self.is_dataset = xml.local_name(resource) == "dataset"
        # Such as `2.1.1`; empty if the namespace does not tell.
        self.version = xml.namespace(root).rpartition("eml-")[2] if "eml-" in xml.namespace(root) else ""

    def shown(self, element: Element) -> Element:
        """The element itself, or the translation in it that readers are shown."""
        values = find_all(element, "value")
        wanted = [value for value in values if declared_language(value) == self.language]
        has_own = xml.text_of(element, skip=["value"]) and (not wanted or declared_language(element) == self.language)
        return element if has_own else next(iter(wanted or values), element)

    def line(self, element: Element | None) -> str:
        return "" if element is None else xml.text_of(self.shown(element), skip=["value"])

    def write(self, element: Element, text: str) -> None:
        """Its translations stay."""
        set_text(self.shown(element), text, keep=["value"])

    def optional(self, parent: Element, name: str, text: str) -> None:
        if text:
            self.write(self.ensure(parent, name), text)
        else:
            self.put(parent, name, "")

    def discard(self, element: Element) -> None:
        """Remove an element and the parents that it leaves empty, unless the document refers to one of them."""
        gone = [element]
        for parent in element.iterancestors():
            if len(parent) > 1:
                break
            gone.append(parent)
        names = {one.get("id", "").strip() for one in gone[-1].iter("*")} - {""}
        for other in self.root.iter("*") if names else ():
            is_pointer = xml.local_name(other) in ("references", "describes")
            if (name := xml.text_of(other) if is_pointer else other.get("references")) in names:
                raise Refusal(f"another part of the document refers to {quoted(name)}, so it cannot be removed")
        prune(element)


class EmlSection(Section):
    def __init__(self, document: EmlDocument) -> None:
        self.document = document


def is_reference(element: Element) -> bool:
    """Such an element only stands for another, which is where its values are edited."""
    return find(element, "references") is not None
