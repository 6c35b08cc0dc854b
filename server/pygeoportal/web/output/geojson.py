"""Records as GeoJSON features."""

from typing import Any

import shapely
from shapely.geometry import mapping

from pygeoportal.model import moments
from pygeoportal.model.entry import Entry
from pygeoportal.model.moments import DAY, EARLIEST, LATEST
from pygeoportal.model.periods import TimePeriod
from pygeoportal.model.record import Party
from pygeoportal.model.text import distinct
from pygeoportal.web import context
from pygeoportal.web.output.dates import interval_ends
from pygeoportal.web.output.links import is_safe, typed_links

MEDIA_TYPE = "application/geo+json"


def footprint_feature(entry: Entry) -> dict[str, Any]:
    """The exact geometry, with flat properties for a GIS."""
    record = entry.record
    begin, end = ("" if bound == ".." else bound for bound in _span(record.period) or ("", ""))
    properties = {"docid": entry.id, "title": entry.title, "type": record.type, "url": context.record_url(entry.id)}
    return {
        "type": "Feature",
        "id": entry.id,
        "geometry": mapping(shapely.orient_polygons(record.footprint.geometry())) if record.footprint else None,
        "properties": properties | {"beginDate": begin or None, "endDate": end or None},
    }


def record_feature(entry: Entry) -> dict[str, Any]:
    """A record of OGC API Records. Its geometry is always a rectangle, since QGIS fails on any other."""
    record, url, span = entry.record, context.record_url(entry.id), _span(entry.record.period)
    properties: dict[str, Any] = {
        "type": record.type or "dataset",
        "title": entry.title,
        "description": record.abstract,
        "keywords": distinct(record.keywords + record.topics),
        "created": moments.iso_seconds(entry.facts.created),
        "updated": moments.iso_seconds(entry.stamp),
        "contacts": list(map(_contact, record.parties)),
        "formats": [{"name": name} for name in record.data_formats],
        "externalIds": [{"value": name} for name in record.extras.get("resourceIdentifier", ())],
        "periods": [[end or ".." for end in interval_ends(interval)] for interval in record.period.intervals],
    }
    properties |= {"language": {"code": record.language}} if record.language else {}
    properties |= {"rights": " ".join(record.rights)} if record.rights else {}
    links = [
        {"rel": "alternate", "type": "text/html", "title": "This record as a page", "href": url},
        {"rel": "via", "type": "application/xml", "title": "The original document", "href": f"{url}?f=xml"},
    ]
    # QGIS looks for the protocol in `type`.
    links += [
        {"rel": "related", "type": link.protocol, "title": link.name or link.description, "href": link.url}
        for link in typed_links(entry)
        if is_safe(link.url)
    ]
    feature = {"type": "Feature", "id": entry.id, "time": span and {"interval": span}, "geometry": None}
    if box := record.footprint.envelope():
        west, south, east, north = box if box.west <= box.east else box._replace(west=-180.0, east=180.0)
        ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
        return {**feature, "bbox": box, "geometry": _polygon(ring), "properties": properties, "links": links}
    return {**feature, "properties": properties, "links": links}


def _polygon(ring: list[list[float]]) -> dict[str, Any]:
    return {"type": "Polygon", "coordinates": [ring]}


def _contact(party: Party) -> dict[str, Any]:
    emails = [{"value": party.email}] if party.email else []
    given = {"name": party.person, "organization": party.organisation, "emails": emails, "roles": [party.role]}
    return {name: value for name, value in given.items() if value}


def _span(period: TimePeriod) -> list[str] | None:
    """The first and the last moment, as two dates or as two timestamps; now is open."""
    if not period.intervals:
        return None
    lower, upper = period.fixed_bounds
    lower = None if lower == EARLIEST else lower
    upper = None if upper == LATEST or any(interval.upper is None for interval in period.intervals) else upper
    whole_days = (lower or 0) % DAY == 0 and (upper is None or upper % DAY == DAY - 1)
    texts = [".." if end is None else moments.iso_seconds(end) for end in (lower, upper)]
    return [text.partition("T")[0] for text in texts] if whole_days else texts
