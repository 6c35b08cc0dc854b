"""The table of fields. It drives the index schema, the parsers, the advertised queryables and the docs."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any

from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.entry import Entry
from pygeoportal.query.fields.description import DESCRIPTION, OBSERVATION, PEOPLE
from pygeoportal.query.fields.extents import DATES, PLACE, TIME
from pygeoportal.query.fields.extents import IntervalBound as IntervalBound
from pygeoportal.query.fields.extents import interval_bound as interval_bound
from pygeoportal.query.fields.field import Field as Field
from pygeoportal.query.fields.field import Kind as Kind
from pygeoportal.query.fields.iso import ISO
from pygeoportal.query.fields.ogc_record import OGC_RECORD as OGC_RECORD
from pygeoportal.query.fields.system import SYSTEM

FIELDS: tuple[Field, ...] = (*DESCRIPTION, *SYSTEM, *PEOPLE, *DATES, *PLACE, *TIME, *ISO, *OBSERVATION, *OGC_RECORD)
BY_NAME = {field.name: field for field in FIELDS}
ID, TEXT, TITLE, KEYWORDS = BY_NAME["id"], BY_NAME["text"], BY_NAME["title"], BY_NAME["keywords"]
FOOTPRINT, TIMEPERIOD = BY_NAME["footprint"], BY_NAME["timeperiod"]
HARVEST_SITE = BY_NAME["harvestSite"]

_LOOKUP = {alias.rpartition(":")[2].lower(): field for field in FIELDS for alias in field.aliases}
_LOOKUP |= {name.lower(): field for name, field in BY_NAME.items()}
_INTERVAL_BOUND = re.compile(r"timeperiod\.([lu])\.(0|[1-9][0-9]{0,3})", re.IGNORECASE)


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
