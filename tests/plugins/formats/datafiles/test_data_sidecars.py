"""A data file and the sidecar that describes it are one record."""

import zipfile

import fiona
import pytest

from pygeoportal import limits
from pygeoportal.formats.geodata import layer_name
from pygeoportal.model.access import ANONYMOUS
from pygeoportal.search.related import having
from support import iso, map_parameters, painted, picture, sysmeta, warnings_of

FGDC = (
    b"<metadata><idinfo><citation><citeinfo><title>Old wells</title></citeinfo></citation>"
    b"<descript><abstract>Dug by hand.</abstract></descript></idinfo></metadata>"
)


@pytest.fixture
def folder(tmp_path):
    (made := tmp_path / "in").mkdir()
    return made


@pytest.fixture
def entries(catalog):
    formats = ("geodata", "datafile", "iso19139", "fgdc")
    return lambda: [one for name in formats for one in catalog.view(ANONYMOUS).every(having("metadataFormat", name))]


def wells(folder, suffix=".shp"):
    path = folder / f"wells{suffix}"
    if suffix == ".csv":
        path.write_text("depth,lon,lat\n3,10.5,50.5\n")
        return path
    with fiona.open(path, "w", schema={"geometry": "Point", "properties": {"depth": "int"}}, crs="EPSG:4326") as layer:
        point = {"type": "Point", "coordinates": (10.5, 50.5)}
        layer.write(fiona.Feature.from_dict(geometry=point, properties={"depth": 3}))
    return path


@pytest.mark.parametrize("suffix", [".shp", ".gpkg", ".geojson", ".csv"])
def test_the_sidecar_wins_and_the_data_give_the_rest(suffix, folder, run, entries, catalog, client):
    path = wells(folder, suffix)
    (folder / f"wells{suffix}.xml").write_bytes(iso("w.1", "Deep wells", "Drilled."))
    assert run("load", folder)[0] == 0
    [entry] = entries()
    for record in (entry.record, catalog.reader.read(client.get("/records/w.1?f=xml").data, str(path))):
        assert (record.id, record.title, record.abstract, record.namespace) == ("w.1", "Deep wells", "Drilled.", "")
        assert tuple(record.footprint.envelope()) == (10.5, 50.5, 10.5, 50.5)
        assert [one.name for one in record.attributes] == ["depth"]
    assert painted(picture(client.get("/wms", query_string=map_parameters(LAYERS=layer_name(entry))).data), 190, 39)


def test_the_box_of_a_sidecar_wins(folder, run, entries):
    wells(folder)
    (folder / "wells.shp.xml").write_bytes(iso("w.1", boxes=[(1, 2, 3, 4)]))
    run("load", folder)
    assert tuple(entries()[0].record.footprint.envelope()) == (1, 2, 3, 4)


@pytest.mark.parametrize("named", [["wells.shp"], ["wells.shp.xml"], ["wells.shp.xml", "wells.shp"], ["../all.zip"]])
def test_they_are_one_record_however_they_are_named(named, folder, run, entries):
    wells(folder)
    (folder / "wells.shp.xml").write_bytes(FGDC)
    with zipfile.ZipFile(folder.parent / "all.zip", "w") as archive:
        for path in folder.iterdir():
            archive.write(path, f"inner/{path.name}")
    status, printed = run("load", *(folder / name for name in named))
    assert (status, [(one.title, one.record.format) for one in entries()]) == (0, [("Old wells", "geodata")]), printed


def test_a_record_keeps_its_identifier_as_it_gains_edits_and_loses_a_sidecar(folder, run, entries):
    wells(folder)
    seen = []
    for content in (None, FGDC, FGDC.replace(b"Old", b"New"), None):
        (folder / "wells.shp.xml").write_bytes(content) if content else (folder / "wells.shp.xml").unlink(True)
        run("load", folder)
        seen += [(one.id, one.title) for one in entries()]
    assert seen == [(seen[0][0], title) for title in ("wells", "Old wells", "New wells", "wells")]


@pytest.mark.parametrize("content", [b"<metadata><idinfo>", b"<metadata><idinfo/></metadata>"])
def test_a_sidecar_that_is_broken_or_empty_loses_nothing(content, folder, run, entries):
    wells(folder)
    (folder / "wells.shp.xml").write_bytes(content)
    assert run("load", folder)[0] == 0
    [entry] = entries()
    assert entry.title == "wells" and entry.record.footprint and "wells.shp.xml" in warnings_of(entry.record)


def test_other_files_of_such_names_are_neither_stored_nor_refused(folder, run, entries, client):
    content = wells(folder, ".csv").read_bytes()
    (folder / "wells.yml").write_text("password: swordfish\n")
    (folder / "wells.qmd").write_text("---\ntitle: A report\n---\nSome *text*.\n")
    (folder / "wells.csv.aux.xml").write_text("<PAMDataset/>")
    assert run("load", folder)[0] == 0
    [entry] = entries()
    assert client.get(f"/records/{entry.id}?f=xml").data == content


def test_naming_a_file_that_is_no_sidecar_does_not_load_its_neighbour(folder, run, entries):
    wells(folder, ".csv")
    (folder / "wells.yml").write_text("debug: true\n")
    assert run("load", folder / "wells.yml")[0] == 1 and not entries()


def test_a_sidecar_without_spatial_data_is_a_record_of_its_own(folder, run, entries):
    (folder / "gone.shp.xml").write_bytes(iso("a"))
    (folder / "plain.csv").write_text("name,size\nA,1\n")
    (folder / "plain.csv.xml").write_bytes(iso("b"))
    assert run("load", folder)[0] == 0
    assert sorted((one.id, one.record.format) for one in entries()) == [("a", "iso19139"), ("b", "iso19139")]


def test_system_metadata_keep_the_pair_private(folder, run, entries):
    wells(folder, ".gpkg")
    (folder / "wells.gpkg.xml").write_bytes(iso("w.1"))
    (folder / "wells.sysmeta.xml").write_bytes(sysmeta("w.1", allow=()))
    assert "1 added" in run("load", folder)[1] and not entries()


@pytest.mark.parametrize("suffix", [".shp", ".gpkg"])
@pytest.mark.parametrize("has_sidecar", [False, True])
def test_vector_data_too_large_to_store_are_described(suffix, has_sidecar, folder, run, entries, client, monkeypatch):
    path = wells(folder, suffix)
    if has_sidecar:
        (folder / f"wells{suffix}.xml").write_bytes(FGDC)
    with (folder / "wells.dbf" if suffix == ".shp" else path).open("ab") as file:
        file.write(bytes(2**18))
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", 2**18)
    status, printed = run("load", folder)
    assert status == 0, printed
    [entry] = entries()
    assert (entry.title, layer_name(entry)) == ("Old wells" if has_sidecar else "wells", "")
    assert tuple(entry.record.footprint.envelope()) == (10.5, 50.5, 10.5, 50.5)
    assert str(folder).encode() not in client.get(f"/records/{entry.id}?f=xml").data


def test_vector_data_are_stored_past_the_size_at_which_others_are_not(folder, run, entries, monkeypatch):
    monkeypatch.setattr(limits, "STORED_DATA_BYTES", 10)
    wells(folder, ".gpkg")
    run("load", folder)
    assert layer_name(entries()[0])


def test_a_sidecar_is_stored_with_what_it_includes(folder, run, entries):
    wells(folder, ".gpkg")
    (folder / "wells.yml").write_text("mcf: {version: 1.0}\nbase_mcf: base.yml\nidentification: {title: Wells}\n")
    (folder / "base.yml").write_text("identification: {abstract: From the base.}\n")
    run("load", folder / "wells.gpkg")
    assert [(one.title, one.record.abstract) for one in entries()] == [("Wells", "From the base.")]
