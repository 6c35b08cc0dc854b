"""Where and when, in DIF 9 and 10."""

import shapely

from pygeoportal.plugin import Concern, Draft, Keyword, xml
from pygeoportal.plugin.place import read_degrees
from pygeoportal.plugin.text import distinct, is_placeholder, quoted
from pygeoportal.plugin.time import Position
from pygeoportal.plugin.xml import Branch, find_all, first_text, texts
from pygeoportal_plugins.formats.rings import add_polygon

_BOUNDS = ("Westernmost_Longitude", "Southernmost_Latitude", "Easternmost_Longitude", "Northernmost_Latitude")
_AXES = ("Point_Longitude", "Point_Latitude")


def read_places(root: Branch, draft: Draft) -> None:
    for box in find_all(root, "Spatial_Coverage") + find_all(root, "Spatial_Coverage/Geometry/Bounding_Rectangle"):
        if any(bounds := [first_text(box, side) for side in _BOUNDS]):
            draft.add_box(*bounds)
    for geometry in find_all(root, "Spatial_Coverage/Geometry"):
        for point in find_all(geometry, "Point"):
            draft.add_box(*(first_text(point, axis) for axis in _AXES * 2))
        for polygon in find_all(geometry, "Polygon"):
            rings = find_all(polygon, "Boundary") + find_all(polygon, "Exclusive_Zone|Exclusion_Zone/Boundary")
            add_polygon(draft, rings, "Boundary", "Point", *_AXES)
        for line in find_all(geometry, "Line"):
            _add_line(line, draft)


def _add_line(line: xml.Element, draft: Draft) -> None:
    points = [[read_degrees(first_text(point, axis)) for axis in _AXES] for point in find_all(line, "Point")]
    positions = [(x, y) for x, y in points if x is not None and y is not None]
    shown = quoted(xml.text_of(line), 60)
    if len(positions) == len(points) > 1:
        draft.add_geometry(shapely.LineString(positions), shown)
    else:
        draft.note(Concern.UNUSABLE_FOOTPRINT, f"the line {shown} was left out: it has no readable positions")


def read_periods(root: Branch, draft: Draft) -> None:
    for coverage in find_all(root, "Temporal_Coverage"):
        ranges = [(first_text(coverage, "Start_Date"), first_text(coverage, "Stop_Date"))]
        for one in find_all(coverage, "Range_DateTime"):
            ranges.append((first_text(one, "Beginning_Date_Time"), first_text(one, "Ending_Date_Time")))
        for one in find_all(coverage, "Periodic_DateTime"):
            ranges.append((first_text(one, "Start_Date"), first_text(one, "End_Date")))
        ranges = [(draft.stated(begin), draft.stated(end)) for begin, end in ranges]
        ranges = [ends for ends in ranges if any(ends)]
        goes_on = first_text(coverage, "Ends_At_Present_Flag").lower() in ("true", "1")
        for number, (begin, end) in enumerate(ranges, 1):
            is_open = goes_on and begin and (not end or number == len(ranges))
            draft.add_period(begin, Position(indeterminate="now") if is_open else end)
        for date in filter(draft.stated, texts(coverage, "Single_DateTime")):
            draft.add_period(date)
    for age in find_all(root, "Paleo_Temporal_Coverage") + find_all(root, "Temporal_Coverage/Paleo_DateTime"):
        span = " to ".join(texts(age, "Paleo_Start_Date|Paleo_Stop_Date"))
        if span:
            draft.note(
                Concern.INVALID_PERIOD, f"the geological time {quoted(span)} is kept as a keyword, not as a period"
            )
        for word in distinct([span, *texts(age, "Chronostratigraphic_Unit/*")]):
            if not is_placeholder(word):
                draft.add_keyword(Keyword(word, kind="temporal"))
