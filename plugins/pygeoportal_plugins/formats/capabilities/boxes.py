"""A layer's place, by the axis order and the reference system of each version."""

from pygeoportal.plugin import Concern, Draft, Record, xml
from pygeoportal.plugin.place import add_projected_box, read_numbers
from pygeoportal.plugin.text import quoted
from pygeoportal.plugin.xml import Element, find_all, first_text, local_name
from pygeoportal_plugins.formats.capabilities.layers import BOXES

Bounds = tuple[float, float, float, float]

_SIDES = ("westBoundLongitude", "southBoundLatitude", "eastBoundLongitude", "northBoundLatitude")
# What GeoServer gives a layer that is empty.
_EMPTY = ((0, 0, -1, -1), (-1, -1, 0, 0))
# The outer cells of a global grid reach past the poles.
_OVERSHOOT_DEGREES = 2


def read_place(layer: Element, draft: Draft, fallbacks: list[Element]) -> Bounds | None:
    """Its boxes in degrees, or else the first other one that can be used. Gives the box around them."""
    in_degrees = find_all(layer, "|".join(BOXES[:-1]))
    choices = [in_degrees, *([box] for box in find_all(layer, "BoundingBox") + fallbacks)]
    chosen = next((boxes for boxes in choices if _trial(boxes, layer, draft).footprint), None)
    if chosen is None:
        for box in next(filter(None, choices), []):
            _add(box, layer, draft)
        return None
    if in_degrees and chosen is not in_degrees:
        draft.note(Concern.CORRECTED_FOOTPRINT, "the box in degrees cannot be used, so another was")
    for box in chosen:
        _add(box, layer, draft)
    return _trial(chosen, layer, draft).footprint.envelope()


def read_whole_place(layers: list[Element], draft: Draft) -> None:
    """One box around them all. Each layer's own record warns of its faults."""
    places = Draft(draft.settings)
    for layer in layers:
        read_place(layer, places, [])
    if box := places.finish().footprint.envelope():
        draft.add_box(*box)


def _trial(boxes: list[Element], layer: Element, draft: Draft) -> Record:
    trial = Draft(draft.settings)
    for box in boxes:
        _add(box, layer, trial)
    return trial.finish()


def _add(box: Element, layer: Element, draft: Draft) -> None:
    tag, written = local_name(box), _written(box)
    numbers = read_numbers(" ".join(written)) or []
    if len(numbers) != 4:
        # A comma may stand for the decimal point.
        if tag == "BoundingBox":
            draft.note(Concern.UNUSABLE_FOOTPRINT, f"the box {quoted(' '.join(written))} is not four numbers")
        else:
            draft.add_box(*written)
        return
    bounds = numbers[0], numbers[1], numbers[2], numbers[3]
    if bounds in _EMPTY:
        draft.note(Concern.UNUSABLE_FOOTPRINT, f"the box {quoted(' '.join(written))} stands for none")
    elif tag == "BoundingBox" and (system := box.get("SRS")):
        add_projected_box(draft, bounds, system)
    elif tag == "BoundingBox":
        # From WMS 1.3.0 on, the axes are in the order of the system.
        system = box.get("CRS") or box.get("crs") or "CRS:84"
        draft.add_corners(" ".join(written[:2]), " ".join(written[2:]), system)
    elif tag == "LatLongBoundingBox" and max(map(abs, bounds)) > 360 and (system := first_text(layer, "SRS")):
        # WFS 1.0 wants the layer's own system here, but many servers give degrees.
        add_projected_box(draft, bounds, system)
    else:
        _add_degrees(bounds, draft)


def _written(box: Element) -> list[str]:
    if local_name(box) == "EX_GeographicBoundingBox":
        return [first_text(box, side) for side in _SIDES]
    if len(box):
        corners = ([*first_text(box, corner).split(), "", ""] for corner in ("LowerCorner", "UpperCorner"))
        return [number for corner in corners for number in corner[:2]]
    return [xml.attribute(box, name) for name in ("minx", "miny", "maxx", "maxy")]


def _add_degrees(bounds: Bounds, draft: Draft) -> None:
    west, south, east, north = bounds
    if 90 < max(abs(south), abs(north)) <= 90 + _OVERSHOOT_DEGREES:
        draft.note(Concern.CORRECTED_FOOTPRINT, "the box reaches past a pole, and was cut off there")
        south, north = max(south, -90), min(north, 90)
    draft.add_box(west, south, east, north)
