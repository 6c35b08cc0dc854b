"""The colours that an administrator gives vector data: one for all, or by an attribute in classes or categories."""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, TypeGuard

from pygeoportal.model.text.strings import clean, xml_safe

_LONGEST_LABEL = 60


@dataclass(frozen=True)
class Recipe:
    """How classes and their colours were chosen, for the form to show again."""

    method: str
    count: str
    ramp: str
    is_reversed: bool


@dataclass(frozen=True)
class Symbology:
    """Its JSON is stored with the catalogue."""

    kind: Literal["single", "classes", "categories"]
    # One for each class or category, and in the end one for all other categories and one for missing values.
    colours: tuple[str, ...]
    # What the legend shows a sample of.
    part: Literal["point", "line", "area"] = "area"
    attribute: str = ""
    # Where each class but the first begins. The outer ones are open, so that any number is in one.
    breaks: tuple[float, ...] = ()
    categories: tuple[str, ...] = ()
    recipe: Recipe | None = None

    def classifier(self) -> Callable[[object], int]:
        """From a value of the attribute to the place of its colour."""
        missing, places = len(self.colours) - 1, {text: place for place, text in enumerate(self.categories)}
        if self.kind == "classes":
            return lambda value: bisect_right(self.breaks, value) if is_number(value) else missing
        if self.kind == "categories":
            return lambda value: places.get(text, len(places)) if (text := category_of(value)) else missing
        return lambda _: 0

    def labels(self, title: str) -> list[str]:
        """One for each colour."""
        if self.kind == "single":
            return [label_of(title)]
        if self.kind == "categories":
            return [*map(label_of, self.categories), "All others", "No value"]
        if not (ends := [number_text(one, ",") for one in self.breaks]):
            return ["Any number", "No value"]
        between = [f"{low} to under {high}" for low, high in pairwise(ends)]
        return [f"Under {ends[0]}", *between, f"{ends[-1]} and over", "No value"]


def is_number(value: object) -> TypeGuard[float]:
    return isinstance(value, int | float) and not isinstance(value, bool)


def number_text(number: float, thousands: str = "") -> str:
    """Exact, and alike for 2 and 2.0. Up to four digits are not parted, as they may be a year."""
    whole = isinstance(number, int) or (number.is_integer() and abs(number) < 1e16)
    return format(int(number) if whole else number, thousands if abs(number) >= 10_000 else "")


def category_of(value: object) -> str:
    """Empty for a missing value."""
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else number_text(value) if is_number(value) else str(value)


def label_of(text: str) -> str:
    """On one short line."""
    line = clean(xml_safe(text)) or "(blank)"
    return line if len(line) <= _LONGEST_LABEL else f"{line[: _LONGEST_LABEL - 1]}…"
