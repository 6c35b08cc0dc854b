"""A record made from the data themselves: a GeoPackage, a shapefile or GeoJSON."""

import shapely

from pygeoportal.plugin import Attribute, Document, Draft, Format, Identifier
from pygeoportal.plugin.place import GEOJSON, GEOPACKAGE, SHAPEFILE, Table, data_media_type, read_tables
from pygeoportal.plugin.text import quoted, xml_safe

_NAMES = {GEOPACKAGE: "GeoPackage", SHAPEFILE: "ESRI Shapefile", GEOJSON: "GeoJSON"}


class Geodata(Format):
    suffixes = (".gpkg", ".shp", ".geojson")
    is_fallback = True

    def accepts(self, document: Document) -> bool:
        return document.element is None and bool(data_media_type(document.content))

    def read(self, document: Document, draft: Draft) -> None:
        record, tables = draft.record, read_tables(document.content, draft.note)
        record.format_id, record.type = data_media_type(document.content), "dataset"
        record.data_formats = [_NAMES[record.format_id]]
        named = tables[0].name if len(tables) == 1 else ""
        record.title = (
            named or xml_safe(document.name.rpartition(".")[0]) or f"{record.data_formats[0]} data"
        ).replace("_", " ")
        record.abstract = " ".join(map(_describe, tables))
        for table in tables:
            record.attributes += [Attribute(name, table=table.name) for name in table.attributes]
            draft.add_box(*_extent(table))
            if table.crs:
                record.reference_systems.append(Identifier(table.crs))
            else:
                draft.warn(f"{quoted(table.name)} names no reference system; degrees were assumed")


def _describe(table: Table) -> str:
    kinds = sorted({shape.geom_type.removeprefix("Multi") for shape in table.geometries})
    count = f"{len(table.rows):,} feature{'s' * (len(table.rows) != 1)} ({', '.join(kinds)})"
    attributes = f", with the attributes {', '.join(table.attributes)}" if table.attributes else ""
    return (
        f"{table.description} {table.name or 'The layer'} has {count} in {table.crs or 'degrees'}{attributes}.".strip()
    )


def _extent(table: Table) -> tuple[float, float, float, float]:
    """Across the dateline, if that is far shorter."""
    west, south, east, north = shapely.bounds(shapely.get_parts(table.geometries)).T
    plain, crossing = (west.min(), east.max()), (west[west >= 0].min(initial=180), east[west < 0].max(initial=-180))
    short = crossing[0] - crossing[1] > 180 and plain[1] - plain[0] > 180
    first, last = crossing if short else plain
    return float(first), max(float(south.min()), -90), float(last), min(float(north.max()), 90)
