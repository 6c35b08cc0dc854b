"""What comparing a field with a literal means, for each kind of field. All parsers build their tests here."""

import math
import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import tzinfo
from typing import Any, Literal

from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.text.strings import clean, distinct, fold
from pygeoportal.model.time import moments
from pygeoportal.model.time.moments import EARLIEST, LATEST
from pygeoportal.query import patterns
from pygeoportal.query.fields import TEXT, Field, IntervalBound, Kind
from pygeoportal.query.tree import (
    EVERYTHING,
    NOTHING,
    Exists,
    Like,
    Not,
    Period,
    Query,
    Range,
    Satisfies,
    Typed,
    all_of,
    any_of,
)

Operator = Literal["=", "<>", "<", "<=", ">", ">="]
MIRRORED: dict[Operator, Operator] = {"=": "=", "<>": "<>", "<": ">", "<=": ">=", ">": "<", ">=": "<="}
FUNCTIONS: dict[str, Callable[[str], Any]] = {
    "length": len,
    "lower": str.lower,
    "upper": str.upper,
    "trim": str.strip,
    "ltrim": str.lstrip,
    "rtrim": str.rstrip,
}
_OPERATORS: dict[Operator, Callable[[Any, Any], Any]] = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_OPEN = ("*", "..", "")


def words(text: str) -> Query:
    """What a plain search box means: all these words, where `*` is a wildcard."""
    return Typed(patterns.read_pattern(text, "*", "", "")) if text.strip() else EVERYTHING


def whole_value(field: Field, pattern: str, match_case: bool = True) -> Query:
    """Where a field's values have one spelling, any other finds them too."""
    if field.spelling is None:
        return Like(field, pattern, match_case and not field.any_case)
    if patterns.has_wildcards(pattern):
        return Like(field, pattern, match_case=False)
    return any_of(Like(field, one, match_case) for one in distinct([pattern, field.spelling(pattern)]))


@dataclass(frozen=True)
class Comparisons:
    """Builds tests. `zone` is for dates written without one."""

    zone: tzinfo

    def span(self, text: str) -> tuple[int, int]:
        """The first and the last millisecond of a date in a query."""
        if text.strip().lower() in ("now", "present"):
            return (now := moments.query_time()), now
        # In a URL that was not encoded, the plus of a zone arrives as a space.
        moment = moments.read_iso(re.sub(r"(?<=:\d\d) (?=\d\d:\d\d$)", "+", text.strip()))
        if moment is None:
            raise RequestError(f"{quoted(text)} is no ISO 8601 date, such as 2010, 2010-06 or 2010-06-30")
        return moment.start(self.zone), moment.end(self.zone)

    def period(self, low: str | None, high: str | None, within: bool = False) -> Period:
        """From the start of `low` to the end of `high`; `*`, `..` and nothing are open."""
        start = EARLIEST if low is None or low.strip() in _OPEN else self.span(low)[0]
        end = LATEST if high is None or high.strip() in _OPEN else self.span(high)[1]
        if start > end:
            raise RequestError(f"the period from {quoted(low)} to {quoted(high)} ends before it begins")
        return Period("within" if within else "intersects", start, end)

    def interval(self, text: str, within: bool = False) -> Period:
        """A date, or two with a slash between them."""
        low, slash, high = text.partition("/")
        return self.period(low, high if slash else low, within)

    def between(
        self, field: Field, low: str | None, high: str | None, with_low: bool = True, with_high: bool = True
    ) -> Query:
        if field.kind is Kind.PERIOD:
            return self.period(low, high, field.name.endswith(".within"))
        if low is None and high is None:
            return Exists(field)
        if not field.is_number:
            return Range(_textual(field), low and clean(low), high and clean(high), with_low, with_high)
        start = None if low is None else self._numbers(field, low)[0 if with_low else 1]
        end = None if high is None else self._numbers(field, high)[1 if with_high else 0]
        if low is not None and high is not None and field.kind is Kind.DATE:
            self.period(low, high)
        return Range(field, start, end, with_low, with_high)

    def compare(self, field: Field, sign: Operator, literal: str, match_case: bool = True) -> Query:
        if sign == "<>":
            return all_of([Exists(field), Not(self.compare(field, "=", literal, match_case))])
        if field.kind is Kind.PERIOD:
            return self._compare_period(field, sign, literal)
        if sign == "=" and not field.is_number:
            return self.like(field, patterns.literal(literal), match_case)
        if not match_case and not field.is_number:
            return Satisfies(_textual(field), lambda value: _OPERATORS[sign](fold(value), fold(literal)))
        low, high = (None if sign[0] == "<" else literal), (None if sign[0] == ">" else literal)
        return self.between(field, low, high, sign != ">", sign != "<")

    def like(self, field: Field, pattern: str, match_case: bool = False) -> Query:
        if field is TEXT:
            return Typed(pattern) if pattern.strip() else EVERYTHING
        if field.is_number:
            test = patterns.matcher(fold(pattern))
            return Satisfies(field, lambda value: test(value.lower()))
        return whole_value(_textual(field), clean(pattern), match_case) if pattern.strip() else NOTHING

    def temporal(self, field: Field, relation: str, ends: Sequence[str]) -> Query:
        """`intersects`, `during`, `after`, `before`, `equals` or `disjoint`, against one date or two."""
        if field.kind not in (Kind.PERIOD, Kind.DATE) or len(ends) > 2:
            raise RequestError(f"{relation} compares a date or period property with a date or an interval")
        low, high = (None if end.strip() in _OPEN else end for end in (ends[0], ends[-1]))
        if relation in ("after", "before"):
            end = high if relation == "after" else low
            return NOTHING if end is None else self.compare(field, ">" if relation == "after" else "<", end)
        if field.kind is Kind.PERIOD and relation == "equals":
            return self.compare(field, "=", "/".join(ends))
        if field.kind is Kind.PERIOD and relation == "during":
            return self.period(low, high, within=True)
        found = self.between(field, low, high)
        return all_of([Exists(field), Not(found)]) if relation == "disjoint" else found

    def _compare_period(self, field: Field, sign: Operator, literal: str) -> Query:
        if sign == "=" and field.name.endswith((".within", ".intersects")):
            return self.interval(literal, field.name.endswith(".within"))
        whole = self.interval(literal)
        if sign == "=":
            return Period("equals", whole.low, whole.high)
        low = {">": whole.high + 1, ">=": whole.low}.get(sign, EARLIEST)
        high = {"<": whole.low - 1, "<=": whole.high}.get(sign, LATEST)
        return Period("intersects" if field.name.endswith(".intersects") else "within", low, high)

    def number(self, field: Field, text: str) -> int | float:
        return _number(text.strip(), field.name)

    def _numbers(self, field: Field, text: str) -> tuple[Any, Any]:
        """The least and the greatest value that a literal stands for."""
        text = text.strip()
        if field.kind is Kind.DATE or (isinstance(field, IntervalBound) and not re.fullmatch(r"-?\d+", text)):
            return self.span(text)
        if field.kind is Kind.BOOLEAN:
            if text.lower() not in ("true", "false", "t", "f", "1", "0"):
                raise RequestError(f"{field.name} is true or false, not {quoted(text)}")
            return (text.lower() in ("true", "t", "1"),) * 2
        number = _number(text, field.name)
        return number, number


def through_functions(
    field: Field, names: Sequence[str], sign: Operator | Literal["like"], literal: str, match_case: bool
) -> Query:
    """A test of what some FUNCTIONS, innermost first, make of a field's values."""
    wanted: Any = _number(literal, "length") if names[-1] == "length" and sign != "like" else literal
    prepare = fold if isinstance(wanted, str) and not match_case else lambda value: value
    matches = patterns.matcher(prepare(literal))

    def test(value: Any) -> bool:
        for name in names:
            value = FUNCTIONS[name](str(value))
        if sign == "like":
            return matches(prepare(str(value)))
        return bool(_OPERATORS[sign](prepare(value), prepare(wanted)))

    return Satisfies(field if field.is_number else _textual(field), test)


def _textual(field: Field) -> Field:
    if field is TEXT or not (field.has_words or field.has_terms):
        raise RequestError(f"{field.name} cannot be compared in this way")
    return field


def _number(text: str, name: str) -> int | float:
    try:
        number = int(text) if re.fullmatch(r"[+-]?\d{1,30}", text) else float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise RequestError(f"{name} is a number, not {quoted(text)}")
    return number
