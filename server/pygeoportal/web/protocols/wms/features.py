"""Features, by the name of their layer, as the answer to GetFeatureInfo or to GetMap."""

from collections.abc import Callable, Iterator
from typing import Any

import msgspec
import shapely
from flask import Response
from markupsafe import Markup, escape

from pygeoportal.maps.layers.columns import as_text
from pygeoportal.maps.layers.layer import Feature
from pygeoportal.model.place.footprint import Geometry
from pygeoportal.model.text import markup, xml
from pygeoportal.model.text.markup import add
from pygeoportal.model.text.strings import clean
from pygeoportal.model.text.xml import Element
from pygeoportal.web import context
from pygeoportal.web.portal import pages
from pygeoportal.web.protocols.wms import gml_schemas
from pygeoportal.web.responses import xml_response

Found = dict[str, list[Feature]]


def _each(found: Found) -> Iterator[tuple[str, dict[str, Any], Feature]]:
    for layer, features in found.items():
        for feature in features:
            link = {"url": context.record_url(feature.record)} if feature.record else {}
            yield layer, feature.properties | link, feature


def _as_text(found: Found, media_type: str) -> Response:
    blocks = (
        "".join(
            [f"Layer '{layer}'\n", *(f"  {clean(name)} = {clean(as_text(value))}\n" for name, value in values.items())]
        )
        for layer, values, _ in _each(found)
    )
    return Response("\n".join(blocks) or "No features were found.\n", mimetype=media_type)


def _as_html(found: Found, _: str) -> Response:
    features = [
        (layer, {name: as_text(value) for name, value in values.items()}, feature)
        for layer, values, feature in _each(found)
    ]
    return pages.render("feature_info.html", features=features)


def _as_json(found: Found, media_type: str) -> Response:
    features = [
        {
            "type": "Feature",
            "id": feature.record or f"{layer}.{feature.number or number}",
            "layer": layer,
            "properties": values,
            "geometry": shapely.orient_polygons(feature.geometry).__geo_interface__,
        }
        for number, (layer, values, feature) in enumerate(_each(found), 1)
    ]
    # QGIS takes the coordinates to be in the map's system unless it is told.
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}
    return Response(
        msgspec.json.encode({"type": "FeatureCollection", "crs": crs, "features": features}), mimetype=media_type
    )


def _as_gml(found: Found, media_type: str) -> Response:
    """GML 2, which is what clients of WMS read."""
    location = gml_schemas.locations(found)
    root = markup.new_root("wfs:FeatureCollection", "wfs", "gml", "map", "xsi", xsi__schemaLocation=location)
    add(root, "gml:boundedBy/gml:null", "unknown")
    for number, (layer, values, feature) in enumerate(_each(found), 1):
        name = markup.element_name(layer)
        element = add(root, f"gml:featureMember/map:{name}", fid=f"{name}.{feature.number or number}")
        holder = add(element, "map:geometry")
        _add_geometry(holder, feature.geometry, "gml")
        # GML 2 wants it on each collection, even one inside another.
        for part in holder.iterdescendants():
            if part is holder[0] or xml.local_name(part).startswith("Multi"):
                part.set("srsName", "http://www.opengis.net/gml/srs/epsg.xml#4326")
        for key, value in zip(gml_schemas.property_names(values), values.values(), strict=True):
            add(element, f"map:{key}", as_text(value))
    return xml_response(root, media_type)


def _as_kml(found: Found, media_type: str) -> Response:
    root = markup.new_root("kml:kml", "=kml")
    document = add(root, "kml:Document")
    add(document, "kml:name", context.catalog().settings.service.title)
    style = add(document, "kml:Style", id="feature")
    add(style, "kml:LineStyle/kml:color", "ff783f0d")
    add(style, "kml:PolyStyle/kml:color", "30a85f1b")
    for layer, features in found.items():
        add(folder := add(document, "kml:Folder"), "kml:name", layer)
        for _, values, feature in _each({layer: features}):
            mark = add(folder, "kml:Placemark")
            # Viewers read the name and the description as HTML.
            add(
                mark,
                "kml:name",
                str(values.get("title") or values.get("name") or "").replace("<", "‹").replace(">", "›"),
            )
            if feature.record:
                add(mark, "kml:description", Markup('<a href="{url}">{title}</a>').format(**values))
            add(mark, "kml:styleUrl", "#feature")
            data = add(mark, "kml:ExtendedData")
            for key, value in values.items():
                shown = value if value is None or (key == "url" and feature.record) else escape(as_text(value))
                add(add(data, "kml:Data", name=escape(key)), "kml:value", shown)
            _add_geometry(mark, feature.geometry, "kml")
    return xml_response(root, media_type)


def _add_geometry(parent: Element, geometry: Geometry, prefix: str) -> None:
    """KML took its geometry from GML 2, but has one kind of collection and no members."""

    def add_path(holder: Element, name: str, path: Geometry) -> None:
        points = " ".join(f"{x},{y}" for x, y in shapely.get_coordinates(path).tolist())
        add(holder, f"{prefix}:{name}/{prefix}:coordinates", points)

    kind = geometry.geom_type
    if kind == "Polygon":
        polygon = add(parent, f"{prefix}:Polygon")
        for number, ring in enumerate(shapely.get_rings(geometry)):
            add_path(add(polygon, f"{prefix}:{'inner' if number else 'outer'}BoundaryIs"), "LinearRing", ring)
    elif kind in ("Point", "LineString"):
        add_path(parent, kind, geometry)
    else:
        member = kind.removeprefix("Multi") if prefix == "gml" and kind.startswith("Multi") else "Geometry"
        collection = add(parent, f"{prefix}:Multi{member}")
        for part in geometry.geoms:
            holder = add(collection, f"gml:{member[0].lower()}{member[1:]}Member") if prefix == "gml" else collection
            _add_geometry(holder, part, prefix)


_Writers = dict[str, Callable[[Found, str], Response]]
_GML: _Writers = dict.fromkeys(("application/vnd.ogc.gml", "application/gml+xml"), _as_gml)
INFO_FORMATS: _Writers = {
    "text/html": _as_html,
    "application/json": _as_json,
    "application/geo+json": _as_json,
    **_GML,
    "text/plain": _as_text,
}
MAP_FORMATS: _Writers = {"application/vnd.google-earth.kml+xml": _as_kml, **_GML}
