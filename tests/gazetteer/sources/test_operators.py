import json

import pytest

from pygeoportal.errors import ConfigurationError
from pygeoportal.gazetteer.place import Place
from pygeoportal.gazetteer.sources.operators import operators_entries
from pygeoportal.model.place.boxes import Box

COLUMNS = "name,west,south,east,north\n"
POINT = {"type": "Point", "coordinates": [1, 2]}


def feature(geometry=POINT, properties=None, **members):
    return {"type": "Feature", "properties": properties or {"name": "Plot"}, "geometry": geometry, **members}


def collection(*features):
    return json.dumps({"type": "FeatureCollection", "features": features})


@pytest.fixture
def read(tmp_path):
    def read(name, content):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return operators_entries([tmp_path / name])

    return read


def test_a_row_gives_a_place_with_its_other_names(with_file):
    gazetteer = with_file(
        "name,kind,within,west,south,east,north,other_names,name_de\n"
        "Long Reef,reef,Our sea,179,-17,181,-16,LR-1|The Shelf,Langes Riff\n"
    )
    place = Place("Long Reef", "Our sea", "reef", Box(179, -17, -179, -16))
    assert [gazetteer.named(text) for text in ("long reef", "LR 1", "The Shelf, Our sea", "Langes Riff")] == [
        [place]
    ] * 4
    assert gazetteer.named("Langes Riff, Our sea", "de")[0].label == "Langes Riff, Our sea"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_a_spreadsheets_export_is_read(read, encoding):
    [entry] = read("a.CSV", "Name;West;South;East;North\r\nMühle;1,5;2;3;4\r\n;;;;\r\n".encode(encoding))
    assert (entry.name, entry.kind, entry.box) == ("Mühle", "place", (1.5, 2, 3, 4))


@pytest.mark.parametrize(
    ("given", "box"),
    [
        (feature(), (1, 2, 1, 2)),
        (feature(None, bbox=[170, 1, -170, 2]), (170, 1, -170, 2)),
        (feature(bbox=[1, 2, -9, 3, 4, 9]), (1, 2, 3, 4)),
        (
            feature({"type": "MultiLineString", "coordinates": [[[178, 1], [180, 2]], [[-180, 2], [-177, 3]]]}),
            (178, 1, -177, 3),
        ),
    ],
)
def test_a_features_box_is_its_own_or_its_geometrys(read, given, box):
    assert [
        entry.box for content in (collection(given), json.dumps(given)) for entry in read("a.geojson", content)
    ] == [box] * 2


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.txt", "", "a.txt: the file's name must end in .csv"),
        ("a.csv", "", "a.csv: the first row must name the columns, and lacks name, west"),
        ("a.csv", "name,west,south,east\n", "lacks north"),
        ("a.csv", COLUMNS + "A,1,2,3,4\nB,1,x,3,4", 'a.csv, row 3: south must be a number, not "x"'),
        ("a.csv", COLUMNS + "A,1,2,3", 'row 2: north must be a number, not ""'),
        ("a.csv", COLUMNS + "A,nan,2,3,4", "row 2: west must be in degrees"),
        ("a.csv", COLUMNS + "A,500000,2,3,4", "row 2: west must be in degrees"),
        ("a.csv", COLUMNS + "A,1,9,3,4", "row 2: the box has its south (9) above its north (4)"),
        ("a.csv", COLUMNS + "-,1,2,3,4", "row 2: it has no name"),
        ("a.csv", COLUMNS + "A" * 200 + ",1,2,3,4", "row 2: name must have fewer than 150 characters"),
        ("a.csv", COLUMNS + "A, B,1,2,3,4", "a.csv: row 2 has more cells"),
        ("a.csv", COLUMNS + '"A,1,2,3,4', "a.csv: row 2 is not CSV"),
        ("a.csv", COLUMNS + "A,1,2,3,4\na,1,2,3,4", 'row 3: "a" is also in '),
        ("a.json", "{", "a.json: it is not JSON"),
        ("a.json", "[]", "a.json: it is no GeoJSON"),
        ("a.json", collection(feature(), 7), "a.json: feature 2 has no properties"),
        ("a.json", collection(feature(properties={"id": 1})), "a.json, feature 1: it has no name"),
        ("a.json", collection(feature(properties={"name": ["A"]})), "feature 1: name must be text"),
        ("a.json", collection(feature(None)), "feature 1: it has no geometry"),
        ("a.json", collection(feature({"type": "Blob"})), "feature 1: its geometry cannot be read"),
        ("a.json", collection(feature({"type": "MultiPoint", "coordinates": []})), "feature 1: its geometry is empty"),
    ],
)
def test_a_bad_file_is_refused_with_the_row_and_the_cause(read, name, content, message):
    with pytest.raises(ConfigurationError) as refusal:
        read(name, content)
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    ("content", "message"), [(None, "places.csv cannot be read"), ("A,1,2", "places.csv, row 2: east")]
)
def test_the_server_does_not_start_with_a_bad_file(run, tmp_path, content, message):
    (tmp_path / "config.yml").write_text("places: {files: places.csv}")
    if content:
        (tmp_path / "places.csv").write_text(COLUMNS + content)
    status, printed = run("serve", "--port", "0", "--config", tmp_path / "config.yml")
    assert status == 2
    assert message in printed
