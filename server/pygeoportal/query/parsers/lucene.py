"""Solr's standard query syntax, parsed into the query tree."""

import dataclasses
import re
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any, Literal

from lark import Token, Tree

from pygeoportal import limits
from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.time import moments
from pygeoportal.query import patterns
from pygeoportal.query.comparisons import Comparisons, whole_value
from pygeoportal.query.date_math import evaluate, is_date_math
from pygeoportal.query.fields import TEXT, TITLE, Field, IntervalBound, Kind, Unfilled, find_solr_field
from pygeoportal.query.parsers import grammars
from pygeoportal.query.parsers.local_parameters import Dereference, check_local, no_parameters, split_local
from pygeoportal.query.places import read_box, relate
from pygeoportal.query.tree import (
    EVERYTHING,
    NOTHING,
    AnyValue,
    Asked,
    Boost,
    Exists,
    Fuzzy,
    InBox,
    InCollection,
    Joined,
    Not,
    Phrase,
    Prefer,
    Query,
    Satisfies,
    Step,
    Words,
    all_of,
    any_of,
    check_clauses,
    check_depth,
)

Occurrence = Literal["must", "should", "not"]
_ENVELOPE = re.compile(
    r'"(Intersects|IsWithin|Contains|IsDisjointTo)\(\s*ENVELOPE\(([^,]+),([^,]+),([^,]+),([^,)]+)\)\s*\)"',
    re.IGNORECASE,
)
_ENDS = re.compile(r'.\s*("(?:[^"\\]|\\.)*"|\S+)\s+TO\s+(.*?)\s*.', re.DOTALL)
# No field of a record: the text is read as the portal's search box reads it.
_WORDS: dict[Step, str] = {"all": "words", "beginnings": "words.beginnings", "most": "words.most"}
# Nor is this, since it depends on what the caller may read.
IN_COLLECTION = "inCollection"
# A query as the value of a clause, in quotes.
_NESTED = "_query_"
# Solr's parsers that `{!name}` can choose, and their parameters.
_PARSERS = {
    "lucene": ("q.op", "df", "sow"),
    "term": ("f",),
    "terms": ("f", "separator", "method"),
    "field": ("f",),
    "prefix": ("f",),
    "join": ("from", "to", "method"),
}


def write_asked(asked: Asked) -> str:
    return f'{_WORDS[asked.step]}:"{_escaped(patterns.written(asked.pattern))}"'


def write_equality(field: str, value: str) -> str:
    """The clause that finds just this value of a string field."""
    return '{}:"{}"'.format(field, re.sub(r'["\\*]', r"\\\g<0>", value))


def _escaped(text: str) -> str:
    return re.sub(r'["\\]', r"\\\g<0>", text)


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text, flags=re.DOTALL)


@dataclass(frozen=True)
class LuceneParser:
    comparisons: Comparisons
    default_field: Field = TEXT
    all_by_default: bool = False
    # The value of NOW, if it is not the clock's.
    now: int | None = None
    dereference: Dereference = no_parameters
    # What a query has used up. A `$name` can repeat a part of it, or lead in a circle.
    _used: Counter[str] = dataclasses.field(default_factory=Counter)

    def parse(self, text: str) -> Query:
        return self.parse_with(*split_local(text, self.dereference))

    def parse_with(self, local: dict[str, str], text: str) -> Query:
        """What follows some local parameters."""
        return replace(self, _used=Counter())._query(local, text, 1)

    def _query(self, local: dict[str, str], text: str, depth: int) -> Query:
        check_depth(depth - 1)
        if (parser := local.get("type", "lucene")) not in _PARSERS:
            raise RequestError(f"the query parser {quoted(parser)} is not supported; there are {', '.join(_PARSERS)}")
        check_local(local, ("type", "v", *_PARSERS[parser]))
        if "v" in local and text.strip():
            # The local parameters hold their own query, so they are the first clause of a longer one.
            written = " ".join(f'{name}="{_escaped(value)}"' for name, value in local.items())
            return self._group(grammars.parse("lucene", f"{{!{written}}} {text}"), self.default_field, depth)
        text = local.get("v", text)
        self._used["characters"] += len(text)
        if self._used["characters"] > 4 * limits.QUERY_CHARACTERS:
            raise RequestError("the query repeats its parts beyond the limit of its length")
        if parser == "join":
            return self._join(local, text, depth)
        if parser != "lucene":
            return self._of_values(parser, _named(local, "f"), text, local.get("separator", ","))
        return self._configured(local)._standard(text, depth)

    def _configured(self, local: dict[str, str]) -> "LuceneParser":
        operator = local.get("q.op", "AND" if self.all_by_default else "OR").upper()
        if operator not in ("AND", "OR"):
            raise RequestError(f"q.op must be AND or OR, not {quoted(operator)}")
        field = _named(local, "df") if "df" in local else self.default_field
        return replace(self, default_field=field, all_by_default=operator == "AND")

    def _standard(self, text: str, depth: int) -> Query:
        if text.lstrip().startswith("{!"):
            return self._nested(text, depth)
        return self._group(grammars.parse("lucene", text), self.default_field, depth) if text.strip() else EVERYTHING

    def _nested(self, text: str, depth: int) -> Query:
        local, rest = split_local(text, self.dereference)
        if local.pop("tag", None) is not None:
            raise RequestError("a tag can only stand at the start of a whole q or fq")
        # Each step through local parameters takes more of Python's stack than one through brackets.
        return self._query(local, rest, depth + 3)

    def _join(self, local: dict[str, str], text: str, depth: int) -> Query:
        self._used["joins"] += 1
        if self._used["joins"] > limits.QUERY_JOINS:
            raise RequestError(f"the query has more than the limit of {limits.QUERY_JOINS} joins")
        source, target = _named(local, "from"), _named(local, "to")
        for field in (source, target):
            if not field.has_terms:
                raise RequestError(f"a join needs fields of whole values, which {field.name} is not")
        return Joined(source, target, self._standard(text, depth))

    def _of_values(self, parser: str, field: Field, text: str, separator: str) -> Query:
        """The parsers that take their text as it is, with no syntax."""
        if parser == "prefix":
            pattern = patterns.literal(text) + patterns.ANY
            if not (field.has_words or field.has_terms):
                raise RequestError(f"a prefix needs a field of text, which {field.name} is not")
            return _as_term(field, pattern)
        values = [value.strip() for value in text.split(separator or ",")] if parser == "terms" else [text]
        if field.kind is Kind.STRING and not (field.spelling or field.any_case):
            return AnyValue(field, tuple(values))
        if field.kind is Kind.PROSE or (field.has_words and parser == "field"):
            return any_of(Phrase(field, value) for value in values)
        if field.has_words:
            return any_of(_as_term(field, patterns.literal(value)) for value in values)
        return any_of(self.comparisons.compare(field, "=", value) for value in values if value)

    def _group(self, node: Tree[Any], field: Field | None, depth: int) -> Query:
        """Lucene's operators are not Boolean algebra: each marks its neighbours as required, optional or barred."""
        check_depth(depth - 1)
        parts: list[Any] = [None, *node.children]
        check_clauses(len(parts) // 2)
        clauses: list[tuple[Occurrence, Query]] = []
        for conjunction, clause in zip(parts[::2], parts[1::2], strict=True):
            both, either, modifier = conjunction in ("AND", "&&"), conjunction in ("OR", "||"), clause.children[0]
            if clauses and clauses[-1][0] != "not" and (both or (either and self.all_by_default)):
                clauses[-1] = ("must" if both else "should", clauses[-1][1])
            required = not either if self.all_by_default else both or modifier == "+"
            occurrence: Occurrence = "not" if modifier and modifier != "+" else "must" if required else "should"
            clauses.append((occurrence, self._clause(clause, field, depth)))
        must, should, barred = ([q for kind, q in clauses if kind == wanted] for wanted in ("must", "should", "not"))
        matching = all_of([*(must or [any_of(should)] * bool(should)), *map(Not, barred)])
        return Prefer(matching, any_of(should)) if must and should else matching

    def _clause(self, node: Tree[Any], field: Field | None, depth: int) -> Query:
        parts: list[Any] = node.children
        _, named, value, slop, boost = parts
        name = _unescaped(named[:-1].strip()) if named else ""
        step = next((step for step, known in _WORDS.items() if known == name.lower()), None)
        if name.lower() == IN_COLLECTION.lower():
            return _in_collection(str(value))
        if named and not step and name != _NESTED:
            field = None if name == "*" else find_solr_field(name)
        if step and (isinstance(value, Tree) or value.type == "RANGE"):
            raise RequestError(f'{name} takes its text in quotes, as in {name}:"sea ice"')
        if step:
            query: Query = Asked(patterns.typed(_unescaped(value[1:-1] if value.type == "PHRASE" else value)), step)
        elif isinstance(value, Tree):
            query = self._group(value, field, depth + 1)
        elif name == _NESTED or value.type == "LOCAL":
            query = self._nested(_unescaped(value[1:-1]) if value.type == "PHRASE" else str(value), depth)
        elif value == "*" and (field is None or field is TEXT):
            query = EVERYTHING
        elif field is None:
            raise RequestError(f"only * can follow *: at position {value.start_pos + 1}")
        else:
            query = self._value(field, value, slop)
        if not boost:
            return query
        return Boost(Boost(query, 0) if "=" in boost else query, float(boost.lstrip("^=")))

    def _value(self, field: Field, value: Token, slop: str | None) -> Query:
        if isinstance(field, Unfilled):
            return NOTHING
        if value == "*":
            return Exists(field)
        if field.kind is Kind.GEOMETRY:
            return _place(value)
        if value.type == "RANGE":
            return self._range(field, value)
        is_phrase = value.type == "PHRASE"
        written = value[1:-1] if is_phrase else str(value)
        text = _unescaped(written)
        if field.kind is Kind.PERIOD:
            return self.comparisons.interval(self._literal(field, text), field.name.endswith(".within"))
        if not (field.has_words or field.has_terms):
            return self.comparisons.compare(field, "=", self._literal(field, text))
        if is_phrase and field.has_words:
            return Phrase(field, text, int(float(slop[1:] or 0)) if slop else 0)
        if is_phrase:
            prefix = re.fullmatch(r"((?:[^\\]|\\.)*)\*", written, re.DOTALL)
            return whole_value(
                field, patterns.literal(_unescaped(prefix[1]) if prefix else text) + patterns.ANY * bool(prefix)
            )
        if slop:
            return _fuzzy(field, text, float(slop[1:] or 2))
        pattern = patterns.read_pattern(written, "*", "?", "\\")
        return Words(field, pattern) if field.has_words else whole_value(field, pattern)

    def _range(self, field: Field, written: str) -> Query:
        ends = _ENDS.fullmatch(written)
        assert ends is not None
        low, high = (None if end == "*" else self._literal(field, _unescaped(end.strip('"'))) for end in ends.groups())
        with_low, with_high = written[0] == "[", written[-1] == "]"
        if field.name != "timeperiod":
            return self.comparisons.between(field, low, high, with_low, with_high)
        if with_low != with_high:
            raise RequestError(
                f"timeperiod takes [a TO b] for intersects or {{a TO b}} for within, not {quoted(written)}"
            )
        return self.comparisons.period(low, high, within=not with_low)

    def _literal(self, field: Field, text: str) -> str:
        if (field.kind in (Kind.DATE, Kind.PERIOD) or isinstance(field, IntervalBound)) and is_date_math(text):
            return moments.iso(evaluate(text, moments.query_time() if self.now is None else self.now))
        return text


def _named(local: dict[str, str], parameter: str) -> Field:
    if not local.get(parameter):
        raise RequestError(f"{{!{local.get('type', 'lucene')}}} needs a field as {parameter}=")
    return find_solr_field(local[parameter])


def _as_term(field: Field, pattern: str) -> Query:
    """A word of a title or of prose. Elsewhere a whole value, so that a facet's count is the number found."""
    return whole_value(field, pattern) if field.has_terms and field is not TITLE else Words(field, pattern)


def _in_collection(value: str) -> Query:
    if value not in ("true", "false"):
        raise RequestError(f"{IN_COLLECTION} is true or false")
    return InCollection() if value == "true" else Not(InCollection())


def _place(written: str) -> Query:
    """Solr's two ways to write a box."""
    if ends := _ENDS.fullmatch(written):
        corners = (reversed(end.strip('"').split(",")) for end in ends.groups())
        return InBox(read_box(",".join(number for corner in corners for number in corner), "footprint"))
    if found := _ENVELOPE.fullmatch(written):
        box = read_box("{1},{4},{2},{3}".format(*found.groups()), "footprint")
        return relate(found[1].lower().removeprefix("is").replace("disjointto", "disjoint"), box)
    raise RequestError(
        'write a place as [south,west TO north,east] or "Intersects(ENVELOPE(west, east, north, south))"'
    )


def _fuzzy(field: Field, text: str, amount: float) -> Query:
    # Below 1 it is Lucene's older measure, a similarity.
    distance = min(2, int(amount if amount >= 1 or not amount else (1 - amount) * len(text)))
    if field.has_words:
        return Fuzzy(field, text, distance)
    return Satisfies(field, lambda value: patterns.within_edits(value, text, distance))
