"""The further queryables of CSW's ISO profile and of INSPIRE."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from pygeoportal.model.entry import Entry
from pygeoportal.model.record import Record
from pygeoportal.model.text.languages import three_letter_code
from pygeoportal.model.text.strings import distinct
from pygeoportal.model.values.parts import Date, Service
from pygeoportal.query.fields.field import Field, Kind, P, S, extra, first_given, listed, several, single, spelled


def _of_service(name: str, get: Callable[[Service], Iterable[str]], about: str, aliases: str) -> Field:
    return listed(name, lambda record: get(record.service) if record.service else (), about, aliases)


def _numbers(name: str, kind: Kind, get: Callable[[Record], Iterable[Any]], about: str, aliases: str) -> Field:
    def given(entry: Entry) -> list[Any]:
        return [number for number in get(entry.record) if number is not None]

    return replace(several(name, kind, given, f"{about}; the first is shown", aliases), shows_first=True)


def _revision_date(entry: Entry) -> Any:
    return first_given(date.start for date in entry.record.dates if date.event == "revision")


def _specification_dates(record: Record) -> list[Date]:
    return [one.date for one in record.conformance if one.date]


def _specification_date_types(record: Record) -> list[str]:
    names = {"issued": "publication", "created": "creation"}
    return [names.get(date.kind, date.event) for date in _specification_dates(record)]


def _degrees(record: Record) -> list[str]:
    return [str(one.passed).lower() for one in record.conformance if one.passed is not None]


# fmt: off
ISO = (
    several("resourceIdentifier", S, lambda e: distinct(one.value for one in e.record.identifiers),
          "Identifiers of the resource itself", "externalIds apiso:ResourceIdentifier"),
    single("parentIdentifier", S, lambda e: e.record.parent_id, "The record above this one", "apiso:ParentIdentifier"),
    single("isItem", Kind.BOOLEAN, lambda e: e.record.is_item, "Whether it is an Item of a STAC Collection"),
    single("revisionDate", Kind.DATE, _revision_date, "The date of revision", "apiso:RevisionDate"),
    several("topicCategory", S, lambda e: e.record.topics, "ISO topic categories", "apiso:TopicCategory"),
    single("lineage", P, lambda e: e.record.lineage, "How the data were made", "apiso:Lineage"),
    several("role", S, lambda e: distinct(party.role for party in e.record.parties), "The roles of the parties",
          "apiso:ResponsiblePartyRole"),
    spelled(several("resourceLanguage", S, lambda e: e.record.data_languages, "Languages of the data",
                   "apiso:ResourceLanguage"), three_letter_code),
    _numbers("denominator", Kind.INTEGER, lambda r: (one.denominator for one in r.resolutions), "Scales",
             "apiso:Denominator"),
    _numbers("distanceValue", Kind.FLOAT, lambda r: (one.distance for one in r.resolutions), "Ground resolutions",
             "apiso:DistanceValue"),
    listed("distanceUnit", lambda r: (one.unit for one in r.resolutions), "Their units", "apiso:DistanceUOM"),
    single("hasSecurityConstraints", Kind.BOOLEAN, lambda e: "classification" in e.record.extras,
         "Whether it has a classification", "apiso:HasSecurityConstraints"),
    extra("classification", "Security classifications", "apiso:Classification"),
    extra("accessConstraints", "Codes of restrictions on access", "apiso:AccessConstraints"),
    extra("otherConstraints", "Other restrictions", "apiso:OtherConstraints", P),
    extra("useLimitation", "Conditions of use", "apiso:ConditionApplyingToAccessAndUse", P),
    listed("specificationTitle", lambda r: (one.specification for one in r.conformance),
            "Specifications that it was tested against", "apiso:SpecificationTitle"),
    _numbers("specificationDate", Kind.DATE, lambda r: (date.start for date in _specification_dates(r)), "Their dates",
             "apiso:SpecificationDate"),
    listed("specificationDateType", _specification_date_types, "The kinds of their dates",
            "apiso:SpecificationDateType"),
    listed("degree", _degrees, "Whether it passed, as true or false", "apiso:Degree"),
    listed("keywordType", lambda r: (one.kind for one in r.keyword_details), "The types of keyword",
            "apiso:KeywordType"),
    listed("crs", lambda r: (one.value for one in r.reference_systems), "Reference systems of the data", "apiso:CRS"),
    _of_service("serviceType", lambda s: [s.type], "The type of a service", "apiso:ServiceType"),
    _of_service("serviceTypeVersion", lambda s: s.versions, "Its versions", "apiso:ServiceTypeVersion"),
    _of_service("operation", lambda s: (one.name for one in s.operations), "Its operations", "apiso:Operation"),
    _of_service("couplingType", lambda s: [s.coupling], "How it is coupled to data", "apiso:CouplingType"),
    _of_service("operatesOn", lambda s: (one.value for one in s.operates_on), "The data that it serves",
                "apiso:OperatesOn"),
    extra("operatesOnIdentifier", "Identifiers of coupled data", "apiso:OperatesOnIdentifier"),
    extra("operatesOnName", "The operations that they are coupled to", "apiso:OperatesOnName"),
)
# fmt: on
