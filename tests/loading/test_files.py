import csv
import json
import re
import unicodedata
import zipfile

import pytest

from pygeoportal import limits
from pygeoportal.errors import DocumentError
from pygeoportal.model.access import ANONYMOUS
from support import SAMPLES, dublin_core, eml, iso, read, write_files

DOCUMENTS = {path.stem: path.read_text().partition("\n")[2] for path in SAMPLES.glob("[bca][ehol]*.xml")}
DOCUMENTS["mods"] = (
    '<mods xmlns="http://www.loc.gov/mods/v3"><identifier>m</identifier><titleInfo><title>Sample: map</title></titleInfo>\n'
    "<subject><cartographics><coordinates>35.5, -83.25</coordinates></cartographics></subject></mods>"
)
DOCUMENTS["dryad"] = (
    dublin_core("<dc:identifier>d</dc:identifier><dc:title>Sample: data</dc:title>")
    .decode()
    .replace("csw:Record", "DryadDataFile")
)
DOCUMENTS["mdb"] = (
    iso("", "Sample: x", boxes=[(1.5, 2, 3, 4)])
    .decode()
    .replace("www.isotc211.org/2005/gmd", "standards.iso.org/iso/19115/-3/mdb/2.0")
)


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n'


SAVED = {
    "bom": lambda text: (declared("UTF-8") + text).encode("utf-8-sig"),
    "utf-16": lambda text: (declared("UTF-16") + text).encode("utf-16"),
    "utf-16 without bom": lambda text: text.encode("utf-16-be"),
    "utf-16 declared utf-8": lambda text: (declared("UTF-8") + text).encode("utf-16"),
    "windows declared latin-1": lambda text: (declared("ISO-8859-1") + text).encode("cp1252"),
    "windows undeclared": lambda text: text.encode("cp1252"),
    "utf-8 declared latin-1": lambda text: (declared("ISO-8859-1") + text).encode(),
    "blank lines": lambda text: ("\n\n" + declared("UTF-8") + text).encode(),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "padded": lambda text: re.sub(r">([^<>\s][^<>]*)<", r">\n  \1\t<", text).encode(),
    "decimal commas": lambda text: re.sub(r">(-?\d+)\.(\d+)<", r">\1,\2<", text).encode(),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("name", sorted(DOCUMENTS))
def test_a_file_gives_the_same_result_however_it_was_saved(run, tmp_path, name, saved):
    text, results = DOCUMENTS[name].replace("Sample: ", "Méndez’s "), []
    for content in (text.encode(), SAVED[saved](text)):
        (tmp_path / "A.XML").write_bytes(content)
        shown = json.loads(run("inspect", tmp_path / "A.XML")[1])
        results.append({key: shown[key] for key in ("id", "title", "abstract", "keywords", "boxes", "timeperiod")})
    assert results[0] == results[1]
    assert results[0]["title"].startswith("Méndez’s ")


def test_an_archive_loads_like_a_folder(run, tmp_path, catalog):
    with zipfile.ZipFile(tmp_path / "ALL.ZIP", "w") as archive:
        for name, content in {"../a.XML": iso("a"), "b/bad.xml": b"<", "__MACOSX/._a.xml": b"x", "c.zip": b""}.items():
            archive.writestr(name, content)
    (tmp_path / "broken.zip").write_bytes(b"PK")
    status, printed = run("load", tmp_path / "ALL.ZIP", tmp_path / "broken.zip")
    assert (status, catalog.view(ANONYMOUS).count()) == (1, 1)
    for said in ("ALL.ZIP/b/bad.xml", "within an archive", "not a readable zip", "3 refused"):
        assert said in printed


@pytest.mark.parametrize(
    "wrapper",
    [
        '<GetRecordsResponse xmlns="http://www.opengis.net/cat/csw/2.0.2"><SearchResults>{}{}<odd/></SearchResults></GetRecordsResponse>',
        '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords><record><metadata>{}</metadata></record>'
        '<record><header status="deleted"/></record><record><metadata>{}<odd/></metadata></record></ListRecords></OAI-PMH>',
    ],
)
def test_wrapped_records_load_one_by_one(run, tmp_path, catalog, wrapper):
    _, printed = run(
        "load", write_files(tmp_path / "in", saved=wrapper.format(iso("a").decode(), iso("b").decode()).encode())
    )
    view = catalog.view(ANONYMOUS)
    assert read(view.content(view.get("b"))).id == "b"
    assert "2 loaded" in printed
    assert "saved.xml (record 3)" in printed


def test_records_of_a_collection_with_no_identifiers_stay_apart(run, tmp_path):
    records = "".join(f"<mods><titleInfo><title>{title}</title></titleInfo></mods>" for title in "ab")
    folder = write_files(tmp_path / "in", all=f"<modsCollection>{records}</modsCollection>".encode())
    assert "2 added" in run("load", folder)[1]


def test_eml_coverage_counts_by_reference_and_at_any_level():
    ring = "<datasetGPolygon><datasetGPolygonOuterGRing><gRing>12,34 13,34 13,36</gRing></datasetGPolygonOuterGRing></datasetGPolygon>"
    dates = "<temporalCoverage><singleDateTime><calendarDate>2001</calendarDate></singleDateTime></temporalCoverage>"
    table = f"<dataTable><coverage><geographicCoverage><references>g</references></geographicCoverage>{dates}</coverage></dataTable>"
    record = read(
        eml(
            top=f'<additionalMetadata><geographicCoverage id="g">{ring}</geographicCoverage></additionalMetadata>',
            dataset=table * 60,
        )
    )
    assert record.footprint.geometry().area == 1
    assert len(record.period.intervals) == 1


def test_dcmi_box_point_and_period_are_read():
    record = read(dublin_core(
        "<dct:spatial>name=Lake; northlimit=4; southlimit=2; westlimit=1; eastlimit=3</dct:spatial>"
        "<dc:coverage>east=115.8; north=-31.9</dc:coverage><dc:coverage>name=War; start=1939; end=1945</dc:coverage>"
        "<dct:spatial>38.5N</dct:spatial><dct:spatial>122.5W</dct:spatial><dc:coverage>Highway 33</dc:coverage>"
    ))  # fmt: skip
    assert set(record.footprint.boxes) == {(1, 2, 3, 4), (115.8, -31.9, 115.8, -31.9), (-122.5, 38.5, -122.5, 38.5)}
    assert (record.places, len(record.period.intervals)) == (["Lake", "Highway 33"], 1)


def test_the_report_lists_warnings_in_cells_that_do_not_run(run, tmp_path):
    folder = write_files(tmp_path / "in", a=iso("=HYPERLINK(1)", issued="soon"), b=iso("=HYPERLINK(1)", "Other"))
    _, printed = run("load", folder, "--report", tmp_path / "report.csv")
    rows = list(csv.DictReader((tmp_path / "report.csv").read_text("utf-8-sig").splitlines()))
    assert {(row["id"], row["kind"]) for row in rows} == {
        ("'=HYPERLINK(1)", kind) for kind in ("unreadable date", "no footprint", "clash")
    }
    assert all(f"{kind}: 1" in printed for kind in ("unreadable date", "no footprint", "clash"))


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("DOCUMENT_BYTES", iso("a")),
        ("VERTICES", iso("a", polygons=[[(n, n % 7) for n in range(30)]])),
        ("IDENTIFIER_CHARACTERS", iso("a" * 30)),
    ],
)
def test_a_document_past_a_limit_is_refused_with_that_limit(monkeypatch, limit, content):
    monkeypatch.setattr(limits, limit, 20)
    with pytest.raises(DocumentError, match="limit of"):
        read(content)


@pytest.mark.parametrize("padding", [0, 11_000_000])
def test_nesting_is_limited_in_small_and_large_documents(padding):
    inline = f"<inline>{'x' * padding}</inline>"
    assert read(eml(dataset=inline + "<a>" * 200 + "</a>" * 200)).id == "e.1"
    with pytest.raises(DocumentError, match="limit of 256"):
        read(eml(dataset=inline + "<a>" * 300 + "</a>" * 300))


def test_an_archive_past_the_limit_is_not_unpacked(run, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ARCHIVE_BYTES", 100)
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.xml", iso("a"))
    assert "unpacks to more than the limit" in run("load", tmp_path / "a.zip")[1]
