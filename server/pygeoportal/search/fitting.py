"""Scores for how well a record fits a place or a period, to be added to those of words."""

from pygeoportal.model.place.boxes import Box
from pygeoportal.query.fields import BY_NAME
from pygeoportal.query.tree import And, Boost, LiesIn, Or, Period, Query, Range

# A word of middling rarity in a record's text is worth about two of these steps, and in its title eight.
_STEP = 2.0


def place_fit(box: Box) -> Query:
    """A step for lying there, and one for lying wholly inside."""
    west, south, east, north = (BY_NAME[f"{side}BoundCoord"] for side in ("west", "south", "east", "north"))
    sides = [Range(side, box.south, box.north) for side in (south, north)]
    across = [Or(tuple(Range(side, part.west, part.east) for part in box.parts())) for side in (west, east)]
    return Or((Boost(LiesIn(box), _STEP), Boost(And((LiesIn(box), *sides, *across)), _STEP)))


def period_fit(period: Period) -> Query:
    """A step for reaching no further beyond it than it is long, and one for lying inside."""
    length = period.high - period.low
    return Or(tuple(Boost(Period("within", period.low - more, period.high + more), _STEP) for more in (length, 0)))
