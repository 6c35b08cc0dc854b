"""The features of a layer of data that a request asks for, as GeoJSON."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from flask import request

from pygeoportal import limits
from pygeoportal.errors import NotFoundError, RequestError, located, quoted
from pygeoportal.maps.layers.vector_data import COMPARISONS, VectorData
from pygeoportal.maps.layers.vectors import VectorLayer
from pygeoportal.maps.shapes import Integers
from pygeoportal.model.place.crs import find_crs
from pygeoportal.query.fields import FOOTPRINT, Kind
from pygeoportal.query.parsers.cql2 import Cql2Parser
from pygeoportal.query.places import Axes
from pygeoportal.query.tree import InBox, Query, Sort, all_of, any_of
from pygeoportal.web import heavy
from pygeoportal.web.protocols.ogcapi import arguments, parameters, systems

# So many vertices are as much work as a record.
_VERTICES = 200


def matches(layer: VectorLayer) -> Integers:
    """The positions of the features that pass every test, in the order asked for."""
    data = layer.data()
    parameters.check_filter_options()
    found = np.flatnonzero(data.passing(all_of(_tests(data))))
    for text in filter(str.strip, request.args.getlist("bbox")):
        found = _in_projected_box(data, found, text)
    return data.in_order(found, _sort_order(data))


def position_of(layer: VectorLayer, identifier: str) -> int:
    if not (re.fullmatch(r"[1-9][0-9]{0,17}", identifier) and int(identifier) <= len(layer.data().rows)):
        raise NotFoundError(f"there is no feature {quoted(identifier)}")
    return int(identifier) - 1


def features(layer: VectorLayer, positions: Integers) -> Iterator[dict[str, Any]]:
    """Each has every column, since clients take their fields from the first few. Many wait for a turn."""
    arguments.check_profile(None)
    data, crs = layer.data(), systems.asked(layer.systems)
    columns = {name: data.columns[name] for name in _properties(data)}
    has_geometry = arguments.choice("skipGeometry", ("false", "true")) == "false"
    shapes = data.geography.geometries[positions]
    heavy.admit_records(len(shapes) + has_geometry * int(shapely.get_num_coordinates(shapes).sum()) // _VERTICES)
    geometries = systems.geojson(shapely.orient_polygons(shapes), crs) if has_geometry else [None] * len(shapes)
    return (
        {
            "type": "Feature",
            "id": position + 1,
            "geometry": geometry,
            "properties": {name: column.value(position) for name, column in columns.items()},
        }
        for position, geometry in zip(positions.tolist(), geometries, strict=True)
    )


def _tests(data: VectorData) -> Iterator[Query]:
    parser = Cql2Parser(COMPARISONS, Axes(True), arguments.single("filter-crs", "CRS:84"), data.field)
    yield from parameters.filters(parser)
    for name, given in request.args.lists():
        if name not in parameters.NO_TESTS:
            with located(name):
                yield from (_test(name, text, data) for text in given if text.strip())


def _test(name: str, text: str, data: VectorData) -> Query:
    if name == "bbox":
        return InBox(parameters.box(text))
    if name != "datetime":
        return COMPARISONS.compare(data.field(name), "=", text)
    COMPARISONS.interval(text)
    dates = (column.field for column in data.columns.values() if column.field.kind is Kind.DATE)
    return any_of(COMPARISONS.temporal(field, "intersects", text.split("/")) for field in dates)


def _in_projected_box(data: VectorData, found: Integers, text: str) -> Integers:
    """The box in degrees around a projected one holds more than that does."""
    crs = find_crs(arguments.single("bbox-crs", "CRS:84"))
    if crs.geographic or crs.code == 3857:
        return found
    numbers = list(map(float, text.split(",")))
    corners = shapely.MultiPoint([numbers[:2], numbers[len(numbers) // 2 :][:2]])
    shapes = shapely.transform(data.geography.geometries[found], lambda points: systems.moved(points, crs))
    usable = np.isfinite(shapely.bounds(shapes)).all(axis=1)
    inside: Integers = found[usable][shapely.intersects(corners.envelope, shapes[usable])]
    return inside


def _names(parameter: str, data: VectorData) -> list[str]:
    """A name with a comma in it is given alone."""
    texts = request.args.getlist(parameter)
    lists = ([text] if text.strip().lstrip("+-") in data.columns else text.split(",") for text in texts)
    return [name.strip() for names in lists for name in names if name.strip()]


def _properties(data: VectorData) -> list[str]:
    with located("properties"):
        fields = list(map(data.field, _names("properties", data)))
    wanted = {field.name for field in fields if field is not FOOTPRINT}
    return [name for name in data.attributes if name in wanted or not fields]


def _sort_order(data: VectorData) -> list[Sort]:
    with located("sortby"):
        keys = _names("sortby", data)
        order = [Sort(data.field(key[1:] if key[0] in "+-" else key), key[0] == "-") for key in keys]
        if any(key.field is FOOTPRINT for key in order):
            raise RequestError("the geometry cannot be sorted by")
        if len(order) > limits.SORT_KEYS:
            raise RequestError(f"there are more than the limit of {limits.SORT_KEYS} sort keys")
    return order
