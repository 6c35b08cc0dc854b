"""The Ecological Metadata Language, 2.0.0 to 2.2.0."""

from functools import cached_property

from pygeoportal.plugin import Document, DocumentError, Draft, Format, xml
from pygeoportal.plugin.text import quoted
from pygeoportal.plugin.time import Position
from pygeoportal.plugin.xml import find, find_all, first_text, texts
from pygeoportal_plugins.formats.eml.access import read_rules
from pygeoportal_plugins.formats.rings import add_polygon

_ROLES = {
    "creator": "originator",
    "associatedParty": "contributor",
    "metadataProvider": "custodian",
    "contact": "pointOfContact",
    "publisher": "publisher",
}
_BOUNDS = [f"{side}BoundingCoordinate" for side in ("west", "south", "east", "north")]


class Eml(Format):
    def accepts(self, document: Document) -> bool:
        return document.root_name == "eml"

    def read(self, document: Document, draft: Draft) -> None:
        resource = find(document.root, "dataset|citation|software|protocol")
        if resource is None:
            raise DocumentError("the EML document has no dataset, citation, software or protocol")
        draft.record.format_id = document.root_namespace
        _Reading(document.root, resource, draft).read()


def _own_text(element: xml.Element | None) -> str:
    """Text without its translations, or the first translation if there is nothing else."""
    if element is None:
        return ""
    return xml.text_of(element, skip=["value"]) or xml.text_of(next(xml.descendants(element, "value"), None))


class _Reading:
    def __init__(self, root: xml.Element, resource: xml.Element, draft: Draft) -> None:
        self.root, self.resource, self.draft = root, resource, draft

    def read(self) -> None:
        self.read_description()
        self.read_parties()
        self.read_links()
        self.read_coverage()
        access = find_all(self.root, "access") + find_all(self.resource, "access")
        self.draft.record.rules = read_rules([self.resolve(element) for element in access])
        # Data held inline are not metadata, and may have stricter rules of their own.
        for inline in list(xml.descendants(self.root, "inline", "access")):
            inline.clear()

    @cached_property
    def by_id(self) -> dict[str, xml.Element]:
        return {name.strip(): element for element in self.root.iter("*") if (name := element.get("id"))}

    def resolve(self, element: xml.Element) -> xml.Element:
        """The element that this one refers to, or itself."""
        name = first_text(element, "references")
        if name and name not in self.by_id:
            self.draft.warn(f"{xml.local_name(element)} refers to {quoted(name)}, which is not in the document")
        return self.by_id.get(name, element) if name else element

    def read_description(self) -> None:
        record, resource = self.draft.record, self.resource
        record.id = xml.attribute(self.root, "packageId")
        record.type = xml.local_name(resource)
        titles = [title for element in find_all(resource, "title") if (title := _own_text(element))]
        record.title = titles[0] if titles else ""
        translated = [title for title in texts(resource, "title/value") if title != record.title]
        record.alternative_titles = titles[1:] + translated + texts(resource, "shortName")
        record.abstract = _own_text(find(resource, "abstract"))
        record.purpose = _own_text(find(resource, "purpose"))
        record.language = _own_text(find(resource, "language")) or xml.attribute(self.root, "lang")
        record.keywords = [_own_text(keyword) for keyword in find_all(resource, "keywordSet/keyword")]
        record.keyword_uris = texts(resource, "annotation/valueURI")
        keywords = find_all(resource, "keywordSet/keyword")
        record.places = [_own_text(word) for word in keywords if word.get("keywordType") == "place"]
        record.projects = [_own_text(title) for title in find_all(resource, "project/title")]
        record.rights = texts(resource, "intellectualRights") + texts(resource, "licensed/licenseName")
        record.attribute_names = [xml.text_of(name) for name in xml.descendants(resource, "attributeName")]
        record.data_formats = texts(resource, "*/physical/dataFormat/externallyDefinedFormat/formatName")
        record.scientific_names = [_own_text(name) for name in xml.descendants(resource, "taxonRankValue")]
        for identifier in texts(resource, "alternateIdentifier"):
            self.draft.add_identifier(identifier)
        for date in find_all(resource, "pubDate"):
            self.draft.add_date("issued", xml.text_of(date))
        self.draft.set_modified(first_text(self.root, "additionalMetadata/metadata/gbif/dateStamp"))

    def read_parties(self) -> None:
        for element in find_all(self.resource, "|".join(_ROLES)):
            party = self.resolve(element)
            name = find(party, "individualName")
            parts = find_all(name, "givenName") + find_all(name, "surName")
            person = " ".join(map(_own_text, parts))
            organisation = _own_text(find(party, "organizationName"))
            position = "" if organisation else _own_text(find(party, "positionName"))
            email = first_text(party, "electronicMailAddress")
            self.draft.add_party(_ROLES[xml.local_name(element)], person or position, organisation, email)

    def read_links(self) -> None:
        for online in find_all(self.resource, "distribution/online"):
            self.add_link(online, "", "information")
        for entity in self.resource.iterchildren("*"):
            for online in find_all(entity, "physical/distribution/online"):
                self.add_link(online, first_text(entity, "entityName"), "download")

    def add_link(self, online: xml.Element, name: str, usual_function: str) -> None:
        for url in find_all(online, "url"):
            protocol = "WWW:DOWNLOAD" if url.get("function", usual_function) == "download" else "WWW:LINK"
            self.draft.add_link(xml.text_of(url), protocol, name, first_text(online, "onlineDescription"))

    def read_coverage(self) -> None:
        """Coverage at any level, the resource's own first. Tables often repeat it, which adds nothing."""
        own = dict.fromkeys(map(self.resolve, find_all(self.resource, "coverage")))
        done: set[xml.Element] = set()
        for scope in own | dict.fromkeys(map(self.resolve, self.lower_coverage())):
            found = list(xml.descendants(scope, "geographicCoverage", "temporalCoverage"))
            # A sampling unit's `coverage` is itself a geographic coverage.
            for element in map(self.resolve, found or [scope]):
                if element not in done:
                    done.add(element)
                    self.read_place(element)
                    self.read_period(element, once=scope not in own)

    def lower_coverage(self) -> list[xml.Element]:
        # A cited work or a source data set has a coverage, but not this resource's.
        foreign = (
            "{*}dataSource",
            "{*}citation",
            "{*}literatureCited",
            "{*}usageCitation",
            "{*}relatedProject",
        )
        return [
            coverage
            for coverage in xml.descendants(self.resource, "coverage")
            if next(coverage.iterancestors(*foreign), self.resource) is self.resource
        ]

    def read_place(self, coverage: xml.Element) -> None:
        for bounds in find_all(coverage, "boundingCoordinates"):
            self.draft.add_box(*(first_text(bounds, side) for side in _BOUNDS))
        for polygon in find_all(coverage, "datasetGPolygon"):
            rings = find_all(polygon, "datasetGPolygonOuterGRing|datasetGPolygonExclusionGRing")
            add_polygon(self.draft, rings, "gRing", "gRingPoint", "gRingLongitude", "gRingLatitude")

    def read_period(self, coverage: xml.Element, once: bool) -> None:
        for single in find_all(coverage, "singleDateTime"):
            self.draft.add_period(_position(single), once=once)
        for dates in find_all(coverage, "rangeOfDates"):
            self.draft.add_period(_position(find(dates, "beginDate")), _position(find(dates, "endDate")), once=once)


def _position(element: xml.Element | None) -> Position:
    if age := first_text(element, "alternativeTimeScale/timeScaleAgeEstimate"):
        # An age such as 12000 counts back from the present; as a year it would be misread.
        return Position(indeterminate=f"geological age {age}")
    return Position(first_text(element, "calendarDate"), first_text(element, "time"))
