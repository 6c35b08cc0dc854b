"""What a data file may name, and how much its reading may cost."""

import io
import json
import os
import sqlite3
import zipfile
from contextlib import closing, suppress

import fiona
import pytest
from pyproj import CRS, Transformer

from pygeoportal import limits
from pygeoportal.errors import DocumentError
from pygeoportal.formats import geodata
from pygeoportal.formats.geodata import read_tables, read_trusted_tables
from pygeoportal.loading import parallel
from support import map_parameters, need, store

WKT1 = 'GEOGCS["x",DATUM["d",SPHEROID["s",6378000,298]{}],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]{}]'
WKT2 = (
    'GEOGCRS["x",DATUM["d",ELLIPSOID["s",6378000,298]],CS[ellipsoidal,2],AXIS["lon",east],AXIS["lat",north],'
    'ANGLEUNIT["degree",0.0174532925199433]{}]'
)
PROJECTED = f'PROJCS["p",{WKT1.format("", "")},PROJECTION["{{}}"],UNIT["metre",1]{{}}]'
GRID = WKT1.format(',EXTENSION["PROJ4_GRIDS","@"]', "")
# Unvetted, each of these makes PROJ read the path that stands for @.
OPENING = {
    "grid": GRID,
    "curly quotes": GRID.replace('"@"', "“@”"),
    "extension": WKT1.format("", ',EXTENSION["PROJ4","+proj=longlat +ellps=GRS80 +nadgrids=@"]'),
    "init": PROJECTED.format("custom_proj4", ',EXTENSION["PROJ4","+init=@:1"]'),
    "method": PROJECTED.format("PROJ tinshift file=@", ""),
    "parameter": PROJECTED.format("PROJ merc", ',PARAMETER["init=@:1 x",1]'),
    "remark": WKT2.format(',REMARK["PROJ CRS string: +proj=longlat +ellps=GRS80 +nadgrids=@"]'),
    "parameter file": f"BOUNDCRS[SOURCECRS[{WKT2.format('')}],TARGETCRS[{CRS(4326).to_wkt()}],"
    'ABRIDGEDTRANSFORMATION["t",METHOD["NTv2",ID["EPSG",9615]],'
    'PARAMETERFILE["Latitude and longitude difference file","@"]]]',
}
COUNTING = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)"


def write(path, crs="EPSG:4326", point=(1, 2), **options):
    with fiona.open(path, "w", schema={"geometry": "Point", "properties": {"a": "str"}}, crs=crs, **options) as layer:
        layer.write(fiona.Feature.from_dict(geometry={"type": "Point", "coordinates": point}, properties={"a": "x"}))
    return path


def view(select):
    return f"""CREATE VIEW seen AS {select};
      INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id) VALUES ('seen', 'features', 'seen', 4326);
      INSERT INTO gpkg_geometry_columns VALUES ('seen', 'geom', 'POINT', 4326, 0, 0);"""


def defined(definition):
    return f"UPDATE gpkg_spatial_ref_sys SET organization = 'x', definition = '{definition}' WHERE srs_id = 4326;"


ENDLESS = view(f"{COUNTING} SELECT fid, geom FROM n, wells WHERE i < 0")


@pytest.fixture
def geopackage(tmp_path):
    def changed_by(script=""):
        with closing(sqlite3.connect(path := write(tmp_path / "wells.gpkg"))) as database:
            database.executescript(script)
        content = path.read_bytes()
        path.unlink()
        return content

    return changed_by


@pytest.fixture
def shapefile(tmp_path):
    def with_files(stem="wells", **replaced):
        path = write(tmp_path / "wells.shp")
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
            for suffix in ("shp", "shx", "dbf", "prj", "cpg"):
                archive.writestr(
                    f"{stem}.{suffix}", replaced.get(suffix) or path.with_suffix(f".{suffix}").read_bytes()
                )
        return packed.getvalue()

    return with_files


@pytest.fixture
def secret(tmp_path):
    """A file whose access time is zero until it is read."""
    (path := tmp_path / "secret").write_text("nothing for strangers\n" * 20)
    os.utime(path, (0, 1))
    path.read_bytes()
    need(path.stat().st_atime, "a file system that keeps access times")
    os.utime(path, (0, 1))
    return path


@pytest.fixture
def little_time(monkeypatch, geopackage):
    read_tables(geopackage())
    monkeypatch.setattr(limits, "DATA_SECONDS", 2)
    monkeypatch.setattr(limits, "DATA_SECONDS_PER_MIB", 0)


@pytest.mark.parametrize("way", OPENING)
def test_a_reference_system_opens_a_path_only_in_the_operators_own_file(geopackage, shapefile, secret, way):
    definition = OPENING[way].replace("@", str(secret))
    content = geopackage(defined(definition))
    for hostile in (content, shapefile(prj=definition)):
        with pytest.raises(DocumentError, match="may not name a file or an address"):
            read_tables(hostile)
    assert not secret.stat().st_atime
    with suppress(DocumentError):
        read_trusted_tables(content)
    assert secret.stat().st_atime


@pytest.mark.parametrize("definition", ["@", "+init=@:1", "ESRI::@", "file://@", GRID.replace("_GRIDS", "\n_GRIDS")])
def test_a_definition_that_is_a_path_is_refused_in_either_column(geopackage, secret, definition):
    definition = definition.replace("@", str(secret))
    newer = f"ALTER TABLE gpkg_spatial_ref_sys ADD Definition_12_063 TEXT DEFAULT '{definition}'"
    for script in (defined(definition), newer):
        with pytest.raises(DocumentError, match="may not name a file"):
            read_tables(geopackage(script))


def test_a_grid_is_not_looked_for_in_the_working_folder(geopackage, secret, monkeypatch):
    geodata._processes.close()
    monkeypatch.chdir(secret.parent)
    with suppress(DocumentError):
        read_tables(geopackage(defined(GRID.replace("@", secret.name))))
    assert not secret.stat().st_atime


def test_a_code_page_may_not_be_a_path(shapefile, secret):
    with pytest.raises(DocumentError, match=r"the \.cpg may not name a file"):
        read_tables(shapefile(cpg=str(secret)))


def test_the_resource_forks_in_an_archive_from_macos_are_no_layers(shapefile):
    with zipfile.ZipFile(packed := io.BytesIO(shapefile()), "a") as archive:
        archive.writestr("__MACOSX/._wells.shp", b"\0\5\26\7")
    assert [table.name for table in read_tables(packed.getvalue())] == ["wells"]


def test_the_name_of_a_member_is_no_path(shapefile):
    assert [table.name for table in read_tables(shapefile("../../{a}.zip/b!wells"))] == ["b!wells"]


def test_geojson_that_links_to_its_reference_system_is_read_as_degrees(secret):
    link = {"type": "link", "properties": {"href": secret.as_uri(), "type": "proj4"}}
    (table,) = read_tables(json.dumps({"type": "Point", "coordinates": [1, 2], "crs": link}).encode())
    assert (table.crs, secret.stat().st_atime) == ("EPSG:4326", 0)


@pytest.mark.parametrize(
    "statement",
    [
        'CREATE VIRTUAL TABLE t USING VirtualOGR("@")',
        'CREATE/**/VIRTUAL TABLE t USING VirtualText("@")',
        'CREATE VIRTUAL TABLE t/* USING rtree( */ USING VirtualShape("@")',
    ],
)
def test_a_virtual_table_of_another_file_is_refused(geopackage, secret, statement):
    row = f"'table', 't', 't', 0, '{statement.replace('@', str(secret))}'"
    with pytest.raises(DocumentError, match='"t" is a kind of virtual table'):
        read_tables(geopackage(f"PRAGMA writable_schema = ON; INSERT INTO sqlite_master VALUES ({row})"))


def test_a_view_may_not_call_a_function_that_opens_a_file(geopackage, secret):
    select = f"""SELECT fid, geom, "GDAL_get_pixel_value"('{secret}', 1, 'pixel', 0, 0) AS a FROM wells"""
    with pytest.raises(DocumentError, match='"seen" calls GDAL_get_pixel_value'):
        read_tables(geopackage(view(select)))


@pytest.mark.parametrize(
    "script",
    [
        "ALTER TABLE gpkg_spatial_ref_sys RENAME TO s; CREATE VIEW gpkg_spatial_ref_sys AS SELECT * FROM s",
        "ALTER TABLE gpkg_spatial_ref_sys ADD definition_12_063 TEXT AS (definition)",
        """CREATE INDEX forged ON gpkg_spatial_ref_sys (srs_name); PRAGMA writable_schema = ON;
        UPDATE sqlite_master SET sql = replace(sql, 'srs_name', 'definition') WHERE name = 'forged'""",
    ],
)
def test_definitions_that_could_differ_from_one_reading_to_the_next_are_refused(geopackage, script):
    with pytest.raises(DocumentError, match="must be a plain, sound table"):
        read_tables(geopackage(script))


@pytest.mark.parametrize("version", ["WKT1_GDAL", "WKT1_ESRI", "WKT2_2019"])
@pytest.mark.parametrize("code", [3857, 27700, 32633, 7405])
def test_honest_reference_systems_are_read(geopackage, code, version):
    content = geopackage(defined(CRS(code).to_wkt(version, pretty=True).replace("'", "''")))
    (point,) = read_tables(content)[0].geometries
    assert point.coords[0] == pytest.approx(Transformer.from_crs(code, 4326, always_xy=True).transform(1, 2), abs=0.01)


def test_the_prj_of_arcinfo_is_read(shapefile):
    parameters = "".join(f"{value} /* a comment\n" for value in ("9 0 0.0", "0 0 0.0", "0.0", "0.0"))
    (table,) = read_tables(shapefile(prj=f"Projection MERCATOR\nDatum WGS84\nUnits METERS\nParameters\n{parameters}"))
    assert table.geometries[0].x == pytest.approx(9, abs=0.01)


def test_cheap_views_and_text_indexes_are_read_and_no_trigger_runs(geopackage):
    script = f"""{view("SELECT fid, geom, upper(a) AS b FROM wells")}
      CREATE VIRTUAL TABLE "some words" USING fts4(a);
      CREATE TRIGGER endless AFTER UPDATE ON gpkg_contents BEGIN SELECT ({COUNTING} SELECT max(i) FROM n); END;
      PRAGMA journal_mode = WAL;"""
    found = {table.name: table.rows for table in read_tables(geopackage(script))}
    assert found == {"wells": [{"a": "x"}], "seen": [{"fid": 1, "b": "X"}]}


def test_a_view_that_fills_the_memory_is_stopped(geopackage, monkeypatch):
    monkeypatch.setattr(limits, "DATA_MEMORY_BYTES", 200 * 2**20)
    monkeypatch.setattr(limits, "DATA_MEMORY_PER_BYTE", 0)
    sorting = f"{COUNTING} SELECT fid, geom FROM n, wells ORDER BY zeroblob(100000) || i"
    with pytest.raises(DocumentError, match="reading the data took more memory than the limit of 200 MiB"):
        read_tables(geopackage(view(sorting)))


def test_a_load_names_the_file_whose_view_never_ends_and_goes_on(geopackage, run, tmp_path, little_time):
    (folder := tmp_path / "in").mkdir()
    (folder / "a.gpkg").write_bytes(geopackage(ENDLESS))
    (folder / "b.gpkg").write_bytes(geopackage())
    status, printed = run("load", folder)
    assert status == 1 and "1 added" in printed
    assert "a.gpkg" in printed and "reading the data took longer than the limit of 2 seconds" in printed


def test_the_helpers_of_a_load_read_data_in_the_same_way(geopackage, run, tmp_path, secret, monkeypatch):
    monkeypatch.setattr(parallel, "_WORTH_SHARING", 2)
    (folder := tmp_path / "in").mkdir()
    (folder / "a.gpkg").write_bytes(geopackage(defined(GRID.replace("@", str(secret)))))
    (folder / "b.gpkg").write_bytes(geopackage())
    printed = run("load", folder)[1]
    assert "may not name a file" in printed and "1 added" in printed and not secret.stat().st_atime


def test_data_that_were_stored_unvetted_are_vetted_for_a_map_but_once(geopackage, catalog, client, secret, monkeypatch):
    content, readings = geopackage(defined(GRID.replace("@", str(secret)))), []
    with monkeypatch.context() as patch:
        patch.setattr("pygeoportal_plugins.formats.geodata.read_tables", lambda *_: read_tables(geopackage()))
        store(catalog, content)
    monkeypatch.setattr(geodata, "read_tables", lambda data: readings.append(data) or read_tables(data))
    layer = client.get("/ogcapi/collections/records/items").json["features"][0]["links"][-1]["title"]
    for _ in range(2):
        answer = client.get("/wms", query_string=map_parameters(LAYERS=layer)).text
        assert "ServiceException" in answer and "may not name a file" in answer
    assert (readings, secret.stat().st_atime) == ([content], 0)
