"""The parameters of a Solr request."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property

from werkzeug.datastructures import MultiDict

from pygeoportal.errors import RequestError, located, quoted
from pygeoportal.model.time import moments
from pygeoportal.query.comparisons import Comparisons
from pygeoportal.query.fields import FIELDS, OGC_RECORD, TEXT, Field, Kind, find_field
from pygeoportal.query.parsers.lucene import LuceneParser
from pygeoportal.query.tree import Query, Sort, check_length
from pygeoportal.web.context import whole_number

_GENERAL = set(
    "q fq q.op df fl sort start rows cursorMark wt NOW archived facet facet.q facet.any facet.field facet.query "
    "facet.range "
    "stats stats.field json.nl omitHeader csv.header csv.separator csv.mv.separator".split()
)
_PER_FIELD = re.compile(
    r"(?:f\..+\.)?facet\.(?:limit|offset|mincount|sort|prefix|missing|method|range\.(?:start|end|gap|hardend|include|other))"
)
_WITHOUT_EFFECT = {"indent", "echoParams", "version", "timeAllowed", "_"}
# Parameters that are accepted only with the value that is Solr's default.
_ONLY = {"defType": ("lucene",), "qt": ("standard", "select", "/select"), "TZ": ("UTC", "Z"), "sow": ("true", "false")}
_ONLY |= dict.fromkeys(("hl", "group", "mlt", "spellcheck", "debug", "debugQuery"), ("false", "off"))
_TRUTH = {"true": True, "on": True, "yes": True, "false": False, "off": False, "no": False}
STORED = [
    field for field in FIELDS if field not in (TEXT, *OGC_RECORD) and field.kind not in (Kind.GEOMETRY, Kind.PERIOD)
]


@dataclass(frozen=True)
class Parameters:
    given: MultiDict[str, str]
    comparisons: Comparisons

    def check(self) -> None:
        for name, value in self.given.items(multi=True):
            check_length(value, name)
            known = name in _GENERAL or name in _WITHOUT_EFFECT or _PER_FIELD.fullmatch(name)
            if not known and value not in _ONLY.get(name, ()):
                raise RequestError(f"the parameter {quoted(name)} is not supported", name)

    def get(self, name: str, default: str = "", of: str = "") -> str:
        """`of` names a field, whose own `f.FIELD.name` comes first."""
        return self.given.get(f"f.{of}.{name}") or self.given.get(name) or default

    def all(self, name: str, of: str = "") -> list[str]:
        values = self.given.getlist(f"f.{of}.{name}") or self.given.getlist(name)
        return [value for value in values if value.strip()]

    def choice(self, name: str, choices: Sequence[str], default: str, of: str = "") -> str:
        value = self.get(name, default, of).strip().lower()
        if value not in choices:
            raise RequestError(f"{name} must be one of {', '.join(choices)}, not {quoted(value)}", name)
        return value

    def flag(self, name: str, default: str = "false", of: str = "") -> bool:
        return _TRUTH[self.choice(name, list(_TRUTH), default, of)]

    def number(self, name: str, default: int, least: int = 0, most: int | None = None, of: str = "") -> int:
        return whole_number(self.get(name, of=of), name, default, least, most)

    @cached_property
    def now(self) -> int:
        return self.number("NOW", moments.query_time(), most=2**53)

    def query(self, name: str, text: str) -> Query:
        field, operator = find_field(self.get("df", "text"), "df"), self.choice("q.op", ("and", "or"), "or")
        with located(name):
            return LuceneParser(self.comparisons, field, operator == "and", self.now).parse(text)

    def sort(self) -> list[Sort]:
        keys = []
        for key in filter(str.strip, self.get("sort").split(",")):
            name, *direction = key.split()
            if [word.lower() for word in direction] not in ([], ["asc"], ["desc"]):
                raise RequestError(f"a sort key is a field and then asc or desc, not {quoted(key)}", "sort")
            descending = direction[0].lower() == "desc" if direction else name == "score"
            keys.append(Sort(None if name == "score" else find_field(name, "sort"), descending))
        return keys

    def shown_fields(self) -> dict[str, Field | None]:
        """Fields by the names that they get in the answer; None is the score."""
        shown: dict[str, Field | None] = {}
        for word in re.findall(r"[^\s,]+", " ".join(self.all("fl"))) or ["*"]:
            alias, _, name = word.rpartition(":")
            if name == "score":
                shown[alias or name] = None
            elif "*" in name:
                shown |= {field.name: field for field in STORED if fnmatchcase(field.name.lower(), name.lower())}
            elif (field := find_field(name, "fl")) is not TEXT:
                shown[alias or (field.name if field.name.lower() == name.lower() else name)] = field
        return shown
