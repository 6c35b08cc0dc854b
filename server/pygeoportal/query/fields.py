"""The table of fields. It drives the index schema, the parsers, the advertised queryables and the docs."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from enum import StrEnum
from typing import Any

from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.entry import Entry
from pygeoportal.model.record import NO_USABLE_DATE, Record
from pygeoportal.model.text.languages import three_letter_code
from pygeoportal.model.text.strings import distinct
from pygeoportal.model.time import moments
from pygeoportal.model.time.moments import EARLIEST, LATEST
from pygeoportal.model.values.codes import resource_type, status_code
from pygeoportal.model.values.identifiers import read_doi
from pygeoportal.model.values.licences import licence_name
from pygeoportal.model.values.parts import Date, DateKind, Service
from pygeoportal.model.values.site_names import site_name


class Kind(StrEnum):
    STRING = "string"  # matched whole
    TEXT = "text"  # matched by word or whole
    PROSE = "prose"  # like text, but too long to sort or to list
    INTEGER = "integer"
    FLOAT = "float"
    DATE = "date"
    BOOLEAN = "boolean"
    GEOMETRY = "geometry"
    PERIOD = "period"


@dataclass(frozen=True, eq=False)
class Field:
    name: str
    kind: Kind
    # Gives a list if the field is `multiple`, else one value; None and "" are no value.
    get: Callable[[Entry], Any]
    about: str
    multiple: bool = False
    # Further names, of which those with a prefix are advertised by CSW.
    aliases: tuple[str, ...] = ()
    # Turns any spelling of a value into the one that records have.
    spelling: Callable[[str], str] | None = None

    def __repr__(self) -> str:
        return self.name

    @property
    def has_words(self) -> bool:
        return self.kind in (Kind.TEXT, Kind.PROSE)

    @property
    def has_terms(self) -> bool:
        """Whether the index lists the field's whole values."""
        return self.kind in (Kind.STRING, Kind.TEXT)

    @property
    def is_number(self) -> bool:
        return self.kind in (Kind.INTEGER, Kind.FLOAT, Kind.DATE, Kind.BOOLEAN)

    def values(self, entry: Entry) -> Sequence[Any]:
        found = self.get(entry)
        if self.multiple:
            return found or ()
        return () if found is None or found == "" else (found,)

    def shown(self, value: Any) -> Any:
        """A value as it appears in JSON."""
        return moments.iso(value) if self.kind is Kind.DATE else value


def _one(name: str, kind: Kind, get: Callable[[Entry], Any], about: str, aliases: str = "") -> Field:
    return Field(name, kind, get, about, False, tuple(aliases.split()))


def _spelled(field: Field, spelling: Callable[[str], str]) -> Field:
    return replace(field, spelling=spelling)


def _many(name: str, kind: Kind, get: Callable[[Entry], Any], about: str, aliases: str = "") -> Field:
    return Field(name, kind, get, about, True, tuple(aliases.split()))


def _extra(name: str, about: str, aliases: str = "", kind: Kind = Kind.STRING) -> Field:
    return _many(name, kind, lambda entry: entry.record.extras.get(name), about, aliases)


def _first(values: Iterable[Any]) -> Any:
    return next((value for value in values if value is not None), None)


def _listed(name: str, get: Callable[[Record], Iterable[str]], about: str, aliases: str) -> Field:
    """What a record holds, and what its format adds under the field's name."""
    return _many(
        name, Kind.STRING, lambda e: distinct([*get(e.record), *e.record.extras.get(name, ())]), about, aliases
    )


def _of_service(name: str, get: Callable[[Service], Iterable[str]], about: str, aliases: str) -> Field:
    return _listed(name, lambda record: get(record.service) if record.service else (), about, aliases)


def _revision_date(entry: Entry) -> Any:
    return _first(date.start for date in entry.record.dates if date.event == "revision")


def _specification_dates(record: Record) -> list[Date]:
    return [one.date for one in record.conformance if one.date]


def _specification_date_types(record: Record) -> list[str]:
    names = {"issued": "publication", "created": "creation"}
    return [names.get(date.kind, date.event) for date in _specification_dates(record)]


def _degrees(record: Record) -> list[str]:
    return [str(one.passed).lower() for one in record.conformance if one.passed is not None]


def _start(*kinds: DateKind) -> Callable[[Entry], int | None]:
    return lambda entry: date.start if (date := entry.record.date(*kinds)) else None


def _sort_date(entry: Entry) -> int | None:
    return date.number if (date := entry.record.date()) else NO_USABLE_DATE


def _date_fields(kind: DateKind, number: str, text: str) -> tuple[Field, Field]:
    def written(entry: Entry) -> list[str]:
        return [date.text for date in entry.record.dates if date.kind == kind and date.text]

    return (
        _one(number, Kind.INTEGER, lambda e: e.record.sort_number(kind), f"YYYYMMDD of the {kind} date"),
        _many(text, Kind.TEXT, written, f"The {kind} dates as written"),
    )


def _side(side: int) -> Callable[[Entry], float | None]:
    return lambda entry: box[side] if (box := entry.record.footprint.envelope()) else None


def _bound(which: int) -> Callable[[Entry], int | None]:
    def get(entry: Entry) -> int | None:
        bound = entry.record.period.fixed_bounds[which]
        moving = which == 1 and any(interval.upper is None for interval in entry.record.period.intervals)
        return None if moving or bound in (EARLIEST, LATEST) else bound

    return get


def _cloud_cover(entry: Entry) -> float | None:
    texts = entry.record.extras.get("cloudCover", ())
    return next((float(text) for text in texts if re.fullmatch(r"\d{1,3}(\.\d+)?", text)), None)


def _size(entry: Entry) -> int | None:
    return entry.facts.size or None if entry.system.size is None else entry.system.size


def _algorithm(entry: Entry) -> str:
    return entry.system.algorithm if entry.system.checksum or not entry.facts.digest else "SHA-256"


def _file_name(entry: Entry) -> str:
    return entry.system.file_name or (entry.facts.file_name if entry.facts.digest else "")


def _investigators(entry: Entry) -> list[str]:
    people = {party.person for party in entry.record.parties}
    return [name for name in entry.record.authors if name in people]


def _contact_organisations(entry: Entry) -> list[str]:
    return distinct(party.organisation for party in entry.record.parties if party.role == "pointOfContact")


def _all_text(entry: Entry) -> list[str]:
    record = entry.record
    return [entry.id, entry.title, *record.topics, *filter(None, [record.text])]


def _other_titles(entry: Entry) -> list[str]:
    return distinct([*entry.record.alternative_titles, *(one.title for one in entry.record.translations)])


def _rights(entry: Entry) -> list[str]:
    licence = entry.record.licence
    return (
        distinct([licence.name, licence.wording, licence.url, *entry.record.rights]) if licence else entry.record.rights
    )


S, T, P = Kind.STRING, Kind.TEXT, Kind.PROSE

# fmt: off
_DESCRIPTION = (
    _one("id", S, lambda e: e.id, "The identifier", "pid docid identifier dc:identifier apiso:Identifier"),
    _many("text", P, _all_text, "All the text of the document", "csw:AnyText apiso:AnyText"),
    _one("title", T, lambda e: e.record.title, "The title", "dc:title apiso:Title"),
    _many("alternativeTitle", T, _other_titles, "Other titles and translations",
          "dct:alternative apiso:AlternateTitle"),
    _one("abstract", P, lambda e: e.record.abstract, "The abstract",
         "description dct:abstract apiso:Abstract"),
    _one("purpose", P, lambda e: e.record.purpose, "Why the data were made"),
    _spelled(_one("type", S, lambda e: e.record.type, "The kind of resource", "dc:type apiso:Type"), resource_type),
    _spelled(_one("doi", S, lambda e: e.doi.lower(), "The resource's own DOI, in lower case"),
             lambda text: (read_doi(text) or text).lower()),
    _spelled(_one("licence", S, lambda e: e.record.licence and e.record.licence.name,
                  "The licence's name; a well-known one is also found by address or SPDX identifier", "license"),
             licence_name),
    _spelled(_one("status", S, lambda e: e.record.status, "An ISO progress code, such as completed or onGoing"),
             status_code),
    _many("keywords", T, lambda e: distinct(e.record.keywords + e.record.topics), "Keywords and topics",
          "keyword dc:subject apiso:Subject"),
    _many("keywordUri", S, lambda e: e.record.keyword_uris, "The URIs of keywords"),
    _many("placeKey", T, lambda e: e.record.places, "Place names",
          "dct:spatial apiso:GeographicDescriptionCode"),
    _many("project", T, lambda e: e.record.projects, "Projects"),
    _many("scientificName", T, lambda e: e.record.scientific_names, "Taxa"),
    _many("attributeName", T, lambda e: e.record.attribute_names, "Columns and variables of the data"),
    _spelled(_one("language", S, lambda e: e.record.language, "The language, as an ISO 639-2 code",
                  "dc:language apiso:Language"), three_letter_code),
    _one("edition", S, lambda e: e.record.edition, "The edition"),
    _many("webUrl", S, lambda e: distinct(link.url for link in e.record.links), "The addresses of links"),
    _many("dataFormat", S, lambda e: e.record.data_formats, "Formats of the data", "dc:format apiso:Format"),
    _many("rights", P, _rights, "Licences and constraints", "dc:rights"),
    _many("source", P, lambda e: e.record.sources, "What the resource derives from", "dc:source"),
    _many("relation", S, lambda e: e.record.relations, "Related resources", "dc:relation"),
    _one("metadataFormat", S, lambda e: e.record.format, "The format plugin that read the document"),
    _one("metadataSchema", S, lambda e: e.record.namespace, "The namespace that the document is stored in"),
)
_SYSTEM = (
    _one("seriesId", S, lambda e: e.system.series_id, "The name shared by all versions"),
    _one("formatId", S, lambda e: e.system.format_id or e.record.format_id, "The object's format"),
    _one("formatType", S, lambda e: e.facts.format_type, "METADATA, DATA or RESOURCE"),
    _one("size", Kind.INTEGER, _size, "The length in bytes"),
    _one("checksum", S, lambda e: e.system.checksum or e.facts.digest, "The checksum"),
    _one("checksumAlgorithm", S, _algorithm, "Its algorithm"),
    _one("fileName", S, _file_name, "The name of the file"),
    _one("submitter", S, lambda e: e.system.submitter or e.facts.owner, "Who sent it"),
    _one("rightsHolder", S, lambda e: e.facts.rules.rights_holder, "Who has every permission"),
    _many("readPermission", S, lambda e: e.facts.rules.read, "The subjects granted exactly read"),
    _many("writePermission", S, lambda e: e.facts.rules.write, "The subjects granted exactly write"),
    _many("changePermission", S, lambda e: e.facts.rules.change, "The subjects who may change the rules"),
    _one("isPublic", Kind.BOOLEAN, lambda e: e.facts.rules.is_public, "Whether anyone may read it"),
    _one("dateUploaded", Kind.DATE, lambda e: e.system.uploaded or e.facts.created, "When it was first stored",
         "created"),
    _one("dateModified", Kind.DATE, lambda e: e.system.modified or e.facts.changed,
         "When its system metadata say it changed, else when it changed here"),
    _one("dateChanged", Kind.DATE, lambda e: e.facts.changed, "When it last changed here"),
    _one("obsoletes", S, lambda e: e.system.obsoletes, "The version before"),
    _one("obsoletedBy", S, lambda e: e.facts.obsoleted_by, "The version after"),
    _one("archived", Kind.BOOLEAN, lambda e: e.system.archived, "Whether it is archived"),
    _spelled(_one("harvestSite", S, lambda e: site_name(e.facts.source),
                  "The site that it was harvested from, by host and path; also found by its address"),
             lambda text: site_name(text) or text),
    _one("datasource", S, lambda e: e.system.datasource, "The node that it came from"),
    _one("authoritativeMN", S, lambda e: e.system.authoritative_node, "The node that governs it"),
    _many("replicaMN", S, lambda e: e.system.replica_nodes, "The nodes that hold copies"),
    _many("resourceMap", S, lambda e: e.facts.ties.maps, "The packages that it is in", "resourceMaps"),
    _many("documents", S, lambda e: e.facts.ties.documents, "The data that it describes"),
    _many("isDocumentedBy", S, lambda e: e.facts.ties.documented_by, "The metadata that describe it"),
)
_PEOPLE = (
    _many("investigator", T, _investigators, "The people among the authors"),
    _many("contactOrganization", T, _contact_organisations, "The organisations to contact"),
    _one("author", T, lambda e: next(iter(e.record.authors), None), "The first author"),
    _many("origin", T, lambda e: e.record.authors, "All authors", "dc:creator apiso:Creator"),
    _many("publisher", T, lambda e: e.record.names("publisher"), "Publishers", "dc:publisher apiso:Publisher"),
    _many("contributor", T, lambda e: e.record.names("contributor"), "Contributors",
          "dc:contributor apiso:Contributor"),
    _many("organisation", T, lambda e: e.record.organisations, "Every organisation named",
          "organization apiso:OrganisationName"),
)
_DATES = (
    _one("date", Kind.DATE, _start(), "The date issued, else created, else of copyright, else any", "dc:date"),
    _one("year", Kind.INTEGER, lambda e: date.year if (date := e.record.date()) else None, "The year of that date"),
    _one("pubDate", Kind.DATE, _start("issued"), "The date of publication", "apiso:PublicationDate"),
    _one("datePublished", Kind.DATE, _start("issued"), "The same"),
    _one("creationDate", Kind.DATE, _start("created"), "The date of creation", "apiso:CreationDate"),
    _one("modified", Kind.DATE, lambda e: e.stamp, "The date stamp that harvesters see",
         "updated dct:modified apiso:Modified"),
    _one("sortdate_i", Kind.INTEGER, _sort_date, "YYYYMMDD of the first usable kind of date, else 99990000"),
    *_date_fields("issued", "dateisort_i", "dateissued"),
    *_date_fields("created", "datecsort_i", "datecreated"),
    *_date_fields("copyright", "datecdsort_i", "copyrightdate"),
    *_date_fields("other", "dateosort_i", "dateother"),
)
_PLACE = (
    _one("footprint", Kind.GEOMETRY, lambda e: None, "All boxes, points and polygons",
         "geometry geom the_geom bbox ows:BoundingBox apiso:BoundingBox"),
    _one("westBoundCoord", Kind.FLOAT, _side(0), "West of the box around the footprint"),
    _one("southBoundCoord", Kind.FLOAT, _side(1), "South of that box"),
    _one("eastBoundCoord", Kind.FLOAT, _side(2), "East of that box; less than west across the dateline"),
    _one("northBoundCoord", Kind.FLOAT, _side(3), "North of that box"),
)
_TIME = (
    _one("timeperiod", Kind.PERIOD, lambda e: None, "The periods covered", "time datetime csw:TemporalExtent"),
    _one("timeperiod.intersects", Kind.PERIOD, lambda e: None, "Some period overlaps the range"),
    _one("timeperiod.within", Kind.PERIOD, lambda e: None, "All periods lie inside the range"),
    _one("timeperiod.num", Kind.INTEGER, lambda e: len(e.record.period.intervals), "The number of intervals"),
    _many("timeperiod.meta", S, lambda e: e.record.period.meta, "Flags such as isDeterminate"),
    _many("timeperiod.imeta", S, lambda e: e.record.period.imeta, "Each interval's kind, such as now.u.2"),
    _one("beginDate", Kind.DATE, _bound(0), "The start of the first period", "apiso:TempExtent_begin"),
    _one("endDate", Kind.DATE, _bound(1), "The end of the last period, unless that is now",
         "apiso:TempExtent_end"),
)
_ISO = (
    _many("resourceIdentifier", S, lambda e: distinct(one.value for one in e.record.identifiers),
          "Identifiers of the resource itself", "externalIds apiso:ResourceIdentifier"),
    _one("parentIdentifier", S, lambda e: e.record.parent_id, "The record above this one", "apiso:ParentIdentifier"),
    _one("isItem", Kind.BOOLEAN, lambda e: e.record.is_item, "Whether it is an Item of a STAC Collection"),
    _one("revisionDate", Kind.DATE, _revision_date, "The date of revision", "apiso:RevisionDate"),
    _many("topicCategory", S, lambda e: e.record.topics, "ISO topic categories", "apiso:TopicCategory"),
    _one("lineage", P, lambda e: e.record.lineage, "How the data were made", "apiso:Lineage"),
    _many("role", S, lambda e: distinct(party.role for party in e.record.parties), "The roles of the parties",
          "apiso:ResponsiblePartyRole"),
    _spelled(_many("resourceLanguage", S, lambda e: e.record.data_languages, "Languages of the data",
                   "apiso:ResourceLanguage"), three_letter_code),
    _one("denominator", Kind.INTEGER, lambda e: _first(one.denominator for one in e.record.resolutions),
         "The first scale", "apiso:Denominator"),
    _one("distanceValue", Kind.FLOAT, lambda e: _first(one.distance for one in e.record.resolutions),
         "The first ground resolution", "apiso:DistanceValue"),
    _listed("distanceUnit", lambda r: (one.unit for one in r.resolutions), "Its unit", "apiso:DistanceUOM"),
    _one("hasSecurityConstraints", Kind.BOOLEAN, lambda e: "classification" in e.record.extras,
         "Whether it has a classification", "apiso:HasSecurityConstraints"),
    _extra("classification", "Security classifications", "apiso:Classification"),
    _extra("accessConstraints", "Codes of restrictions on access", "apiso:AccessConstraints"),
    _extra("otherConstraints", "Other restrictions", "apiso:OtherConstraints", P),
    _extra("useLimitation", "Conditions of use", "apiso:ConditionApplyingToAccessAndUse", P),
    _listed("specificationTitle", lambda r: (one.specification for one in r.conformance),
            "Specifications that it was tested against", "apiso:SpecificationTitle"),
    _one("specificationDate", Kind.DATE, lambda e: _first(date.start for date in _specification_dates(e.record)),
         "The date of the first", "apiso:SpecificationDate"),
    _listed("specificationDateType", _specification_date_types, "The kinds of their dates",
            "apiso:SpecificationDateType"),
    _listed("degree", _degrees, "Whether it passed, as true or false", "apiso:Degree"),
    _listed("keywordType", lambda r: (one.kind for one in r.keyword_details), "The types of keyword",
            "apiso:KeywordType"),
    _listed("crs", lambda r: (one.value for one in r.reference_systems), "Reference systems of the data", "apiso:CRS"),
    _of_service("serviceType", lambda s: [s.type], "The type of a service", "apiso:ServiceType"),
    _of_service("serviceTypeVersion", lambda s: s.versions, "Its versions", "apiso:ServiceTypeVersion"),
    _of_service("operation", lambda s: (one.name for one in s.operations), "Its operations", "apiso:Operation"),
    _of_service("couplingType", lambda s: [s.coupling], "How it is coupled to data", "apiso:CouplingType"),
    _of_service("operatesOn", lambda s: (one.value for one in s.operates_on), "The data that it serves",
                "apiso:OperatesOn"),
    _extra("operatesOnIdentifier", "Identifiers of coupled data", "apiso:OperatesOnIdentifier"),
    _extra("operatesOnName", "The operations that they are coupled to", "apiso:OperatesOnName"),
)
_OBSERVATION = (
    _extra("platform", "The satellites or other craft that made the observations"),
    _extra("constellation", "The groups that they belong to"),
    _extra("mission", "Their missions"),
    _extra("instrument", "Their instruments"),
    _one("cloudCover", Kind.FLOAT, _cloud_cover, "The percentage of a scene that is under cloud"),
)
# fmt: on

FIELDS: tuple[Field, ...] = (*_DESCRIPTION, *_SYSTEM, *_PEOPLE, *_DATES, *_PLACE, *_TIME, *_ISO, *_OBSERVATION)
BY_NAME = {field.name: field for field in FIELDS}
ID, TEXT, TITLE, KEYWORDS = BY_NAME["id"], BY_NAME["text"], BY_NAME["title"], BY_NAME["keywords"]
FOOTPRINT, TIMEPERIOD = BY_NAME["footprint"], BY_NAME["timeperiod"]
HARVEST_SITE = BY_NAME["harvestSite"]

_LOOKUP = {alias.rpartition(":")[2].lower(): field for field in FIELDS for alias in field.aliases}
_LOOKUP |= {name.lower(): field for name, field in BY_NAME.items()}
_INTERVAL_BOUND = re.compile(r"timeperiod\.([lu])\.(0|[1-9][0-9]{0,3})", re.IGNORECASE)


@dataclass(frozen=True, eq=False, repr=False)
class IntervalBound(Field):
    """`timeperiod.l.N` or `timeperiod.u.N`, of which there are as many as a record has intervals."""

    upper: bool = False
    number: int = 0


def interval_bound(upper: bool, number: int) -> IntervalBound:
    def get(entry: Entry) -> int | None:
        period = entry.record.period
        if number == 0:
            return period.fixed_bounds[upper]
        if number > len(period.intervals):
            return None
        return period.intervals[number - 1].upper if upper else period.intervals[number - 1].lower

    name = f"timeperiod.{'u' if upper else 'l'}.{number}"
    return IntervalBound(name, Kind.INTEGER, get, "A bound in epoch milliseconds", upper=upper, number=number)


def find_field(name: str, parameter: str = "") -> Field:
    """The field of a name or alias, in any letter case and with any prefix."""
    bare = name.strip().rpartition(":")[2]
    if field := _LOOKUP.get(bare.lower()):
        return field
    if match := _INTERVAL_BOUND.fullmatch(bare):
        return interval_bound(match[1] in "uU", int(match[2]))
    near = get_close_matches(bare.lower()[:100], _LOOKUP, n=1, cutoff=0.4)
    hint = f"; the nearest is {_LOOKUP[near[0]].name}" if near else ""
    raise RequestError(f"undefined field {quoted(name.strip())}{hint}", parameter)


def shown_values(entry: Entry, fields: Sequence[Field]) -> dict[str, Any]:
    """An entry's values as JSON, leaving out the fields that it lacks."""
    shown = {}
    for field in fields:
        if values := [field.shown(value) for value in field.values(entry)]:
            shown[field.name] = values if field.multiple else values[0]
    return shown
