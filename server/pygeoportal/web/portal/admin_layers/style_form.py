"""The fields that style a vector layer, read into a symbology or into their mistakes."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import sha256

from pygeoportal import limits
from pygeoportal.errors import quoted
from pygeoportal.maps.layers import classes
from pygeoportal.maps.layers.vector_data import VectorData
from pygeoportal.maps.render.ramps import DISTINCT, MISSING, OTHERS, RAMPS, ramp_colours
from pygeoportal.maps.render.symbology import Recipe, Symbology, is_number, label_of, number_text

KINDS = {
    "usual": "The usual style",
    "single": "One colour",
    "classes": "Classes of a number",
    "categories": "Categories",
}
METHODS = {"quantiles": "Quantiles", "equal": "Equal intervals", "typed": "Breaks that I type"}
_USUAL = {"kind": "usual", "method": "quantiles", "count": "5", "breaks": "", "ramp": "viridis", "reversed": ""}
_USUAL |= {"colour": DISTINCT[0], "others": OTHERS, "missing": MISSING}


@dataclass(frozen=True)
class Category:
    value: str
    # The end of its fields' names.
    token: str
    count: int
    colour: str
    is_chosen: bool

    @property
    def label(self) -> str:
        return label_of(self.value)


def token(*texts: str) -> str:
    """Stands for names and values in the form, since a browser would alter line breaks and control characters."""
    return sha256(ascii(texts).encode()).hexdigest()[:16]


class StyleForm:
    """Without `typed` it shows what is saved."""

    def __init__(self, data: VectorData, saved: Symbology | None, typed: Mapping[str, str] | None) -> None:
        self.data, self._saved = data, saved
        self.values = _USUAL | (_fields_of(saved) if typed is None else dict(typed))
        self.faults: dict[str, str] = {}
        self.remark = ""
        # By field, and there by token.
        self.attributes = {
            "number": {token(name): name for name in data.attributes if _has_numbers(data, name)},
            "category": {token(name): name for name in data.attributes},
        }
        self.values.setdefault("number", next(iter(self.attributes["number"]), ""))
        if "category" not in self.values:
            self.values["category"] = token(min(data.attributes, key=self._unfitness)) if data.attributes else ""
        self.symbology = self._read()

    @cached_property
    def categories(self) -> list[Category]:
        """The commonest values and those that have a colour already. Of an attribute just chosen, the first get one."""
        if (attribute := self.attributes["category"].get(self.values["category"])) is None:
            return []
        counts = classes.category_counts(self.data, attribute)
        saved = self._saved.categories if self._saved and self._saved.attribute == attribute else ()
        values = list(dict.fromkeys([*saved, *(value for value, _ in counts.most_common(limits.STYLE_CATEGORIES))]))
        values = values[: limits.STYLE_CATEGORIES]
        is_new = not any(f"colour-{token(attribute, value)}" in self.values for value in values)
        listed = []
        for place, value in enumerate(values):
            name = token(attribute, value)
            colour = self.values.get(f"colour-{name}", DISTINCT[place % len(DISTINCT)])
            is_chosen = place < len(DISTINCT) if is_new else f"own-{name}" in self.values
            listed.append(Category(value, name, counts[value], colour, is_chosen))
        return sorted(listed, key=lambda category: _in_order(category.value))

    def _unfitness(self, attribute: str) -> tuple[bool, int]:
        """Least for an attribute with a few values."""
        count = len({str(row.get(attribute)) for row in self.data.rows[:1000]})
        return count < 2, count

    def _read(self) -> Symbology | None:
        match self._one_of("kind", KINDS):
            case "single":
                symbology: Symbology | None = Symbology("single", (self._colour("colour"),))
            case "classes":
                symbology = self._classes()
            case "categories":
                symbology = self._categories()
            case _:
                symbology = None
        return replace(symbology, part=classes.commonest_part(self.data)) if symbology and not self.faults else None

    def _classes(self) -> Symbology | None:
        attribute, method, ramp = (
            self._attribute("number"),
            self._one_of("method", METHODS),
            self._one_of("ramp", RAMPS),
        )
        if self.faults:
            return None
        breaks = self._typed_breaks() if method == "typed" else self._found_breaks(attribute, method)
        is_reversed, colours = bool(self.values["reversed"]), ramp_colours(ramp, len(breaks) + 1)
        colours = [*(reversed(colours) if is_reversed else colours), self._colour("missing")]
        recipe = Recipe(
            method, self.values["count"].strip() if method != "typed" else _USUAL["count"], ramp, is_reversed
        )
        return Symbology("classes", tuple(colours), attribute=attribute, breaks=tuple(breaks), recipe=recipe)

    def _found_breaks(self, attribute: str, method: str) -> list[float]:
        text = self.values["count"].strip()
        if text not in map(str, range(2, limits.STYLE_CLASSES + 1)):
            self.faults["count"] = f"Give a whole number from 2 to {limits.STYLE_CLASSES}."
            return []
        find = classes.quantiles if method == "quantiles" else classes.equal_intervals
        breaks = find(classes.numbers_of(self.data, attribute), int(text))
        if len(breaks) + 1 < int(text):
            self.remark = f"So many features have the same number that there are fewer than {text} classes."
        # To start from, for whoever goes on to type them.
        self.values["breaks"] = self.values["breaks"] or " ".join(map(number_text, breaks))
        return breaks

    def _typed_breaks(self) -> list[float]:
        # A comma between digits may mark decimals or thousands, so it parts nothing.
        words = re.sub(r";|,(\s|$)", " ", self.values["breaks"].replace("\u2212", "-")).split()
        breaks = [number for word in words if (number := _number(word)) is not None]
        if wrong := [word for word in words if _number(word) is None]:
            self.faults["breaks"] = f"{quoted(wrong[0])} is not a number. Write them like this: 0.5 10 2500"
        elif not 0 < len(breaks) < limits.STYLE_CLASSES:
            self.faults["breaks"] = f"Give from 1 to {limits.STYLE_CLASSES - 1} numbers, with spaces between."
        elif breaks != sorted(set(breaks)):
            self.faults["breaks"] = "Each number must be greater than the one before it."
        return breaks

    def _categories(self) -> Symbology:
        attribute, chosen = self._attribute("category"), [one for one in self.categories if one.is_chosen]
        if not chosen:
            self.faults.setdefault("category", "Tick at least one value, or choose another attribute.")
        colours = [self._colour(f"colour-{one.token}", one.colour) for one in chosen]
        if len(set(colours)) < len(colours):
            self.remark = "Some categories have the same colour."
        colours += [self._colour("others"), self._colour("missing")]
        values = tuple(one.value for one in chosen)
        return Symbology("categories", tuple(colours), attribute=attribute, categories=values)

    def _attribute(self, field: str) -> str:
        if not (offered := self.attributes[field]):
            self.faults[field] = f"The data have no attribute{' with numbers' if field == 'number' else ''}."
        elif self.values[field] not in offered:
            self.faults[field] = "Choose one of the attributes that the data have now."
        return offered.get(self.values[field], "")

    def _one_of(self, field: str, offered: Mapping[str, object]) -> str:
        if self.values[field] not in offered:
            self.faults[field] = "Choose one of these."
        return self.values[field]

    def _colour(self, field: str, otherwise: str = "") -> str:
        colour = self.values.get(field, otherwise).lower()
        if not re.fullmatch("#[0-9a-f]{6}", colour):
            self.faults[field] = "Give a colour like #0072b2."
        return colour


def _fields_of(saved: Symbology | None) -> dict[str, str]:
    if saved is None:
        return {}
    if saved.kind == "single":
        return {"kind": saved.kind, "colour": saved.colours[0]}
    fields = {"kind": saved.kind, "missing": saved.colours[-1]}
    if recipe := saved.recipe:
        fields |= {"number": token(saved.attribute), "method": recipe.method, "count": recipe.count}
        fields |= {"ramp": recipe.ramp, "reversed": "on" if recipe.is_reversed else ""}
        return fields | {"breaks": " ".join(map(number_text, saved.breaks))}
    for value, colour in zip(saved.categories, saved.colours, strict=False):
        name = token(saved.attribute, value)
        fields |= {f"own-{name}": "on", f"colour-{name}": colour}
    return fields | {"category": token(saved.attribute), "others": saved.colours[-2]}


def _has_numbers(data: VectorData, attribute: str) -> bool:
    return any(is_number(row.get(attribute)) for row in data.rows)


def _number(text: str) -> float | None:
    try:
        return number if math.isfinite(number := float(text)) else None
    except ValueError:
        return None


def _in_order(value: str) -> tuple[float, str]:
    """Numbers by size, and then words by the alphabet."""
    number = _number(value)
    return math.inf if number is None else number, value.casefold()
