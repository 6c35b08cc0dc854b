"""What a document says, in the same terms whatever its format."""

from typing import Literal

from msgspec import Struct, field

from pygeoportal.model.access import Rules
from pygeoportal.model.notices import Notice
from pygeoportal.model.place.footprint import Footprint
from pygeoportal.model.system import Package, SystemMetadata
from pygeoportal.model.text.strings import distinct
from pygeoportal.model.time.periods import TimePeriod

DateKind = Literal["issued", "created", "copyright", "other"]
DATE_KINDS: tuple[DateKind, ...] = ("issued", "created", "copyright", "other")
NO_USABLE_DATE = 99990000
_AUTHOR_ROLES = ("originator", "author", "coAuthor", "principalInvestigator")


class Party(Struct, frozen=True, array_like=True):
    """A person or an organisation. `role` is an ISO 19115 role code, such as `originator`."""

    role: str
    person: str = ""
    organisation: str = ""
    email: str = ""

    @property
    def name(self) -> str:
        return self.person or self.organisation


class Link(Struct, frozen=True, array_like=True):
    url: str
    protocol: str = ""
    name: str = ""
    description: str = ""


class Date(Struct, frozen=True, array_like=True):
    """A date as written and, if it could be read, its first millisecond and its `YYYYMMDD`."""

    kind: DateKind
    text: str
    start: int | None = None
    number: int | None = None

    @property
    def year(self) -> int:
        number = self.number or 0
        return number if number < 0 else number // 10_000


class Record(Struct, omit_defaults=True):
    id: str = ""
    # The plugin's name, and the schema's identifier as DataONE would give it.
    format: str = ""
    format_id: str = ""
    type: str = ""
    title: str = ""
    alternative_titles: list[str] = []
    abstract: str = ""
    purpose: str = ""
    lineage: str = ""
    language: str = ""
    edition: str = ""
    parent_id: str = ""
    keywords: list[str] = []
    keyword_uris: list[str] = []
    topics: list[str] = []
    places: list[str] = []
    projects: list[str] = []
    scientific_names: list[str] = []
    attribute_names: list[str] = []
    data_formats: list[str] = []
    rights: list[str] = []
    sources: list[str] = []
    relations: list[str] = []
    parties: list[Party] = []
    links: list[Link] = []
    dates: list[Date] = []
    # When the document says that it was last edited.
    modified: int | None = None
    footprint: Footprint = field(default_factory=Footprint)
    period: TimePeriod = field(default_factory=TimePeriod)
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
