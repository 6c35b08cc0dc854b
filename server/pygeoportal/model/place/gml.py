"""GML 2, 3.1 and 3.2 geometry, read with its axes as they are written."""

import shapely

from pygeoportal import limits
from pygeoportal.errors import DocumentError, quoted
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.coordinates import read_numbers
from pygeoportal.model.place.footprint import Geometry
from pygeoportal.model.text import xml

ENVELOPES = ("Envelope", "Box", "EnvelopeWithTimePeriod")
_SURFACES = ("Polygon", "PolygonPatch")
_CURVES = ("LineString", "LineStringSegment", "LinearRing")


def srs_name(element: xml.Element) -> str:
    """The first srsName on a geometry or within it."""
    return next(filter(None, (part.get("srsName") for part in element.iter("*"))), "")


def read_envelope(element: xml.Element) -> Box:
    """The corners of an envelope, in the order written. Raises ValueError if it has no two."""
    corners = _positions(element)
    if len(corners) != 2:
        raise ValueError("an envelope needs a lower and an upper corner")
    return Box(*corners[0], *corners[1])


def read_geometry(element: xml.Element) -> Geometry:
    """Any point, line or surface, or a collection of them. Raises ValueError naming what is wrong."""
    name = xml.local_name(element)
    if name in ENVELOPES:
        return shapely.box(*read_envelope(element))
    if name in _SURFACES:
        outer = [_ring(ring) for ring in xml.find_all(element, "exterior|outerBoundaryIs")]
        if not outer:
            raise ValueError("a polygon has no exterior")
        return shapely.Polygon(outer[0], list(map(_ring, xml.find_all(element, "interior|innerBoundaryIs"))))
    if name == "Point" or name in _CURVES:
        positions = _positions(element)
        if len(positions) < (1 if name == "Point" else 2):
            raise ValueError(f"a {name} has too few positions")
        return shapely.Point(positions[0]) if name == "Point" else shapely.LineString(positions)
    members = [read_geometry(child) for child in element.iterchildren("*") if len(child)]
    if not members:
        raise ValueError(f"{quoted(name)} holds no geometry that can be read")
    return members[0] if len(members) == 1 else shapely.GeometryCollection(members)


def swap_axes(geometry: Geometry) -> Geometry:
    return shapely.transform(geometry, lambda points: points[:, ::-1])


def _ring(element: xml.Element) -> list[tuple[float, float]]:
    positions = _positions(element)
    if len(positions) < 3:
        raise ValueError("a ring has fewer than three positions")
    return positions


def _positions(element: xml.Element) -> list[tuple[float, float]]:
    positions: list[tuple[float, float]] = []
    for holder in xml.descendants(element, "pos", "posList", "coordinates", "coord", "lowerCorner", "upperCorner"):
        text, name = xml.text_of(holder), xml.local_name(holder)
        if name == "coordinates" and not text:
            # One widespread editor puts the position in the attribute that should name the decimal sign.
            text, size = holder.get("decimal", ""), 2
        elif name == "coordinates":
            text = text.replace(holder.get("cs") or ",", ";").replace(holder.get("decimal") or ".", ".")
            text = text.replace(holder.get("ts") or " ", " ").replace("; ", ";")
            size = max(2, text.partition(" ")[0].count(";") + 1)
        else:
            size = _dimension(holder)
        numbers = read_numbers(text)
        if numbers and name not in ("posList", "coordinates"):
            size = max(2, len(numbers))
        if not numbers or len(numbers) % size:
            raise ValueError(f"{quoted(text)} is no list of positions")
        positions += zip(numbers[::size], numbers[1::size], strict=True)
        if len(positions) > limits.VERTICES:
            raise DocumentError(f"a geometry has more than the limit of {limits.VERTICES:,} vertices")
    return positions


def _dimension(holder: xml.Element) -> int:
    stated = (part.get("srsDimension") or part.get("dimension") for part in (holder, *holder.iterancestors()))
    return 3 if next(filter(None, stated), "") == "3" else 2
