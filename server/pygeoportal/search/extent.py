"""Where a search's matches lie, for a map to show."""

from pygeoportal.model.place.boxes import Box, enclosing
from pygeoportal.query.fields import BY_NAME
from pygeoportal.query.tree import Query
from pygeoportal.search.view import View

_SIDES = [BY_NAME[f"{side}BoundCoord"] for side in ("west", "south", "east", "north")]
# Beyond so many matches, a sample of them is enough.
_EXACT = 1000
# In degrees of longitude: what is wider would hide where the others lie.
_NEARLY_GLOBAL = 300


def extent(view: View, query: Query, total: int) -> Box | None:
    """None if no match is anywhere in particular."""
    counted = view if total <= _EXACT else view.sampled()
    boxes = [Box(*sides) for sides in counted.table(_SIDES, query).tolist()]
    polar = [box for box in boxes if box.north - box.south < 60]
    return enclosing([box for box in boxes if box.width < _NEARLY_GLOBAL] or polar)
