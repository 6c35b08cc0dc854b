"""Finding the classes and the categories of an attribute."""

import math
from collections import Counter
from typing import Literal

import numpy as np
import shapely

from pygeoportal.maps.layers.vector_data import VectorData
from pygeoportal.maps.render.symbology import Symbology, category_of, is_number, label_of

_PARTS: tuple[Literal["point", "line", "area"], ...] = ("point", "line", "area")


def numbers_of(data: VectorData, attribute: str) -> list[float]:
    return sorted(value for row in data.rows if is_number(value := row.get(attribute)))


def equal_intervals(numbers: list[float], count: int) -> list[float]:
    """The breaks between classes of sorted numbers, rounded by no more than a twentieth of a class."""
    step = numbers[-1] / count - numbers[0] / count
    if not step:
        return []
    digits = 1 - math.floor(math.log10(step))
    shares = (place / count for place in range(1, count))
    return sorted({round(numbers[0] * (1 - share) + numbers[-1] * share, digits) for share in shares})


def quantiles(numbers: list[float], count: int) -> list[float]:
    """Equal numbers stay together, so there may be fewer classes than were asked for."""
    distinct = sorted(set(numbers))
    before = dict(zip(distinct[1:], distinct, strict=False))
    # Where the least number fills a class and more, the next class begins with the number after it.
    starts = {max(numbers[len(numbers) * place // count], distinct[1]) for place in range(1, count)} if before else ()
    return [_roundest(before[start], start) for start in sorted(starts)]


def _roundest(low: float, high: float) -> float:
    """The number with the fewest digits that is over `low` and not over `high`."""
    tried = (float(f"{near:.{digits}g}") for digits in range(1, 16) for near in (high, low / 2 + high / 2))
    return next((number for number in tried if low < number <= high), high)


def category_counts(data: VectorData, attribute: str) -> Counter[str]:
    return Counter(text for row in data.rows if (text := category_of(row.get(attribute))))


def colour_counts(data: VectorData, symbology: Symbology) -> list[int]:
    """How many features have each colour."""
    classify = symbology.classifier()
    counts = Counter(classify(row.get(symbology.attribute)) for row in data.rows)
    return [counts[place] for place in range(len(symbology.colours))]


def commonest_part(data: VectorData) -> Literal["point", "line", "area"]:
    dimensions = shapely.get_dimensions(data.geography.geometries)
    return _PARTS[int(np.bincount(dimensions[dimensions >= 0], minlength=1).argmax())]


def misfit(data: VectorData, symbology: Symbology) -> str:
    """Why a symbology no longer suits data that have been replaced, if it does not."""
    name, outcome = label_of(symbology.attribute), "so every feature is drawn as having no value"
    if symbology.kind != "single" and symbology.attribute not in data.attributes:
        return f"The data no longer have the attribute “{name}”, {outcome}."
    if symbology.kind == "classes" and not numbers_of(data, symbology.attribute):
        return f"The attribute “{name}” no longer holds numbers, {outcome}."
    return ""
