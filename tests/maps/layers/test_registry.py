"""Data sets as layers, and the operator's own layers and styles."""

import json
import shutil

import fiona
import numpy as np
import pytest
import rasterio
from pyproj import Transformer
from rasterio.transform import from_bounds

from pygeoportal.catalog import Catalog
from pygeoportal.errors import ConfigurationError
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from support import iso, map_parameters, painted, picture, store

RED = '<Map><Style name="{}"><Rule>{}<PolygonSymbolizer fill="red"/></Rule></Style></Map>'


def write_lakes(path, code=32633):
    path.parent.mkdir(exist_ok=True)
    move = Transformer.from_crs(4326, code, always_xy=True).transform
    ring = [move(*point) for point in [(12, 50), (18, 50), (12, 56), (12, 50)]]
    with fiona.open(
        path, "w", schema={"geometry": "Polygon", "properties": {"name": "str"}}, crs=f"EPSG:{code}", encoding="utf-8"
    ) as layer:
        layer.write(
            fiona.Feature.from_dict(
                geometry={"type": "Polygon", "coordinates": [ring]}, properties={"name": "Śniardwy"}
            )
        )
    return path


def get_map(client, layer, **more):
    return client.get(
        "/wms", query_string=map_parameters(LAYERS=layer, **{"BBOX": "10,48,20,58", "WIDTH": 100, "HEIGHT": 100} | more)
    )


def records(client):
    return client.get("/ogcapi/collections/records/items").json["features"]


@pytest.mark.parametrize("name", ["big_lakes.gpkg", "big_lakes.shp", "big_lakes.geojson", "big_lakes.shp.zip"])
def test_loaded_data_become_a_record_and_a_layer_until_they_are_made_private(run, client, tmp_path, name):
    path = write_lakes(tmp_path / "in" / name.removesuffix(".zip"))
    source = shutil.make_archive(tmp_path / "lakes", "zip", path.parent) if name.endswith(".zip") else path.parent
    status, printed = run("load", source)
    assert (status, "skipped" in printed) == (0, False)
    assert "1 unchanged" in run("load", source)[1]
    (record,) = records(client)
    assert record["properties"]["title"] == "big lakes" and record["bbox"] == pytest.approx([12, 50, 18, 56])
    assert "EPSG:32633" in record["properties"]["description"] and "name" in record["properties"]["description"]
    (layer,) = [link["title"] for link in record["links"] if link["type"] == "OGC:WMS"]
    assert f"<Name>{layer}</Name>" in client.get("/wms?request=GetCapabilities").text
    image = picture(get_map(client, layer).data)
    assert (painted(image, 30, 70), painted(image, 70, 30)) == (True, False)
    assert "name = Śniardwy" in get_map(client, layer, REQUEST="GetFeatureInfo", QUERY_LAYERS=layer, I=30, J=70).text
    run("access", record["id"], "--private")
    assert (
        b"LayerNotDefined" in get_map(client, layer).data
        and layer not in client.get("/wms?request=GetCapabilities").text
    )


def test_points_on_both_sides_of_the_dateline_give_a_short_box(run, tmp_path):
    (path := tmp_path / "fiji.json").write_text(
        json.dumps({"type": "MultiPoint", "coordinates": [[178, -18], [-179, -16]]}), "utf-16"
    )
    shown = json.loads(run("inspect", path)[1])
    assert (shown["title"], shown["boxes"]) == ("fiji", [[178, -18, -179, -16]])


@pytest.mark.parametrize(("lost", "said"), [(".prj", "no CRS is named"), (".shx", ".shx")])
def test_an_incomplete_shapefile_is_refused_with_the_cause(run, tmp_path, lost, said):
    path = write_lakes(tmp_path / "lakes.shp")
    path.with_suffix(lost).unlink()
    status, printed = run("load", path)
    assert (status, said in printed) == (1, True)


def test_the_operator_adds_styles_and_vector_and_raster_layers(data, tmp_path):
    (tmp_path / "styles" / "bounds").mkdir(parents=True)
    (tmp_path / "styles" / "bounds" / "default.xml").write_text(RED.format("cover", ""))
    (tmp_path / "lakes.xml").write_text(RED.format("area", "<Filter>[name] = 'Śniardwy'</Filter>"))
    with rasterio.open(
        tmp_path / "heights.tif",
        "w",
        width=2,
        height=2,
        count=1,
        dtype="float32",
        crs="EPSG:4326",
        nodata=-1,
        transform=from_bounds(12, 50, 18, 56, 2, 2),
    ) as raster:
        raster.write(np.array([[[900, -1], [100, 100]]], "float32"))
    layers = [
        {"name": "lakes", "path": write_lakes(tmp_path / "lakes.gpkg"), "style": tmp_path / "lakes.xml"},
        {"name": "heights", "path": tmp_path / "heights.tif"},
    ]
    catalog = Catalog(data, Settings(spatial={"styles": [tmp_path / "styles"], "layers": layers}))
    store(catalog, iso("a", boxes=[(12, 50, 18, 56)]))
    client = create_app(catalog).test_client()
    assert [picture(get_map(client, layer).data).getpixel((30, 70)) for layer in ("data_bounds", "lakes")] == [
        (255, 0, 0, 255)
    ] * 2
    for box in ("10,48,20,58", "370,48,380,58"):
        image = picture(get_map(client, "heights", BBOX=box).data)
        assert [image.getpixel(at)[::3] for at in [(22, 22), (22, 78)]] == [(255, 255), (0, 255)]
        assert not painted(image, 75, 25) and not painted(image, 5, 5)


@pytest.mark.parametrize(
    "spatial",
    [
        {"layers": [{"name": "x", "path": "absent.tif"}]},
        {"layers": [{"name": "x", "path": "absent.shp"}]},
        {"styles": ["absent"]},
    ],
)
def test_a_bad_layer_or_style_stops_the_start(data, spatial):
    with pytest.raises(ConfigurationError, match=r"spatial\."):
        create_app(Catalog(data, Settings(spatial=spatial)))


@pytest.mark.parametrize(
    "geometry",
    [
        '{"type": "Point", "coordinates": [NaN, 1]}',
        '{"type": "Polygon", "coordinates": [[[1, 1]]]}',
        '{"type": "Blob", "coordinates": 1}',
        "null",
        "7",
    ],
)
def test_broken_geojson_is_refused_with_a_cause(run, tmp_path, geometry):
    (path := tmp_path / "a.geojson").write_text(f'{{"type": "Feature", "geometry": {geometry}}}')
    status, printed = run("load", path)
    assert status == 1 and "the data " in printed


def test_odd_names_values_and_shapes_in_geojson_can_be_drawn_and_queried(run, client, tmp_path):
    collection = '{"type": "GeometryCollection", "geometries": [{"type": "MultiPoint", "coordinates": [[15, 53, 9]]}, {"type": "Polygon", "coordinates": [[[12, 50], [18, 56], [18, 50], [12, 56], [12, 50]]]}]}'
    (path := tmp_path / "a.geojson").write_text(
        rf'{{"type": "Feature", "name": "\ud800\u0000x", "properties": {{"1 <a>": {10**30}, "": ["\ud800"]}}, "geometry": {collection}}}'
    )
    assert run("load", path)[0] == 0
    layer = records(client)[0]["links"][-1]["title"]
    assert painted(picture(get_map(client, layer, BBOX="13,48,23,58").data), 45, 50)
    for form in ("text/html", "application/json", "application/vnd.ogc.gml", "text/plain"):
        assert (
            str(10**30)
            in get_map(client, layer, REQUEST="GetFeatureInfo", QUERY_LAYERS=layer, I=50, J=50, INFO_FORMAT=form).text
        )
