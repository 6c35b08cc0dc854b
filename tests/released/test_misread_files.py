"""Release 0.1.0 took STAC and OGC API records for vector data, and a DCAT catalogue for one Dublin Core record."""

import json

import pytest

from pygeoportal.model.record import Record
from pygeoportal.store.submission import Submission
from pygeoportal.store.terms import Terms
from support import titles

POINT = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 2]}, "links": []}


def item(id):
    about = {"properties": {"title": f"Scene {id}", "datetime": "2020-05-05T00:00:00Z"}, "assets": {}}
    return POINT | about | {"id": id, "stac_version": "1.0.0"}


DCAT = """<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dcat="http://www.w3.org/ns/dcat#"
  xmlns:dct="http://purl.org/dc/terms/"><dcat:Catalog rdf:about="https://example.org/"><dct:title>The catalogue</dct:title>
  <dcat:dataset><dcat:Dataset rdf:about="https://example.org/a"><dct:title>Parks</dct:title></dcat:Dataset></dcat:dataset>
  </dcat:Catalog></rdf:RDF>"""
FILES = {
    "item.geojson": (json.dumps(item("a")), ["Scene a"]),
    "page.geojson": (
        json.dumps({"type": "FeatureCollection", "features": [item("a"), item("b")]}),
        ["Scene a", "Scene b"],
    ),
    "record.geojson": (
        json.dumps(POINT | {"id": "r", "conformsTo": ["ogcapi-records"], "properties": {"title": "Buoys"}}),
        ["Buoys"],
    ),
    "catalogue.xml": (DCAT, ["Parks"]),
}


@pytest.mark.parametrize("name", FILES)
def test_a_misread_file_keeps_its_record_is_read_rightly_and_is_not_doubled_by_loading(
    catalog, client, run, tmp_path, name
):
    text, expected = FILES[name]
    (path := tmp_path / name).write_text(text)
    stored = Submission.of(Record(title="Misread", format="geodata"), text.encode(), str(path), "an earlier reader")
    with catalog.edit() as editor:
        editor.put(stored, Terms())
    assert titles(client) == {stored.id: expected[0]}
    for _ in range(2):
        assert run("load", path)[0] == 0
        assert sorted(titles(client).values()) == expected and titles(client)[stored.id] == expected[0]
