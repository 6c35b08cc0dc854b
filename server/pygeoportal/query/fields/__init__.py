"""The table of fields. It drives the index schema, the parsers, the advertised queryables and the docs."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.entry import Entry
from pygeoportal.query.fields.dataone import DATAONE, OTHER_NAMES, UNFILLED
from pygeoportal.query.fields.description import DESCRIPTION, OBSERVATION, PEOPLE
from pygeoportal.query.fields.extents import DATES, PLACE, TIME
from pygeoportal.query.fields.extents import IntervalBound as IntervalBound
from pygeoportal.query.fields.extents import interval_bound as interval_bound
from pygeoportal.query.fields.field import Field as Field
from pygeoportal.query.fields.field import Kind as Kind
from pygeoportal.query.fields.field import Unfilled as Unfilled
from pygeoportal.query.fields.field import several
from pygeoportal.query.fields.iso import ISO
from pygeoportal.query.fields.ogc_record import OGC_RECORD as OGC_RECORD
from pygeoportal.query.fields.system import SYSTEM


def _warning_kinds(entry: Entry) -> list[str]:
    return sorted({notice.kind.value for notice in entry.record.warnings})


FIELDS: tuple[Field, ...] = (*DESCRIPTION, *SYSTEM, *PEOPLE, *DATES, *PLACE, *TIME, *ISO, *OBSERVATION, *OGC_RECORD)
INDEXED = (*FIELDS, *DATAONE)
# Warnings are for those who may write a record, so no name leads to this field and no protocol lists it.
WARNING_KIND = several("warningKind", Kind.STRING, _warning_kinds, "The kinds of warning that reading it gave")
IN_SCHEMA = (*INDEXED, WARNING_KIND)
BY_NAME = {field.name: field for field in FIELDS}
ID, TEXT, TITLE, KEYWORDS = BY_NAME["id"], BY_NAME["text"], BY_NAME["title"], BY_NAME["keywords"]
FOOTPRINT, TIMEPERIOD = BY_NAME["footprint"], BY_NAME["timeperiod"]
HARVEST_SITE = BY_NAME["harvestSite"]

_LOOKUP = {alias.rpartition(":")[2].lower(): field for field in FIELDS for alias in field.aliases}
_LOOKUP |= {name.lower(): field for name, field in BY_NAME.items()}
# Unlike Solr's `endDate`, ISO's queryables count now as the end of a period that goes on.
_LOOKUP |= {
    name: replace(interval_bound(upper, 0), kind=Kind.DATE, aliases=_LOOKUP[name].aliases, about=_LOOKUP[name].about)
    for name, upper in (("tempextent_begin", False), ("tempextent_end", True))
}
_SOLR_LOOKUP = _LOOKUP | {name.lower(): one for one in (*DATAONE, *UNFILLED) for name in (one.name, *one.aliases)}
_SOLR_LOOKUP |= {name.lower(): BY_NAME[own] for own, names in OTHER_NAMES.items() for name in names.split()}
_SOLR_LOOKUP |= {"identifier": replace(ID, any_case=True), "titlestr": replace(TITLE, kind=Kind.STRING)}
_INTERVAL_BOUND = re.compile(r"timeperiod\.([lu])\.(0|[1-9][0-9]{0,3})", re.IGNORECASE)


def find_field(name: str, parameter: str = "") -> Field:
    """The field of a name or alias, in any letter case and with any prefix."""
    return _find(_LOOKUP, name, parameter)


def find_solr_field(name: str, parameter: str = "") -> Field:
    """The same, with the names of DataONE's index."""
    return _find(_SOLR_LOOKUP, name, parameter)


def known_solr_field(name: str) -> Field | None:
    return _known(_SOLR_LOOKUP, name)


def _known(fields: Mapping[str, Field], name: str) -> Field | None:
    match = _INTERVAL_BOUND.fullmatch(name)
    return interval_bound(match[1] in "uU", int(match[2])) if match else fields.get(name.lower())


def _find(fields: Mapping[str, Field], name: str, parameter: str) -> Field:
    bare = name.strip().rpartition(":")[2]
    if field := _known(fields, bare):
        return field
    near = get_close_matches(bare.lower()[:100], fields, n=1, cutoff=0.4)
    hint = f"; the nearest is {fields[near[0]].name}" if near else ""
    raise RequestError(f"undefined field {quoted(name.strip())}{hint}", parameter)


def shown_values(entry: Entry, fields: Sequence[Field]) -> dict[str, Any]:
    """An entry's values as JSON, leaving out the fields that it lacks."""
    shown = {}
    for field in fields:
        if values := [field.shown(value) for value in field.values(entry)]:
            shown[field.name] = values if field.is_list else values[0]
    return shown
