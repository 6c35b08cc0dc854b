import json

import pytest

from pygeoportal.errors import NoRecordError
from pygeoportal.formats.format import Document
from pygeoportal_plugins.formats.arcgis_rest.reader import ArcGisRest
from support import SHARED, ms, need, read, store, titles, warnings_of


def saved(number):
    path = SHARED / f"formats/capabilities/cap-rest-{number:02}.json"
    need(path.exists(), "the folder of real descriptions")
    return path.read_bytes()


def layer(sides=(1, 2, 3, 4), reference=None, **more):
    extent = dict(zip(("xmin", "ymin", "xmax", "ymax"), sides, strict=True), spatialReference=reference)
    fields = {"currentVersion": 11, "id": 0, "name": "Rivers", "type": "Feature Layer", "extent": extent}
    return json.dumps(fields | more).encode()


@pytest.mark.parametrize(
    ("number", "box"),
    [(1, (150.01, -34.34, 151.34, -33.00)), (3, (-180, -90, 180, 90)), (8, (-122.89, 45.42, -122.74, 45.52))],
)
def test_real_extents_come_out_in_degrees(number, box):
    record = read(saved(number))
    assert record.format == "arcgis-rest"
    assert record.footprint.envelope() == pytest.approx(box, abs=0.006)


def test_times_are_milliseconds():
    (interval,) = read(saved(8)).period.intervals
    assert (interval.lower, interval.upper) == (ms("1998-01-03"), ms("1998-01-25"))


def test_an_extent_far_wider_than_its_state_plane_is_no_box():
    record = read(saved(9))
    assert not record.footprint
    assert "far too wide" in warnings_of(record)


@pytest.mark.parametrize(("number", "count"), list(enumerate([1, 1, 1, 75, 3, 5, 5, 4, 2], 1)))
def test_a_saved_service_loads_with_its_layers(catalog, client, number, count):
    store(catalog, saved(number))
    assert len(found := titles(client)) == count
    assert all(found.values())


def test_a_directory_is_no_record():
    with pytest.raises(NoRecordError, match="only names services"):
        read(saved(10))


def test_a_system_is_read_from_wkt_alone():
    reference = json.loads(saved(9))["spatialReference"]
    box = read(layer((1_100_000, 1_810_000, 1_205_000, 1_950_000), reference)).footprint.envelope()
    assert box == pytest.approx((-87.9, 41.63, -87.52, 42.02), abs=0.02)


def test_a_code_may_be_written_with_a_point():
    assert read(layer(reference={"wkid": 4326.0})).footprint.envelope() == (1, 2, 3, 4)


def test_a_world_that_reaches_past_the_dateline_stays_the_world():
    box = read(layer((-20037700, -30241100, 20037700, 30241100), {"wkid": 102100})).footprint.envelope()
    assert box == pytest.approx((-180, -89, 180, 89), abs=0.01)


@pytest.mark.parametrize(
    ("sides", "reference", "warning"),
    [
        ((1, 2, 3, 4), {"wkid": 999999}, '"999999" is unknown'),
        ((1, 2, 3, 4), {"wkt": "PROJCS["}, "is unknown"),
        ((1, "x", 3, 4), {"wkid": 4326}, "a side is no number"),
        ((5e5, 4e6, 6e5, 5e6), None, "names no reference system"),
        (("NaN",) * 4, {"wkid": 4326}, "no footprint"),
    ],
)
def test_an_unusable_extent_is_left_out_with_its_cause(sides, reference, warning):
    record = read(layer(sides, reference))
    assert not record.footprint
    assert warning in warnings_of(record)


def test_live_data_go_on_until_now():
    (interval,) = read(layer(timeInfo={"timeExtent": [0, 5000], "hasLiveData": True})).period.intervals
    assert (interval.lower, interval.upper) == (0, None)


@pytest.mark.parametrize(
    "value",
    [
        {"layers": []},
        {"version": 8, "layers": [{"id": "roads", "type": "line"}]},
        {"id": 1, "name": "Prices", "type": "Table"},
        {"currentVersion": "1.2", "name": "an-app", "tables": []},
        {"services": [], "folders": []},
        {"error": {"code": 499}},
        {"geometryType": "esriGeometryPoint", "fields": [], "features": []},
    ],
)
def test_other_json_is_not_accepted(value):
    assert not ArcGisRest().accepts(Document(b"", data=value, syntax="json"))
