import pytest

from pygeoportal.errors import DocumentError, NoRecordError
from pygeoportal.formats.reader import Reader
from pygeoportal.settings import Settings
from stac_support import collection, encoded, item
from support import SHARED, ms, need, read, warnings_of

FOLDER = SHARED / "formats" / "stac"
READER = Reader(Settings())


def records(name):
    need(FOLDER.is_dir(), "the STAC files (beside PYGEOPORTAL_CORPUS)")
    document = READER.parse((FOLDER / name).read_bytes(), str(name), FOLDER / name)
    parts = document.format[1].split(document.document)
    return [read(part.content) for part in parts] if parts else [READER.record(document)]


def spans(record):
    return [(one.lower, one.upper) for one in record.period.intervals]


def parts_of(folder, name, **files):
    for stem, value in files.items():
        (folder / f"{stem}.json").write_bytes(value if isinstance(value, bytes) else encoded(value))
    path = folder / f"{name}.json"
    return dict(READER.parts(path.read_bytes(), str(path), path))


def test_every_real_file_loads_and_a_tree_in_a_folder_does_not_clash(run, catalog):
    need(FOLDER.is_dir(), "the STAC files (beside PYGEOPORTAL_CORPUS)")
    status, printed = run("load", FOLDER)
    assert status == 0, printed
    assert "clash" not in printed.replace("0 clash", "")
    assert {record.format for path in FOLDER.rglob("*json") for record in records(path)} == {"stac"}


def test_an_item_is_metadata_and_no_vector_layer():
    [record] = records("stac-odc-01.json")
    assert (record.format, record.is_item, record.parent_id) == ("stac", True, "landsat-c2l2-sr")


def test_a_page_of_a_search_gives_its_own_items():
    assert len({record.id for record in records("stac-client-05.json")}) == 10


def test_a_bare_array_with_heights_and_ranges():
    first, *others = records("stac-pc-01.json")
    assert len(others) == 3
    assert first.footprint.envelope() == pytest.approx((-112.483, 38.128, -112.482, 38.132), abs=6e-4)
    assert spans(first) == [(ms("2020-01-01"), ms("2020-12-31"))]


def test_half_a_cell_of_overhang_does_not_cross_the_dateline():
    assert records("stac-pc-02.json")[0].footprint.envelope().west == -180


def test_times_without_a_zone_are_in_utc_whatever_is_configured():
    [record] = records("stac-rustac-01.json")
    assert spans(read((FOLDER / "stac-rustac-01.json").read_bytes(), timezone="Asia/Tokyo")) == spans(record) != []


def test_pages_of_collections_give_the_parts_of_each_extent():
    found = records("stac-rustac-03.json") + records("stac-rustac-04.json")
    [turkey] = [record for record in found if "turkey" in record.id]
    assert (len(found), len(turkey.footprint.boxes)) == (20, 76)
    assert turkey.footprint.envelope() == pytest.approx((35.303, 35.875, 40.31, 38.473), abs=1e-3)


def test_a_first_box_that_does_not_hold_the_others_is_kept():
    assert len(records("stac-pystac-01.json")[0].footprint.boxes) == 3


def test_null_ends_are_no_time_or_ongoing():
    assert spans(records("stac-client-02.json")[0]) == []
    assert spans(records("stac-odc-05.json")[0]) == [(ms("2015-06-27T10:25:31.456Z"), None)]


@pytest.mark.parametrize("name", ["stac-client-01.json", "stac-client-04.json"])
def test_a_landing_page_without_a_type_is_a_service(name):
    [record] = records(name)
    assert (record.type, record.service.type) == ("service", "STAC API")


def test_equal_ends_are_one_instant():
    assert spans(records("stac-linz-01.json")[0]) == [(ms("1975-09-26T12:00:00Z"),) * 2]


def test_another_moon_is_no_place_on_earth():
    [record] = records("stac-usgs-01.json")
    assert not record.footprint
    assert "europa" in warnings_of(record)


def test_the_root_of_a_static_catalogue_gives_the_whole_tree():
    assert [record.is_item for record in records("static-planet/collection.json")] == [False] * 3 + [True] * 5


def test_a_tree_survives_cycles_and_bad_files_and_leaves_addresses_alone(tmp_path):
    links = ["./inner.json", "broken.json", "other.json", "gone.json", "https://stac.example/far.json"]
    parts = parts_of(
        tmp_path,
        "catalog",
        catalog=collection("top", [("child", href) for href in links]),
        inner=collection("inner", [("child", "catalog.json"), ("child", "inner.json"), ("item", "a%20b.json")]),
        broken=b"{",
        other={"name": "package"},
        **{"a b": item("a")},
    )
    assert [label for label, part in parts.items() if not isinstance(part, DocumentError)] == ["", "inner", "a"]
    assert [label for label, part in parts.items() if isinstance(part, DocumentError)] == ["broken.json", "other.json"]
    assert [notice.message for notice in parts[""].warnings] == [
        'linked files were not found, and so not loaded: "gone.json"'
    ]
    assert parts["a"].digests == parts_of(tmp_path, "a b")[""].digests


def test_one_bad_member_does_not_lose_the_others():
    parts = READER.parts(encoded({"type": "FeatureCollection", "features": [item("a"), 7, item("b")]}), "page.json")
    assert [(label, isinstance(part, DocumentError)) for label, part in parts] == [
        ("a", False),
        ("2", True),
        ("b", False),
    ]


@pytest.mark.parametrize(
    "value", [{"stac_version": "1.0.0", "name": "a tool"}, {"stac_version": "1.0.0", "collections": []}]
)
def test_settings_and_empty_lists_hold_no_record(value):
    with pytest.raises(NoRecordError):
        READER.parts(encoded(value), "file.json")


def test_a_collection_fills_the_record():
    value = collection(
        links=[("self", "s3://bucket/scenes/collection.json"), ("derived_from", "https://stac.example/raw")],
        description="See [the **guide**](https://stac.example/guide).",
        providers=[{"name": "Agency", "roles": ["producer", "host"]}],
        summaries={
            "platform": ["sat-1"],
            "gsd": [10],
            "eo:bands": [{"name": "B4", "common_name": "red"}],
            "proj:epsg": [3857],
        },
        assets={"all": {"href": "../all.parquet", "type": "application/x-parquet", "file:size": 12}},
        **{"sci:doi": "10.5555/scenes"},
    )
    record = read(encoded(value))
    assert record.abstract == "See the guide (https://stac.example/guide)."
    assert (record.doi, record.licence.spdx, record.authors) == ("10.5555/scenes", "CC-BY-4.0", ["Agency"])
    assert (record.links[0].url, record.links[0].role, record.links[0].size) == (
        "s3://bucket/all.parquet",
        "download",
        12,
    )
    assert (record.keywords, record.attribute_names, record.data_formats) == (["sat-1"], ["B4"], ["Parquet"])
    assert (record.resolutions[0].distance, record.reference_systems[0].value) == (10, "EPSG:3857")
    assert record.related[0].kind == "IsDerivedFrom"


def test_bad_values_are_quoted_and_the_box_stands_in_for_a_bad_geometry():
    value = item(datetime="soon", **{"eo:cloud_cover": "much"}) | {
        "geometry": {"type": "Polygon", "coordinates": [[1]]}
    }
    record = read(encoded(value))
    assert record.footprint.envelope() == (20, 20, 21, 21)
    assert all(word in warnings_of(record) for word in ("soon", "much", "Polygon"))


def test_an_asset_with_no_whole_address_is_warned_of():
    assert "./red.tif" in warnings_of(read(encoded(item() | {"assets": {"red": {"href": "./red.tif"}}})))
