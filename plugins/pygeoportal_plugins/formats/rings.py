"""G-rings, the polygons of FGDC and EML."""

import shapely

from pygeoportal.plugin import Concern, Draft, xml
from pygeoportal.plugin.place import read_degrees, read_numbers
from pygeoportal.plugin.text import quoted


def add_polygon(draft: Draft, rings: list[xml.Element], text: str, point: str, x: str, y: str) -> None:
    """Add an outer ring and its holes. Each has a `text` of longitude,latitude pairs, or `point` children."""
    if not rings:
        return
    shown = quoted(xml.text_of(rings[0]), 60)
    outer, *holes = (_positions(ring, text, point, x, y) for ring in rings)
    if not outer:
        draft.note(Concern.UNUSABLE_FOOTPRINT, f"the ring {shown} was left out: it has no readable positions")
    elif len(outer) == 1:
        draft.add_geometry(shapely.Point(outer[0]), shown)
    elif len(set(outer)) < 3:
        draft.add_geometry(shapely.LineString(outer), shown)
    else:
        draft.add_geometry(shapely.Polygon(outer, [hole for hole in holes if len(set(hole)) > 2]), shown)


def _positions(ring: xml.Element, text: str, point: str, x: str, y: str) -> list[tuple[float, float]]:
    written = [xml.first_text(vertex, axis) for vertex in xml.find_all(ring, point) for axis in (x, y)]
    numbers = [number for part in written if (number := read_degrees(part)) is not None]
    if not written:
        pairs = xml.first_text(ring, text)
        # Here `12,34 13,34` is two pairs, not two numbers with decimal commas.
        numbers = read_numbers(pairs.replace(",", " ")) or []
    if len(numbers) % 2 or len(numbers) < len(written):
        return []
    return list(zip(numbers[::2], numbers[1::2], strict=True))
