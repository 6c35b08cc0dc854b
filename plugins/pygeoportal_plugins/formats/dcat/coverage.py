"""Places and periods."""

import shapely
from shapely.errors import ShapelyError

from pygeoportal.plugin import Concern, Draft
from pygeoportal.plugin.place import add_spatial
from pygeoportal.plugin.text import quoted
from pygeoportal.plugin.time import add_interval, add_temporal
from pygeoportal_plugins.formats.dcat.labels import address
from pygeoportal_plugins.formats.dcat.subjects import add_concept
from pygeoportal_plugins.formats.linked_data.graph import Literal, Node, as_node

_ENCODINGS = ("gsp:asWKT", "gsp:asGeoJSON", "gsp:asGML")
_INSTANTS = ("time:inXSDDateTimeStamp", "time:inXSDDateTime", "time:inXSDDate", "time:inXSDgYearMonth")
_LONGEST_HALVES = 1000


def read_places(resource: Node, draft: Draft) -> None:
    for place in resource.values("dct:spatial", "dcatde:politicalGeocodingURI", "dcatde:geocodingDescription"):
        if isinstance(place, Node):
            _read_location(place, draft)
            add_concept(place, draft, "place")
        elif address(place) or not add_spatial(draft, place.text):
            add_concept(place, draft, "place")


def _read_location(location: Node, draft: Draft) -> None:
    """Its geometry, box and centre are one place, so only the most exact is taken."""
    shapes = _literals(location, "locn:geometry", "gsp:hasGeometry", *_ENCODINGS)
    boxes = _literals(location, "dcat:bbox", "gsp:hasBoundingBox")
    is_point = all("point" in shape.text[:120].lower() for shape in shapes)
    for literals in (*((boxes, shapes) if is_point else (shapes, boxes)), _literals(location, "dcat:centroid")):
        encodings: dict[str, list[str]] = {}
        for literal in literals:
            encodings.setdefault(_encoding(literal.text), []).append(literal.text)
        if any(_add_all(encodings[name], draft) for name in ("WKT", "GeoJSON", "GML") if name in encodings):
            return


def _literals(location: Node, *names: str) -> list[Literal]:
    return location.literals(*names) + [one for node in location.nodes(*names) for one in node.literals(*_ENCODINGS)]


def _encoding(text: str) -> str:
    if text.startswith("{"):
        return "GeoJSON"
    return "GML" if text.startswith("<") and text.endswith(">") else "WKT"


def _add_all(texts: list[str], draft: Draft) -> bool:
    """Whether they were usable."""
    before = len(draft.notices)
    for text in texts:
        if box := _box_across_dateline(text):
            draft.add_box(*box)
        elif not add_spatial(draft, text):
            draft.note(Concern.UNUSABLE_FOOTPRINT, f"the place {quoted(text)} was left out: it is no geometry")
    return all(notice.kind != Concern.UNUSABLE_FOOTPRINT for notice in draft.notices[before:])


def _box_across_dateline(text: str) -> tuple[float, float, float, float] | None:
    """WKT can give one only as its two halves."""
    if not text.upper().startswith("MULTIPOLYGON") or len(text) > _LONGEST_HALVES:
        return None
    try:
        halves = sorted(shapely.get_parts(shapely.from_wkt(text)), key=lambda half: half.bounds)
        if len(halves) != 2 or not all(half.equals(half.envelope) for half in halves):
            return None
    except ShapelyError:
        return None
    (start, south, east, north), (west, *rest) = (half.bounds for half in halves)
    # With both ends on one side of Greenwich, a box may be taken for a slip and swapped.
    is_one = start == -180 and rest == [south, 180, north] and east < 0 < west
    return (west, south, east, north) if is_one else None


def read_periods(resource: Node, draft: Draft) -> None:
    for value in resource.values("dct:temporal"):
        period = as_node(value)
        start = period.first("dcat:startDate", "schema:startDate") or _instant(period, "time:hasBeginning")
        end = period.first("dcat:endDate", "schema:endDate") or _instant(period, "time:hasEnd")
        if start or end:
            add_interval(draft, start, end)
        elif text := period.first(*_INSTANTS, "rdfs:label", "rdf:value") or value.text:
            # The intervals of reference.data.gov.uk end in their year, month or day.
            add_temporal(draft, text.rpartition("/")[2] if "reference.data.gov.uk/id/" in text else text)


def _instant(period: Node, name: str) -> str:
    return next((as_node(one).first(*_INSTANTS, "time:inXSDgYear") or one.text for one in period.values(name)), "")
