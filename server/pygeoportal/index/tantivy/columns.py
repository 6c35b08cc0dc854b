"""The index's schema: the columns for the field table, and those that serve place, time and access."""

from collections.abc import Iterable
from functools import lru_cache
from hashlib import blake2b

import tantivy

from pygeoportal import limits
from pygeoportal.model.text.strings import fold, sort_text
from pygeoportal.query.fields import IN_SCHEMA, KEYWORDS, TEXT, TITLE, Field, Kind
from pygeoportal.query.tree import Scope

# Raise this when documents are indexed in another way, and the index is built again.
LAYOUT_VERSION = 8

NUMBER, CHANGE, KEY, ENTRY = "_number", "_change", "_key", "_entry"
READERS, FLAGS, CATEGORIES, SPELLINGS = "_readers", "_flags", "_categories", "_spellings"
# The identifier in hexadecimal, which Tantivy's parser accepts as the bound of a range.
ORDER = "_order"
# See `ranking`.
REPEATS, WEIGHT = "_repeats", "_weight"
# The English stems of a field's words in their order, and then its stems in other languages; see `stem_term`.
STEMS = {field: f"_{field.name}_stems" for field in (TEXT, TITLE, KEYWORDS)}
# The `name_key` of each identifier and title.
NAMES = "_names"
AREA, WITHDRAWN = "_area", "_withdrawn"
# Over the intervals that run from or to now: their greatest fixed end, and their least fixed start.
FROM_NOW_UNTIL, UNTIL_NOW_FROM = "_from_now_until", "_until_now_from"

LIVE, UNARCHIVED, LISTED = Scope.ALL.value, Scope.UNARCHIVED.value, Scope.LISTED.value
LOCATED, INTRICATE, CAN_BE_WITHIN = "located", "intricate", "can-be-within"
# One record in SAMPLE_RATE has this flag; deep pages are found by way of them.
SAMPLED = "sampled"

# A footprint of up to this many boxes has columns for each. Any other is "intricate": it has
# columns for its outline, and Shapely settles the cases that the outline leaves open.
BOX_SLOTS = 6
OUTLINE = BOX_SLOTS
BOXES = [tuple(f"_{side}{slot}" for side in "wsen") for slot in range(BOX_SLOTS + 1)]

_SEPARATOR = "\x1f"
_LONGEST_TERM = 2000
_DEPTHS = limits.FACET_DEPTH + 1

ANALYZER = tantivy.TextAnalyzerBuilder(tantivy.Tokenizer.simple()).build()


def value_column(field: Field) -> str:
    return field.name.replace(".", "_")


def range_column(field: Field) -> str:
    """Holds all of a field's numbers. Its value column holds the first, since sorting needs one."""
    return f"{field.name}_all" if field.multiple else value_column(field)


def word_column(field: Field) -> str:
    return f"{field.name}_words"


@lru_cache(maxsize=256)
def facet_column(facet: str) -> str:
    """That of the codes of a facet's categories. A facet's name may hold any letter."""
    return f"_facet_{facet.encode().hex()}"


@lru_cache(maxsize=20_000)
def coded_category(term: str) -> tuple[str, int]:
    """For a `categories.term`, what CATEGORIES holds of it, and its code: a hash, and then its depth."""
    facet, depth, path = term.split(_SEPARATOR, 2)
    code = int.from_bytes(blake2b(term.encode(), digest_size=7).digest()) * _DEPTHS + int(depth)
    return code_prefix(facet, code) + path, code


def code_prefix(facet: str, code: int) -> str:
    return f"{facet}{_SEPARATOR}{code:x}{_SEPARATOR}"


def depth_of(code: int) -> int:
    return code % _DEPTHS


def category_path(coded: str) -> tuple[str, ...]:
    return tuple(filter(None, coded.split(_SEPARATOR)[2:]))


def bound_column(upper: bool, number: int) -> str:
    return f"timeperiod_{'u' if upper else 'l'}_{number}"


def has_box(slot: int) -> str:
    return f"box-{slot}"


def has_interval(number: int) -> str:
    return f"interval-{number}"


def has_stems(language: str) -> str:
    return f"stems-{language}"


def stem_term(stem: str, language: str) -> str:
    return f"{language}:{stem}"


def has_prose(field: Field) -> str:
    return f"has-{field.name}"


# Most values are those of the record before.
@lru_cache(maxsize=4096)
def term_of(value: str) -> str:
    """The folded value and then the value itself, so that one term serves to match, to sort and to list."""
    return sort_text(value[:_LONGEST_TERM])


def folded_prefix(value: str) -> str:
    """The start of the terms that equal a value but for case and accents."""
    return fold(value[:_LONGEST_TERM]) + _SEPARATOR


def value_of(term: str) -> str:
    folded, _, value = term.partition(_SEPARATOR)
    return value or folded


def folded_of(term: str) -> str:
    return term.partition(_SEPARATOR)[0]


def order_of(identifier: str) -> str:
    return "x" + identifier.encode("utf-8", "replace").hex()


def build_schema(intervals: int, facets: Iterable[str]) -> tantivy.Schema:
    schema = tantivy.SchemaBuilder()

    def add_terms(name: str, fast: bool) -> None:
        schema.add_text_field(name, fast=fast, tokenizer_name="raw", index_option="basic")

    for field in IN_SCHEMA:
        if field.has_words:
            schema.add_text_field(word_column(field), tokenizer_name="words")
        if field.has_terms:
            add_terms(value_column(field), fast=True)
        elif field.is_number:
            for name in dict.fromkeys((value_column(field), range_column(field))):
                (schema.add_float_field if field.kind is Kind.FLOAT else schema.add_integer_field)(name, fast=True)
    schema.add_integer_field(NUMBER, indexed=True, fast=True)
    schema.add_text_field(REPEATS, tokenizer_name="whitespace", index_option="basic")
    for name in STEMS.values():
        schema.add_text_field(name, tokenizer_name="whitespace")
    schema.add_bytes_field(ENTRY, stored=True)
    for name in (KEY, READERS, FLAGS, CATEGORIES, SPELLINGS, NAMES, ORDER):
        add_terms(name, fast=name == ORDER)
    for name in (AREA, WEIGHT, *(name for box in BOXES for name in box)):
        schema.add_float_field(name, fast=True)
    bounds = (bound_column(upper, number) for number in range(intervals + 1) for upper in (False, True))
    for name in (CHANGE, WITHDRAWN, FROM_NOW_UNTIL, UNTIL_NOW_FROM, *bounds, *map(facet_column, facets)):
        schema.add_integer_field(name, fast=True)
    return schema.build()
