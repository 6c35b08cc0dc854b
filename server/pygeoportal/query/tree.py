"""The query tree. Every query language is a parser into it, and the index's engine runs it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from enum import Enum
from itertools import zip_longest
from typing import Any, Literal

from pygeoportal import limits
from pygeoportal.errors import RequestError
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.footprint import Geometry
from pygeoportal.query.fields import Field


class Query:
    """A test of a record. A test of a missing value is false."""


@dataclass(frozen=True)
class And(Query):
    parts: tuple[Query, ...]


@dataclass(frozen=True)
class Or(Query):
    parts: tuple[Query, ...]


@dataclass(frozen=True)
class Not(Query):
    part: Query


@dataclass(frozen=True)
class Boost(Query):
    part: Query
    factor: float


@dataclass(frozen=True)
class Prefer(Query):
    """What `required` matches, ranked higher where `preferred` matches too."""

    required: Query
    preferred: Query


@dataclass(frozen=True)
class Ahead(Query):
    """What `part` matches. By relevance, those that pass the first test lead; among equals, the next test decides."""

    part: Query
    tests: tuple[Query, ...]


@dataclass(frozen=True)
class AtLeast(Query):
    count: int
    parts: tuple[Query, ...]


@dataclass(frozen=True)
class Typed(Query):
    """A pattern from a search box. No engine sees this: `search.words` says what it asks for."""

    pattern: str


Step = Literal["all", "beginnings", "most"]


@dataclass(frozen=True)
class Asked(Query):
    """Like `Typed`, from the portal's box: with operators, places and periods, and a step short of all the words."""

    pattern: str
    step: Step = "all"


@dataclass(frozen=True)
class Word(Query):
    """The text has some inflection of a word in lower case, or of several in a row, or of one of its alternatives."""

    text: str
    alternatives: tuple[str, ...] = ()
    # Of a thesaurus: labels, which count as they are written, and codes, which count only in titles and keywords.
    labels: tuple[str, ...] = ()
    codes: tuple[str, ...] = ()
    # The URIs of keywords that stand for it.
    concepts: tuple[str, ...] = ()
    as_beginning: bool = False


@dataclass(frozen=True)
class Named(Query):
    """This is the `name_key` of the record's title or of one of its identifiers."""

    key: str


@dataclass(frozen=True)
class Words(Query):
    """All the words of a pattern (see `patterns`), just as they are written, in any order."""

    field: Field
    pattern: str


@dataclass(frozen=True)
class Phrase(Query):
    field: Field
    text: str
    slop: int = 0


@dataclass(frozen=True)
class Fuzzy(Query):
    field: Field
    text: str
    distance: int


@dataclass(frozen=True)
class Like(Query):
    """Some whole value matches a pattern. Without `match_case`, accents do not matter either."""

    field: Field
    pattern: str
    match_case: bool = True


@dataclass(frozen=True)
class AnyValue(Query):
    """Some whole value is one of these."""

    field: Field
    values: tuple[str, ...]


@dataclass(frozen=True)
class InCollection(Query):
    """The record is an item whose collection the caller may read. No engine sees this: `search.view` resolves it."""


@dataclass(frozen=True)
class Joined(Query):
    """Some value of `target` is a value of `source` in a match of `part`. `search.view` resolves this too."""

    source: Field
    target: Field
    part: Query


@dataclass(frozen=True)
class Range(Query):
    """Some value lies between two bounds; None is no bound."""

    field: Field
    low: Any = None
    high: Any = None
    with_low: bool = True
    with_high: bool = True

    def holds(self, value: Any) -> bool:
        above = self.low is None or value > self.low or (self.with_low and value == self.low)
        return above and (self.high is None or value < self.high or (self.with_high and value == self.high))


@dataclass(frozen=True)
class Satisfies(Query):
    """Some value, as text, passes a test. This looks at every value, so it is the last resort."""

    field: Field
    test: Callable[[str], bool]


@dataclass(frozen=True)
class Exists(Query):
    field: Field


@dataclass(frozen=True)
class InBox(Query):
    """The footprint meets a box."""

    box: Box


@dataclass(frozen=True)
class LiesIn(Query):
    """Some part of the footprint meets a box and, give or take a margin, stays inside it."""

    box: Box
    # If there are any, it must meet one of these pieces of the box.
    pieces: tuple[Box, ...] = ()


@dataclass(frozen=True)
class InCategory(Query):
    """One of the record's paths in a facet begins with this one."""

    facet: str
    path: tuple[str, ...]


Relation = Literal["intersects", "within", "contains", "equals", "touches", "crosses", "overlaps"]


@dataclass(frozen=True)
class Spatial(Query):
    """The footprint stands in a relation to a geometry."""

    relation: Relation
    geometry: Geometry


@dataclass(frozen=True)
class Period(Query):
    """The periods covered against a range of epoch milliseconds, ends included."""

    operation: Literal["intersects", "within", "equals"]
    low: int
    high: int


@dataclass(frozen=True)
class Fitted(Query):
    """What `part` matches, with its relevance raised by how well it fits the best of some places and periods."""

    part: Query
    boxes: tuple[Box, ...] = ()
    periods: tuple[Period, ...] = ()


class Scope(Enum):
    LISTED = "listed"  # current science metadata
    UNARCHIVED = "unarchived"
    ALL = "live"


@dataclass(frozen=True)
class Visible(Query):
    """The entry is in a scope, and one of the subjects may read it. With None for those, it need not be readable."""

    scope: Scope
    subjects: tuple[str, ...] | None


@dataclass(frozen=True)
class Sampled(Query):
    """The entry is in a fixed sample of one in SAMPLE_RATE."""


@dataclass(frozen=True)
class Numbered(Query):
    """The entry has one of these rows in the store."""

    numbers: tuple[int, ...]


@dataclass(frozen=True)
class HasKey(Query):
    """`key_of` the entry's identifier is this."""

    key: str


@dataclass(frozen=True)
class Withdrawn(Query):
    """The entry, which may be a deleted one, ceased to be on offer to the public within a time."""

    since: int
    until: int


SAMPLE_RATE = 64
EVERYTHING = And(())
NOTHING = Or(())


@dataclass(frozen=True)
class Sort:
    """A sort key: a field, or None for relevance. Records without the value come last."""

    field: Field | None
    descending: bool = False


def all_of(parts: Iterable[Query]) -> Query:
    flat = tuple(inner for part in parts for inner in (part.parts if isinstance(part, And) else (part,)))
    return flat[0] if len(flat) == 1 else And(flat)


def any_of(parts: Iterable[Query]) -> Query:
    flat = tuple(inner for part in parts for inner in (part.parts if isinstance(part, Or) else (part,)))
    return flat[0] if len(flat) == 1 else Or(flat)


def leaves(query: Query, *, negated: bool = True) -> Iterator[Query]:
    """The tests in a query; without `negated`, only those that a match is wanted for."""
    pending = [query]
    while pending:
        match node := pending.pop():
            case And(parts) | Or(parts) | AtLeast(_, parts):
                pending += reversed(parts)
            case Ahead(part) | Fitted(part):
                pending.append(part)
            case Not(part):
                pending += [part] if negated else []
            case Boost(part, factor):
                pending += [part] if negated or factor else []
            case Prefer(required, preferred):
                pending += [preferred, required]
            case _:
                yield node


def rewritten(query: Query, rewrite: Callable[[Query], Query]) -> Query:
    """The query with something else for each of its tests."""

    def each(parts: Iterable[Query]) -> tuple[Query, ...]:
        return tuple(rewritten(part, rewrite) for part in parts)

    match query:
        case And(parts) | Or(parts) | AtLeast(_, parts):
            return replace(query, parts=each(parts))
        case Not(part) | Boost(part) | Fitted(part):
            return replace(query, part=rewritten(part, rewrite))
        case Ahead(part, tests):
            return Ahead(rewritten(part, rewrite), each(tests))
        case Prefer(required, preferred):
            return Prefer(*each((required, preferred)))
    return rewrite(query)


def leading_tests(query: Query) -> list[Query]:
    """Those of each `Ahead` that a match is wanted for, the outer ones first. Of alternatives, any will do."""
    match query:
        case Ahead(part, tests):
            return [*tests, *leading_tests(part)]
        case Prefer(part) | Fitted(part):
            return leading_tests(part)
        case And(parts) | Or(parts):
            join = all_of if isinstance(query, And) else any_of
            return [join(filter(None, tests)) for tests in zip_longest(*map(leading_tests, parts))]
    return []


def fittings(query: Query) -> list[Fitted]:
    """Each `Fitted` that a match is wanted for."""
    match query:
        case Ahead(part) | Prefer(part) | Fitted(part):
            return [query, *fittings(part)] if isinstance(query, Fitted) else fittings(part)
        case And(parts) | Or(parts):
            return [found for part in parts for found in fittings(part)]
    return []


def check_depth(depth: int, parameter: str = "") -> None:
    if depth > limits.QUERY_DEPTH:
        raise RequestError(f"the query is nested deeper than the limit of {limits.QUERY_DEPTH}", parameter)


def check_length(text: str, parameter: str = "") -> None:
    if len(text) > limits.QUERY_CHARACTERS:
        limit = f"{limits.QUERY_CHARACTERS:,}"
        raise RequestError(f"the query is longer than the limit of {limit} characters", parameter)


def check_clauses(count: int, parameter: str = "") -> None:
    if count > limits.QUERY_CLAUSES:
        raise RequestError(f"the query has more than the limit of {limits.QUERY_CLAUSES:,} clauses", parameter)


def is_ranked(query: Query) -> bool:
    """Whether some matches of a query are better than others."""
    match query:
        case And(parts) | Or(parts) | AtLeast(_, parts):
            return any(map(is_ranked, parts))
        case Boost(_, factor):
            return factor > 0
        case Words(_, pattern) | Typed(pattern) | Asked(pattern):
            return any(char.isalnum() for char in pattern)
    return isinstance(query, Prefer | Ahead | Fitted | Word | Phrase | Fuzzy)
