"""The parameters of a Solr request."""

import dataclasses
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property

from werkzeug.datastructures import MultiDict

from pygeoportal.errors import RequestError, located, quoted
from pygeoportal.model.time import moments
from pygeoportal.query.comparisons import Comparisons
from pygeoportal.query.fields import BY_NAME, INDEXED, OGC_RECORD, TEXT, Field, Kind, find_solr_field, known_solr_field
from pygeoportal.query.parsers.local_parameters import no_parameters, split_local
from pygeoportal.query.parsers.lucene import LuceneParser
from pygeoportal.query.tree import Query, Sort, check_length
from pygeoportal.web.context import whole_number

_GENERAL = set(
    "q fq q.op df fl sort start rows cursorMark wt NOW archived facet facet.q facet.any facet.field facet.query "
    "facet.range stats stats.field json.nl omitHeader csv.header csv.separator csv.mv.separator "
    "hl hl.fl hl.q hl.method "
    "group group.field group.query group.limit group.offset group.sort group.ngroups group.format group.main".split()
)
FACET_OPTION = re.compile(
    r"facet\.(?:limit|offset|mincount|sort|prefix|contains(?:\.ignoreCase)?|missing|method|zeros"
    r"|range\.(?:start|end|gap|hardend|include|other))"
)
_HIGHLIGHT_OPTION = r"hl\.(?:snippets|fragsize|requireFieldMatch|encoder|defaultSummary|(?:simple|tag)\.(?:pre|post))"
_PER_FIELD = re.compile(rf"(?:f\..+\.)?(?:{FACET_OPTION.pattern}|{_HIGHLIGHT_OPTION})")
_WITHOUT_EFFECT = {"indent", "echoParams", "version", "timeAllowed", "group.cache.percent", "facet.threads", "_"}
# Parameters that are accepted only with the value that is Solr's default.
_ONLY = {"defType": ("lucene",), "qt": ("standard", "select", "/select"), "TZ": ("UTC", "Z"), "sow": ("true", "false")}
_ONLY |= dict.fromkeys(("mlt", "spellcheck", "debug", "debugQuery", "group.facet", "group.truncate"), ("false", "off"))
_ONLY |= dict.fromkeys(("hl.usePhraseHighlighter", "hl.highlightMultiTerm"), ("true", "on"))
_REFERENCE = re.compile(r"=\$([^\s}]+)")
_TRUTH = {"true": True, "on": True, "yes": True, "false": False, "off": False, "no": False}
_STORED = [
    field for field in INDEXED if field not in (TEXT, *OGC_RECORD) and field.kind not in (Kind.GEOMETRY, Kind.PERIOD)
]


@dataclass(frozen=True)
class Parameters:
    given: MultiDict[str, str]
    comparisons: Comparisons
    # Those of one facet, which come before all others.
    local: Mapping[str, str] = dataclasses.field(default_factory=dict)

    def check(self) -> None:
        referred_to = {name for _, value in self.given.items(multi=True) for name in _REFERENCE.findall(value)}
        for name, value in self.given.items(multi=True):
            check_length(value, name)
            known = name in _GENERAL or name in _WITHOUT_EFFECT or name in referred_to or _PER_FIELD.fullmatch(name)
            if not known and value not in _ONLY.get(name, ()):
                raise RequestError(f"the parameter {quoted(name)} is not supported", name)

    def get(self, name: str, default: str = "", of: str = "") -> str:
        """`of` names a field, whose own `f.FIELD.name` comes first."""
        return self.local.get(name) or self.given.get(f"f.{of}.{name}") or self.given.get(name) or default

    def all(self, name: str, of: str = "") -> list[str]:
        if name in self.local:
            return [self.local[name]]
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

    def split(self, name: str, text: str) -> tuple[dict[str, str], str]:
        """A parameter's local parameters, and the rest of it."""
        with located(name):
            return split_local(text, self._dereference)

    def query(self, name: str, text: str, local: dict[str, str] | None = None) -> Query:
        field, operator = find_solr_field(self.get("df", "text"), "df"), self.choice("q.op", ("and", "or"), "or")
        parser = LuceneParser(self.comparisons, field, operator == "and", self.now, self._dereference)
        with located(name):
            return parser.parse_with(local, text) if local else parser.parse(text)

    def field(self, name: str, parameter: str) -> Field:
        """To sort, count or group by. A copy of a field that is only matched in another way is that field."""
        field = find_solr_field(name, parameter)
        return BY_NAME.get(field.name, field)

    def sort(self, parameter: str = "sort") -> list[Sort]:
        keys = []
        for key in filter(str.strip, self.get(parameter).split(",")):
            name, *direction = key.split()
            if [word.lower() for word in direction] not in ([], ["asc"], ["desc"]):
                raise RequestError(f"a sort key is a field and then asc or desc, not {quoted(key)}", parameter)
            descending = direction[0].lower() == "desc" if direction else name == "score"
            keys.append(Sort(None if name == "score" else self.field(name, parameter), descending))
        return keys

    def shown_fields(self) -> dict[str, Field | None]:
        return {name: field for name, field in self.fields_named("fl", "*").items() if field is not TEXT}

    def fields_named(self, parameter: str, default: str) -> dict[str, Field | None]:
        """Fields by the names that they get in the answer; None is the score. Like Solr, it skips unknown names."""
        found: dict[str, Field | None] = {}
        for word in re.findall(r"[^\s,]+", " ".join(self.all(parameter))) or [default]:
            if re.search(r"[(\[{]", word):
                raise RequestError(f"functions and transformers, such as {quoted(word)}, are not supported", parameter)
            alias, _, name = word.rpartition(":")
            if name == "score":
                found[alias or name] = None
            elif "*" in name:
                found |= {field.name: field for field in _STORED if fnmatchcase(field.name.lower(), name.lower())}
            elif field := known_solr_field(name):
                found[alias or (field.name if field.name.lower() == name.lower() else name)] = field
        return found

    def _dereference(self, name: str) -> str:
        return self.given[name] if name in self.given else no_parameters(name)
