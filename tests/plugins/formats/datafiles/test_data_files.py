"""Records and map layers from netCDF, GeoTIFF, GeoParquet and tables with coordinates."""

import json
import os
import sys

import netCDF4
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import shapely
from rasterio.io import MemoryFile
from rasterio.transform import Affine

from pygeoportal import limits
from pygeoportal.errors import DocumentError, NoRecordError
from pygeoportal.formats.geodata import layer_name
from pygeoportal.model.access import ANONYMOUS
from pygeoportal.search.related import having
from pygeoportal_plugins.formats.datafiles import table
from support import SHARED, map_parameters, ms, need, painted, picture, read, store, warnings_of

FOLDER = SHARED / "formats" / "data"
POINTS = b"name,lat,lon,date\nA,50.5,10.5,2020-03-01\nB,52.5,12.5,2019-01-15\n"


def sample(name):
    need(FOLDER.is_dir(), "the sample data files")
    return read((FOLDER / name).read_bytes())


def box(record):
    return tuple(record.footprint.envelope())


def ends(record):
    return [(one.lower, one.upper) for one in record.period.intervals]


def tiff(crs="EPSG:4326", transform=(1, 0, 10, 0, -1, 54), overviews="", **tags):
    layout = {"driver": "GTiff", "width": 4, "height": 4, "count": 1, "dtype": "uint8"}
    with MemoryFile() as file:
        with file.open(crs=crs, transform=Affine(*transform), **layout) as target:
            target.write(np.arange(16, dtype="uint8").reshape(1, 4, 4))
            target.update_tags(**tags)
            if overviews:
                target.update_tags(ns="OVERVIEWS", OVERVIEW_FILE=overviews)
        return file.read()


def netcdf(lon=(10.5, 11.5, 12.5), time=("days since 2000-01-01", "standard", [0, 59]), **attributes):
    dataset = netCDF4.Dataset("made.nc", "w", memory=0, format="NETCDF3_CLASSIC")
    dataset.setncatts(attributes)
    for name, units, values in (
        ("lon", "degrees_east", lon),
        ("lat", "degrees_north", (50.5, 51.5)),
        ("time", time[0], time[2]),
    ):
        dataset.createDimension(name, len(values))
        variable = dataset.createVariable(name, "f8", (name,))
        variable[:], variable.units = values, units
    dataset["time"].calendar = time[1]
    heat = dataset.createVariable("tas", "f4", ("time", "lat", "lon"))
    heat[:], heat.units, heat.standard_name = 1, "K", "air_temperature"
    return bytes(dataset.close())


def parquet(points=((10.5, 50.5), (12.5, 52.5)), is_spatial=True, **about):
    geo = {"primary_column": "geometry", "columns": {"geometry": {"encoding": "WKB", **about}}}
    rows = pa.table({"name": ["A", "B"], "geometry": shapely.to_wkb(shapely.points(points))})
    pq.write_table(
        rows.replace_schema_metadata({"geo": json.dumps(geo)} if is_spatial else {}), sink := pa.BufferOutputStream()
    )
    return sink.getvalue().to_pybytes()


MADE = {"a.csv": lambda: POINTS, "a.tif": tiff, "a.nc": netcdf, "a.parquet": parquet}


def only_entry(catalog):
    [entry] = catalog.view(ANONYMOUS).every(having("metadataFormat", "datafile"))
    return entry


def test_every_sample_loads_and_all_but_two_have_a_place():
    need(FOLDER.is_dir(), "the sample data files")
    placeless = {path.name for path in FOLDER.iterdir() if not sample(path.name).footprint}
    assert placeless == {"riotiler-cog_hirise_mars.tif", "pygeoapi-norwegian_urban_areas.csv"}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("stars-reduced.nc", (-180, -89, 180, 89)),
        ("stars-lcc_km.nc", (-109.713, 35.623, -101.844, 41.354)),
        ("metno-air_temperature_gullingen_skisenter-parent.nc", (6.470, 59.413, 6.470, 59.413)),
        ("riotiler-cog_dateline.tif", (177.999, 50.582, -178.514, 52.774)),
        ("riotiler-inverted_lat.tif", (-180, -90, 180, 90)),
        ("stars-geomatrix.tif", (-104.8474, 10.1193, -104.8462, 10.1205)),
        ("pygeoapi-nyc_subset_overture.parquet", (-73.999, 40.981, -73.980, 41.000)),
        ("gnui-eaux-baignades.csv", (1.1785, 42.978, 7.5236, 50.145)),
    ],
)
def test_odd_samples_lie_where_they_should(name, expected):
    assert box(sample(name)) == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize(
    ("name", "start", "end"),
    [
        ("stars-bcsd_obs_1999.nc", "1999-01-31", "1999-12-31"),
        ("stars-test_stageiv_xyt_borked.nc", "2018-09-14T05:00:00", "2018-09-14T05:00:00"),
        ("metno-air_temperature_gullingen_skisenter-parent.nc", "2018-02-06T12:00:00", None),
    ],
)
def test_the_time_axis_wins_over_the_attributes_of_an_archive(name, start, end):
    assert ends(sample(name)) == [(ms(start), end and ms(end))]


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("riotiler-cog_hirise_mars.tif", "no place on Earth"),
        ("pygeoapi-norwegian_urban_areas.csv", "no reference system is named"),
        ("gnui-eaux-baignades.csv", "no place, in 11 rows"),
    ],
)
def test_what_has_no_place_is_warned_of(name, warning):
    assert warning in warnings_of(sample(name))


def test_discovery_attributes_fill_the_record():
    record = read(
        netcdf(
            id="heat.1", title="Heat", summary="Warm air.", license="https://spdx.org/licenses/CC-BY-4.0 (CC-BY-4.0)",
            keywords="G:Air > Heat, plain", keywords_vocabulary="G:Gazette:https://example.org/g", doi="10.1234/abc",
            creator_name="Ann Lee, Bo Wu", creator_email="a@example.org, b@example.org", publisher_name="Press, Inc.",
        )
    )  # fmt: skip
    assert (record.id, record.title, record.abstract, record.doi) == ("heat.1", "Heat", "Warm air.", "10.1234/abc")
    assert (record.authors, record.names("publisher")) == (["Ann Lee", "Bo Wu"], ["Press, Inc."])
    assert [(one.text, one.thesaurus) for one in record.keyword_details] == [("Air > Heat", "Gazette")]
    assert [(one.name, one.unit) for one in record.attributes] == [("tas", "K")]
    assert "air temperature" in record.keywords and record.licence


@pytest.mark.parametrize(
    ("time", "end"),
    [
        (("days since 2001-01-01", "360_day", [0, 59]), "2001-02-28"),
        (("months since 2001-01-01", "standard", [0, 14]), "2002-03-01"),
        (("Hours since 2001-1-1 00:00:00", "noleap", [48, 0]), "2001-01-03"),
    ],
)
def test_times_are_read_in_their_calendar(time, end):
    assert ends(read(netcdf(time=time))) == [(ms("2001-01-01"), ms(end))]


def test_unreadable_times_leave_the_period_to_the_attributes():
    record = read(
        netcdf(time=("ages since ever", "standard", [1]), time_coverage_start="2001", time_coverage_end="2002")
    )
    assert ends(record)[0][0] == ms("2001-01-01") and "ages since ever" in warnings_of(record)


@pytest.mark.parametrize(("lon", "sides"), [((170, 180, 190), (170, -170)), ((350, 0, 10), (-10, 10))])
def test_longitudes_past_180_come_round(lon, sides):
    assert box(read(netcdf(lon)))[::2] == sides


def test_the_tags_of_a_tiff_are_read():
    record = read(tiff(TIFFTAG_DOCUMENTNAME="Heights", TIFFTAG_DATETIME="2020:03:01 10:00:00"))
    assert (record.title, record.date("created").iso, box(record)) == ("Heights", "2020-03-01", (10, 50, 14, 54))


@pytest.mark.parametrize(
    "text",
    [
        "name;Latitude;Longitude\nA;50,5;10,5\nB;52,5;12,5\n",
        "Wells of 2020\n\nname\tdecimalLongitude\tdecimalLatitude\nA\t10.5\t50.5\n\nB\t12.5\t52.5\n",
        'name,geom\nA,"LINESTRING (10.5 50.5, 12.5 52.5)"\n',
        "name,X,Y\nA,10.5000,50.5000\nB,12.5000,52.5000\n",
        "name,lat,lon\nA,50.5,10.5\nB,-999,-999\nC,,\nD,north,3\nE,52.5,12.5\n",
        "name,easting,northing,EPSG\nA,1168854.65,6533321.57,3857\nB,12.5,52.5,4326.0\n",
    ],
)
def test_tables_are_read_as_people_save_them(text):
    assert box(read(text.encode())) == pytest.approx((10.5, 50.5, 12.5, 52.5), abs=1e-4)


def test_the_dates_of_a_table_are_its_period():
    assert ends(read(POINTS))[0][0] == ms("2019-01-15")


@pytest.mark.filterwarnings("ignore:.*identity matrix")
@pytest.mark.parametrize(
    "make",
    [
        lambda: b"name,size\nA,1\n",
        lambda: b"step,x,y\n1,1,2\n2,3,4\n",
        lambda: b"name,long description,lat\nA,words,words\n",
        lambda: b'{"tool": "FeatureFlags", "coordinates": [1, 2]}',
        lambda: b'{"type": "Feature", "name": "dark mode"}',
        lambda: b'{"features": [{"name": "Feature one"}]}',
        lambda: parquet(is_spatial=False),
        lambda: tiff(None, (1, 0, 0, 0, 1, 0)),
    ],
)
def test_files_with_nothing_spatial_hold_no_record(make):
    with pytest.raises(NoRecordError):
        read(make())


def test_parquet_whose_system_is_unknown_has_no_place():
    assert not read(parquet(crs=None)).footprint


@pytest.mark.parametrize("make", [tiff, netcdf, parquet])
def test_a_damaged_file_is_refused_as_such(make):
    with pytest.raises(DocumentError, match="damaged"):
        read(make()[:4] + b"\xff" * 40)


@pytest.mark.parametrize(("library", "make"), [("netCDF4", netcdf), ("pyarrow", parquet)])
def test_a_missing_library_is_named_with_the_command_that_installs_it(library, make, monkeypatch):
    content = make()
    monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(DocumentError, match=rf"needs {library}.*pip install 'pygeoportal\[data\]'"):
        read(content)


@pytest.mark.parametrize("name", MADE)
def test_stored_data_are_drawn_and_served(name, catalog, client):
    store(catalog, content := MADE[name]())
    entry = only_entry(catalog)
    wanted = map_parameters(LAYERS=layer_name(entry), BBOX="0,40,20,60", WIDTH=200, HEIGHT=200)
    image = picture(client.get("/wms", query_string=wanted).data)
    assert painted(image, 105, 95) and not painted(image, 50, 50)
    answer = client.get(f"/records/{entry.id}?f=xml")
    assert answer.data == content and name[1:] in answer.headers["Content-Disposition"]
    assert "The data" in client.get(f"/records/{entry.id}?f=html").text


@pytest.mark.parametrize("make", [lambda: tiff(transform=(5, 0, 170, 0, -1, 53)), lambda: netcdf((172, 180, 188))])
def test_a_raster_is_drawn_on_both_sides_of_the_dateline(make, catalog, client):
    store(catalog, make())
    image = picture(client.get("/wms", query_string=map_parameters(LAYERS=layer_name(only_entry(catalog)))).data)
    assert [painted(image, x, 39) for x in (5, 180, 355)] == [True, False, True]


def test_data_with_no_place_have_no_layer(catalog, client):
    store(catalog, b"name,easting,northing\nA,262210,6649335\n")
    assert not layer_name(only_entry(catalog))
    assert "CSV data" not in client.get("/wms?service=WMS&request=GetCapabilities").text


def test_a_file_that_a_tiff_names_is_not_opened(catalog, client, tmp_path):
    (other := tmp_path / "other.tif").write_bytes(tiff())
    os.utime(other, (0, 0))
    store(catalog, tiff(overviews=str(other)))
    picture(client.get("/wms", query_string=map_parameters(LAYERS=layer_name(only_entry(catalog)))).data)
    assert other.stat().st_atime == 0


@pytest.mark.parametrize("name", MADE)
def test_a_large_file_is_described_and_left_where_it_is(name, run, catalog, client, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "STORED_DATA_BYTES", 10)
    (path := tmp_path / name).write_bytes(MADE[name]())
    assert "1 added" in run("load", path)[1]
    entry = only_entry(catalog)
    stored = client.get(f"/records/{entry.id}?f=xml").data
    assert json.loads(stored) and str(tmp_path).encode() not in stored and not layer_name(entry)
    assert "The data" not in client.get(f"/records/{entry.id}?f=html").text
    expected = box(read(path.read_bytes()))
    path.unlink()
    again = catalog.reader.read(stored, str(path))
    assert (again.title, box(again), box(entry.record)) == ("a", expected, expected)


def test_a_large_table_is_read_in_pieces_that_part_no_row(tmp_path, monkeypatch):
    monkeypatch.setattr(table, "_CHARACTERS_AT_ONCE", 30)
    (path := tmp_path / "a.csv").write_text("note,lat,lon\n" + "".join(f'"a\nb",{n},{n}\n' for n in range(50)))
    found = table.survey(path)
    assert found.boxes == [(0, 0, 49, 49)] and "50 features" in found.contents and not found.warnings


def test_a_description_that_claims_a_layer_gets_none():
    record = read(b'{"pygeoportal:dataDescription": {"format": "CSV", "file_name": "a.csv", "layer_kind": "vector"}}')
    assert (record.title, record.layer_kind) == ("a", "none")


@pytest.mark.parametrize("row", ["50.5,120.5", "-50.5,-120.5"])
def test_degrees_west_and_south_in_a_heading_give_the_sign(row):
    record = read(f"site,Latitude (°S),Longitude (deg W)\na,{row}\n".encode())
    assert tuple(record.footprint.boxes[0]) == (-120.5, -50.5, -120.5, -50.5)


@pytest.mark.parametrize("missing", ["9999-99-99", "9999-12-31"])
def test_the_year_9999_in_a_row_is_no_date(missing):
    table = "lat,lon,date\n50.5,5.5,2001-01-01\n"
    assert read(f"{table}50.5,5.5,{missing}\n".encode()).period == read(table.encode()).period
