"""A record made from the data themselves: a GeoPackage, a shapefile or GeoJSON."""

import re
from collections.abc import Iterable
from typing import Any

from pygeoportal.plugin import Attribute, Document, Draft, Format, NoRecordError, Part
from pygeoportal.plugin.place import (
    BUNDLE,
    GEOJSON,
    GEOPACKAGE,
    SHAPEFILE,
    Header,
    Table,
    data_media_type,
    read_headers,
    read_tables,
    unpack_bundle,
)
from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.datafiles.places import DEGREES, Extent, add_bounds, earthly_crs
from pygeoportal_plugins.formats.datafiles.reader import described_in_place
from pygeoportal_plugins.formats.datafiles.records import fill
from pygeoportal_plugins.formats.datafiles.survey import Survey, features_sentence

_NAMES = {GEOPACKAGE: "GeoPackage", SHAPEFILE: "ESRI Shapefile", GEOJSON: "GeoJSON"}
_SHAPEFILE_CODE = (9994).to_bytes(4)
# By its type, the member that a GeoJSON object must have.
_MEMBERS = {"featurecollection": "features", "feature": "geometry", "geometrycollection": "geometries"}
_MEMBERS |= {multi + kind: "coordinates" for multi in ("", "multi") for kind in ("point", "linestring", "polygon")}
_GEOJSON_START = re.compile(r'\s*\{[^{}\[]*"type"\s*:\s*"Feature(?:Collection)?"')


class Geodata(Format):
    suffixes = (".gpkg", ".shp", ".geojson")
    read_in_place = (".gpkg", ".shp")
    is_fallback = True

    def accepts(self, document: Document) -> bool:
        if document.element is not None:
            return False
        if document.is_partial:
            return document.content.startswith(_SHAPEFILE_CODE) or data_media_type(document.content) == GEOPACKAGE
        bundle = unpack_bundle(document.content)
        kind = data_media_type(bundle.data)
        if kind != GEOJSON or (bundle.name or document.name).lower().endswith(".geojson"):
            return bool(kind)
        # A broken file is told by its start.
        return _is_geojson(document.fields) if document.data else bool(_GEOJSON_START.match(document.text))

    def split(self, document: Document) -> Iterable[Part] | None:
        if not (document.is_partial and document.path):
            return None
        if not (headers := read_headers(document.path)):
            raise NoRecordError("the data hold no feature with a geometry")
        found = Survey(
            _NAMES[data_media_type(document.content) or SHAPEFILE], name=headers[0].name if len(headers) == 1 else ""
        )
        for header in headers:
            _add_header(found, header)
        return [described_in_place(found, document.path)]

    def read(self, document: Document, draft: Draft) -> None:
        name, data, sidecars = unpack_bundle(document.content)
        tables, kind = read_tables(data, draft.note), data_media_type(data)
        found = Survey(
            _NAMES[kind], name or document.name, name=tables[0].name if len(tables) == 1 else "", layer_kind="vector"
        )
        for table in tables:
            _add_table(found, table)
        fill(draft, found, document, sidecars)
        draft.record.format_id = BUNDLE if sidecars else kind


def _is_geojson(fields: dict[str, Any]) -> bool:
    """A collection that lacks its type is told by its first feature."""
    if member := _MEMBERS.get(str(fields.get("type")).lower()):
        return member in fields
    first = features[0] if isinstance(features := fields.get("features"), list) and features else None
    return isinstance(first, dict) and isinstance(shape := first.get("geometry"), dict) and _is_geojson(shape)


def _add_table(found: Survey, table: Table) -> None:
    (extent := Extent()).add(table.geometries)
    found.boxes += extent.boxes()
    found.reference_systems += [table.crs] if table.crs else []
    _add_layer(found, table, len(table.rows), {shape.geom_type for shape in table.geometries}, table.crs)


def _add_header(found: Survey, header: Header) -> None:
    is_named = bool(header.crs) and "Undefined" not in header.crs
    if crs := earthly_crs(header.crs, found) if is_named else DEGREES:
        add_bounds(found, header.bounds, crs)
    system = found.reference_systems[-1] if is_named and found.reference_systems else ""
    _add_layer(found, header, header.features, {header.geometry_type} - {"Unknown"}, system)


def _add_layer(found: Survey, layer: Table | Header, count: int, kinds: set[str], crs: str) -> None:
    found.attributes += [Attribute(name, table=layer.name) for name in layer.attributes]
    sentence = features_sentence(layer.name or "The layer", count, kinds, crs or "degrees", layer.attributes)
    found.contents = " ".join(filter(None, [found.contents, layer.description, sentence]))
    if not crs:
        found.warnings.append(f"{quoted(layer.name)} names no reference system; degrees were assumed")
