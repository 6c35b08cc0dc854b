"""Where and when."""

from decimal import Decimal

import shapely

from pygeoportal.plugin import Identifier
from pygeoportal.plugin.place import Geometry
from pygeoportal.plugin.time import interval_ends
from pygeoportal.plugin.xml import Element
from pygeoportal_plugins.formats.iso.generating.builder import Builder

_SIDES = {"westBoundLongitude": 0, "eastBoundLongitude": 2, "southBoundLatitude": 1, "northBoundLatitude": 3}
_TIME = "gex:temporalElement/EX_TemporalExtent/extent"


def add_extent(out: Builder, info: Element, name: str) -> None:
    record, keywords = out.record, set(out.record.keywords)
    places = [] if out.is_brief else [place for place in record.places if place not in keywords]
    if not (record.footprint or places or record.period.intervals or record.period.unknown):
        return
    extent = out.add(info, f"{name}/gex:EX_Extent")
    for box in record.footprint.all_boxes():
        element = out.add(extent, "gex:geographicElement/EX_GeographicBoundingBox")
        for side, position in _SIDES.items():
            out.add(element, f"gex:{side}/gco:Decimal", format(Decimal(repr(box[position])), "f"))
    for part in [] if out.is_brief else shapely.get_parts(shapely.get_parts(record.footprint.shape_geometries())):
        _add_shape(out, out.add(extent, "gex:geographicElement/EX_BoundingPolygon/polygon"), part)
    for place in places:
        path = "gex:geographicElement/EX_GeographicDescription/geographicIdentifier"
        out.identifier(extent, path, Identifier(place, url=record.anchors.get(place, "")))
    for interval in record.period.intervals:
        period = out.add(extent, f"{_TIME}/gml:TimePeriod", gml__id=out.new_id("period"))
        begin, end = interval_ends(interval)
        # Written in full, the first day of the year 1 is what software gives for no date.
        for tag, text in (("beginPosition", "0001" if begin == "0001-01-01" else begin), ("endPosition", end)):
            vague = {"now": "now", "": "unknown"}.get(text, "")
            out.add(period, f"gml:{tag}", None if vague else text, indeterminatePosition=vague)
    if record.period.unknown:
        instant = out.add(extent, f"{_TIME}/gml:TimeInstant", gml__id=out.new_id("instant"))
        out.add(instant, "gml:timePosition", indeterminatePosition="unknown")


def _add_shape(out: Builder, parent: Element, shape: Geometry) -> None:
    crs = "urn:ogc:def:crs:OGC:1.3:CRS84"
    element = out.add(parent, f"gml:{shape.geom_type}", gml__id=out.new_id("shape"), srsName=crs)
    if shape.geom_type != "Polygon":
        out.add(element, "gml:pos" if shape.geom_type == "Point" else "gml:posList", _positions(shape))
    for number, ring in enumerate(shapely.get_rings(shape)):
        out.add(element, f"gml:{'interior' if number else 'exterior'}/LinearRing/posList", _positions(ring))


def _positions(path: Geometry) -> str:
    return " ".join(map(str, shapely.get_coordinates(path).ravel().tolist()))
