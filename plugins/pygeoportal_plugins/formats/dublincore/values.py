"""What a record has for each of Dublin Core's terms."""

import re
from collections.abc import Callable, Iterable
from functools import partial

from pygeoportal.plugin import Date, Publication, Record
from pygeoportal.plugin.codes import doi_url, read_doi
from pygeoportal.plugin.text import distinct
from pygeoportal.plugin.time import interval_ends, timestamp
from pygeoportal_plugins.formats.dublincore.terms import DATES, RELATIONS

_CONTRIBUTORS = ("contributor", "collaborator", "editor", "processor", "funder", "sponsor")
_DATE_AND_TIME = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)?")


def identifiers(publication: Publication) -> list[str]:
    """Clients take the first for the record's. The DOI is given once, and next."""
    doi = publication.doi.lower()
    others = (text for one in publication.record.identifiers for text in (one.value, one.url))
    address = "" if read_doi(publication.id).lower() == doi else doi_url(publication.doi)
    return distinct([publication.id, address, *(text for text in others if not doi or read_doi(text).lower() != doi)])


def subjects(record: Record) -> list[str]:
    return distinct(record.keywords + record.topics)


def all_relations(record: Record) -> list[str]:
    served = [one.url or one.value for one in record.service.operates_on] if record.service else []
    return distinct([*record.relations, record.parent_id, *served])


def _related(kind: str, publication: Publication) -> list[str]:
    record = publication.record
    found = [relation.target or relation.title for relation in record.related if relation.kind == kind]
    return distinct([record.parent_id, *found]) if kind == "IsPartOf" and record.parent_id else found


def _other_relations(publication: Publication) -> list[str]:
    """Those for which there is no term of their own."""
    if not (found := all_relations(publication.record)):
        return []
    typed = {text for kind in RELATIONS.values() for text in _related(kind, publication)}
    return [text for text in found if text not in typed]


def _written(date: Date | None) -> str:
    """As precise as the document gave it."""
    if date is None or date.start is None:
        return ""
    return date.text if _DATE_AND_TIME.fullmatch(date.text) else date.iso


def _dates(kind: str, event: str, publication: Publication) -> list[str]:
    dates = publication.record.dates
    return [_written(date) for date in dates if date.kind == kind and (not event or date.event == event)]


def _periods(publication: Publication) -> list[str]:
    ends = map(interval_ends, publication.record.period.intervals)
    # The first day of the year 1 is what programs write for no date.
    return [f"start={'0001' if start == '0001-01-01' else start}; end={end};" for start, end in ends]


def _licence(publication: Publication) -> list[str]:
    """OWSLib reads only the first, so that is the address."""
    licence = publication.record.licence
    return distinct([licence.url, licence.name]) if licence else []


def _rights(publication: Publication) -> list[str]:
    """With the licence, as many clients look nowhere else."""
    record, licence = publication.record, publication.record.licence
    conditions = (
        f"{text} ({url})" if (url := record.anchors.get(text, "")) not in text else text for text in record.rights
    )
    return distinct([*((licence.name, licence.url, licence.wording) if licence else ()), *conditions])


def _contributors(publication: Publication) -> list[str]:
    record = publication.record
    return distinct([*record.names(*_CONTRIBUTORS), *(funding.funder for funding in record.funding)])


def _rights_holders(publication: Publication) -> list[str]:
    return publication.record.names("rightsHolder", "owner")


# In the order that the schemas of the brief and the summary record demand.
TERMS: dict[str, Callable[[Publication], Iterable[str]]] = {
    "dc:identifier": identifiers,
    "dc:title": lambda e: [e.record.title],
    "dc:type": lambda e: [e.record.written_type or e.record.type],
    "dc:subject": lambda e: subjects(e.record),
    "dc:format": lambda e: e.record.data_formats,
    "dc:relation": _other_relations,
    "dct:modified": lambda e: [timestamp(e.modified)],
    "dct:abstract": lambda e: [e.record.abstract],
    # QGIS takes a dct:spatial with exactly three commas for a box, even if it is a name.
    "dct:spatial": lambda e: [place for place in e.record.places if place.count(",") != 3],
    "dc:coverage": lambda e: [place for place in e.record.places if place.count(",") == 3],
    # CSW's schemas allow no xml:lang, and MapStore shows no title where there are two.
    "dct:alternative": lambda e: distinct([*e.record.alternative_titles, *(t.title for t in e.record.translations)]),
    "dc:description": lambda e: [e.record.purpose],
    "dc:date": lambda e: [_written(e.record.date())],
    **{f"dct:{name}": partial(_dates, *meaning) for name, meaning in DATES.items()},
    "dc:creator": lambda e: e.record.authors,
    "dc:publisher": lambda e: e.record.names("publisher"),
    "dc:contributor": _contributors,
    "dct:rightsHolder": _rights_holders,
    "dct:mediator": lambda e: e.record.names("mediator"),
    "dc:source": lambda e: e.record.sources,
    "dct:provenance": lambda e: [e.record.lineage],
    "dc:language": lambda e: distinct([e.record.language, *e.record.data_languages]),
    "dc:rights": _rights,
    "dct:license": _licence,
    "dct:conformsTo": lambda e: distinct(one.url or one.specification for one in e.record.conformance if one.passed),
    **{f"dct:{name}": partial(_related, kind) for name, kind in RELATIONS.items()},
    "dct:temporal": _periods,
}


def simple_terms(publication: Publication) -> dict[str, Iterable[str]]:
    """The simple elements that are in no particular language, each with what its refinements hold."""
    record = publication.record
    names = ("type", "format", "date", "creator", "publisher", "contributor", "source", "language", "rights")
    boxes = (
        "westlimit={}; southlimit={}; eastlimit={}; northlimit={}".format(*b) for b in record.footprint.all_boxes()
    )
    return {
        **{f"dc:{name}": TERMS[f"dc:{name}"](publication) for name in names},
        "dc:coverage": [*record.places, *_periods(publication), *boxes],
        "dc:relation": [*all_relations(record), *(link.url for link in publication.links)],
    }
