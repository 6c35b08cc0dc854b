"""Records of OGC API Records. The geometry is always a rectangle, since QGIS fails on any other."""

from typing import Any

from pygeoportal.plugin import Party, Publication, Writer
from pygeoportal.plugin.text import distinct, is_safe
from pygeoportal.plugin.time import interval_ends, period_ends, timestamp


class OgcRecord(Writer):
    name = "ogcrecord"
    media_type = "application/geo+json"
    title = None

    def write(self, publication: Publication) -> dict[str, Any]:
        record, url, span = publication.record, publication.url, period_ends(publication.record.period)
        properties: dict[str, Any] = {
            "type": record.type or "dataset",
            "title": publication.title,
            "description": record.abstract,
            "keywords": distinct(record.keywords + record.topics),
            "created": timestamp(publication.created),
            "updated": timestamp(publication.modified),
            "contacts": list(map(_contact, record.parties)),
            "formats": [{"name": name} for name in record.data_formats],
            "externalIds": [{"value": one.value} for one in record.identifiers],
            "periods": [[end or ".." for end in interval_ends(interval)] for interval in record.period.intervals],
        }
        properties |= {"language": {"code": record.language}} if record.language else {}
        properties |= {"rights": " ".join(record.rights)} if record.rights else {}
        links = (
            [
                {"rel": "alternate", "type": "text/html", "title": "This record as a page", "href": url},
                {"rel": "via", "type": "application/xml", "title": "The original document", "href": f"{url}?f=xml"},
            ]
            if url
            else []
        )
        # QGIS looks for the protocol in `type`.
        links += [
            {"rel": "related", "type": link.protocol, "title": link.name or link.description, "href": link.url}
            for link in publication.links
            if is_safe(link.url)
        ]
        feature = {"type": "Feature", "id": publication.id, "time": span and {"interval": span}, "geometry": None}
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
