"""Records as GeoJSON features: the exact footprint, with flat properties for a GIS."""

from typing import Any

import shapely
from shapely.geometry import mapping

from pygeoportal.plugin import Publication, Writer
from pygeoportal.plugin.time import period_ends


class GeoJson(Writer):
    name = "geojson"
    media_type = "application/geo+json"
    title = "GeoJSON"

    def write(self, publication: Publication) -> dict[str, Any]:
        record = publication.record
        begin, end = ("" if bound == ".." else bound for bound in period_ends(record.period) or ("", ""))
        properties = {"docid": publication.id, "title": publication.title, "type": record.type, "url": publication.url}
        return {
            "type": "Feature",
            "id": publication.id,
            "geometry": mapping(shapely.orient_polygons(record.footprint.geometry())) if record.footprint else None,
            "properties": properties | {"beginDate": begin or None, "endDate": end or None},
        }
