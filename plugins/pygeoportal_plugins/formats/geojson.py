"""Records as GeoJSON features: the exact footprint, with flat properties for a GIS."""

from typing import Any

import shapely
from shapely.geometry import mapping

from pygeoportal.plugin import Publication, Writer
from pygeoportal.plugin.time import period_ends
from pygeoportal_plugins.formats import output_values as values


class GeoJson(Writer):
    name = "geojson"
    media_type = "application/geo+json"
    title = "GeoJSON"

    def write(self, publication: Publication) -> dict[str, Any]:
        record = publication.record
        begin, end = ("" if bound == ".." else bound for bound in period_ends(record.period) or ("", ""))
        properties = {"docid": publication.id, "title": publication.title, "type": record.type, "url": publication.url}
        # A GIS makes columns of these, so every feature has them all.
        optional = {"beginDate": begin, "endDate": end, **_description(publication)}
        return {
            "type": "Feature",
            "id": publication.id,
            "geometry": mapping(shapely.orient_polygons(record.footprint.geometry())) if record.footprint else None,
            "properties": properties | {name: value or None for name, value in optional.items()},
        }


def _description(publication: Publication) -> dict[str, str]:
    record, date = publication.record, publication.record.date()
    first_links = {link.role: link.url for link in reversed(values.safe_links(publication))}
    return {
        "doi": publication.doi,
        "licence": record.licence.name if record.licence else "",
        "licenceUrl": values.address(record.licence.url) if record.licence else "",
        "authors": "; ".join(record.authors),
        "date": date.iso if date else "",
        "version": record.edition,
        "status": record.status,
        "language": values.language_tag(record.language),
        "keywords": "; ".join(values.keyword_texts(record)),
        "periods": "; ".join(values.periods(record, "..")),
        "download": first_links.get("download", ""),
        "thumbnail": first_links.get("thumbnail", ""),
        "abstract": record.abstract,
    }
