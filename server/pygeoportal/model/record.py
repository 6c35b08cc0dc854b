"""What a document says, in the same terms whatever its format."""

from collections.abc import Sequence
from typing import Literal

from msgspec import Struct, field, structs

from pygeoportal.model.access import Rules
from pygeoportal.model.notices import Notice
from pygeoportal.model.place.footprint import Footprint
from pygeoportal.model.system import Package, SystemMetadata
from pygeoportal.model.text.languages import three_letter_code
from pygeoportal.model.text.strings import distinct
from pygeoportal.model.time.periods import TimePeriod
from pygeoportal.model.values.keywords import Keyword
from pygeoportal.model.values.licences import Licence
from pygeoportal.model.values.links import Link
from pygeoportal.model.values.parts import (
    Attribute,
    Conformance,
    Date,
    DateKind,
    Funding,
    Identifier,
    Party,
    Relation,
    Resolution,
    Service,
    Translation,
)

DATE_KINDS: tuple[DateKind, ...] = ("issued", "created", "copyright", "other")
NO_USABLE_DATE = 99990000
_AUTHOR_ROLES = ("originator", "author", "coAuthor", "principalInvestigator")


class Record(Struct, omit_defaults=True):
    id: str = ""
    # The plugin's name, and the schema's identifier as DataONE would give it.
    format: str = ""
    format_id: str = ""
    # Under which CSW gives the document itself: that of its root, unless the format names another.
    namespace: str = ""
    # Spelled one way once the record is finished; `written_type` keeps the document's word if that was another.
    type: str = ""
    written_type: str = ""
    # An ISO progress code, such as `onGoing`.
    status: str = ""
    # Of the resource itself, never of a work that it cites.
    doi: str = ""
    identifiers: list[Identifier] = []
    title: str = ""
    alternative_titles: list[str] = []
    # In these, a blank line parts paragraphs, and each item of a list has a line.
    abstract: str = ""
    purpose: str = ""
    lineage: str = ""
    # ISO 639-2 codes: of the record, and of the data.
    language: str = ""
    data_languages: list[str] = []
    translations: list[Translation] = []
    edition: str = ""
    parent_id: str = ""
    # Whether it is one of many like parts of its parent, as a STAC Item is. Lists show the parent in its place.
    is_item: bool = False
    keywords: list[str] = []
    # Of those keywords and places of which more is known than their text.
    keyword_details: list[Keyword] = []
    # The keywords as they were written, if any of them was a list.
    written_keywords: list[str] = []
    keyword_uris: list[str] = []
    topics: list[str] = []
    places: list[str] = []
    projects: list[str] = []
    scientific_names: list[str] = []
    attribute_names: list[str] = []
    attributes: list[Attribute] = []
    data_formats: list[str] = []
    reference_systems: list[Identifier] = []
    resolutions: list[Resolution] = []
    licence: Licence | None = None
    # Conditions of access and use, other than the licence.
    rights: list[str] = []
    funding: list[Funding] = []
    conformance: list[Conformance] = []
    service: Service | None = None
    # The addresses that a document gives for other texts of it, such as a condition of use or a format.
    anchors: dict[str, str] = {}
    related: list[Relation] = []
    sources: list[str] = []
    relations: list[str] = []
    parties: list[Party] = []
    links: list[Link] = []
    dates: list[Date] = []
    # When the document says that it was last edited.
    modified: int | None = None
    # The same as an XML Schema date or time: as it was written, if that is one.
    modified_text: str = ""
    footprint: Footprint = field(default_factory=Footprint)
    # The name under which the document gave its boxes as latitude and longitude of WGS 84.
    written_crs: str = ""
    period: TimePeriod = field(default_factory=TimePeriod)
    # Of a data file: how it is drawn. It is not if it has no place on Earth, or if only its description is stored.
    layer_kind: Literal["vector", "raster", "none"] = "vector"
    # Values of further fields of the field table, by field name.
    extras: dict[str, list[str]] = {}
    # The access rules that the document itself states.
    rules: Rules | None = None
    # Set only by the formats of system metadata and of resource maps.
    system: SystemMetadata | None = None
    package: Package | None = None
    text: str = ""
    warnings: list[Notice] = []

    def names(self, *roles: str) -> list[str]:
        return distinct([party.name for party in self.parties if party.role in roles])

    @property
    def authors(self) -> list[str]:
        return self.names(*_AUTHOR_ROLES) or self.names("owner")

    @property
    def author_parties(self) -> list[Party]:
        """The first party of each of the authors."""
        roles = _AUTHOR_ROLES if self.names(*_AUTHOR_ROLES) else ("owner",)
        first: dict[str, Party] = {}
        for party in self.parties:
            if party.role in roles:
                first.setdefault(party.name, party)
        return list(first.values())

    @property
    def all_keywords(self) -> list[Keyword]:
        """Each keyword and place, with whatever is known of it."""
        detailed = {keyword.text for keyword in self.keyword_details}
        plain = (word for word in distinct(self.keywords + self.places) if word not in detailed)
        return [*self.keyword_details, *(Keyword(word, kind="place" if word in self.places else "") for word in plain)]

    def translated(self, languages: Sequence[str]) -> "Record":
        """With its texts in the first of these languages that it has."""
        for language in map(three_letter_code, languages) if self.translations else ():
            if language == self.language:
                break
            for one in self.translations:
                if one.language == language:
                    texts = {name: text for name, text in structs.asdict(one).items() if text}
                    return structs.replace(self, **texts)
        return self

    @property
    def organisations(self) -> list[str]:
        return distinct(party.organisation for party in self.parties)

    def date(self, *kinds: DateKind) -> Date | None:
        """The last usable date of the first of these kinds that has one."""
        for kind in kinds or DATE_KINDS:
            for date in reversed(self.dates):
                if date.kind == kind and date.start is not None:
                    return date
        return None

    def sort_number(self, kind: DateKind) -> int | None:
        if date := self.date(kind):
            return date.number
        return NO_USABLE_DATE if kind in [date.kind for date in self.dates] else None
