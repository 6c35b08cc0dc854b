import json
from dataclasses import replace

import pytest
from msgspec import structs

from pygeoportal.formats.writer import Addresses
from pygeoportal.model.entry import Entry
from pygeoportal_plugins.formats.stac.objects import members
from pygeoportal_plugins.formats.stac.writer import StacWriter
from stac_support import collection, encoded, item, schema_errors
from support import SHARED, dublin_core, iso, publication, read, written


def stac(content, **changes):
    return json.loads(json.dumps(StacWriter().write(replace(publication(content), **changes))))


def facts(record):
    periods = [(one.lower, one.upper) for one in record.period.intervals]
    downloads = {link.url.rpartition("/")[2] for link in record.links if link.role == "download"}
    return record.id, record.title, record.doi, periods, set(record.footprint.all_boxes()), downloads


def test_real_stac_is_valid_and_keeps_its_assets_and_properties(schemas):
    for path in (SHARED / "formats" / "stac").rglob("*json"):
        data = json.loads(path.read_bytes())
        for value in (members(data) or [data])[:2]:
            output, before = stac(encoded(value)), read(encoded(value))
            assert schema_errors(output) == [], path.name
            assert output.get("assets", {}).keys() == value.get("assets", {}).keys()
            assert output.get("properties", {}).keys() >= value.get("properties", {}).keys()
            assert output.get("geometry") == value.get("geometry")
            after = read(encoded(output))
            assert (facts(after), after.keywords, after.parties) == (facts(before), before.keywords, before.parties)


def test_real_records_of_other_formats_are_valid_collections(schemas, real_documents):
    for name, content in list(real_documents.items())[::8]:
        output = stac(content)
        assert (output["type"], schema_errors(output)) == ("Collection", []), name


def test_a_record_is_read_back_from_its_collection():
    content = iso(
        "a/b", "Roads", "Tracks.", ["Transport"], [(1, 1, 2, 2), (5, 5, 6, 6)], [("2001", "2002"), ("2010", "now")],
        links=[("https://data.example/roads.zip", "")], organisation="Agency",
    )  # fmt: skip
    before, after = read(content), read(written(content, "stac"))
    assert facts(after) == facts(before)
    assert (after.abstract, after.keywords, after.parties, after.type) == (
        "Tracks.",
        ["Transport"],
        before.parties,
        "dataset",
    )


def test_a_record_without_a_place_does_not_come_back_as_global(schemas):
    output = stac(dublin_core("<dc:title>No place</dc:title>"))
    assert schema_errors(output) == []
    assert not read(encoded(output)).footprint


def test_our_links_replace_those_of_the_old_catalogue():
    links = [("self", "https://stac.example/a/scene.json"), ("root", "../catalog.json"), ("license", "terms.html")]
    found = {link["rel"]: link["href"] for link in stac(encoded(item("a/b", links=links)))["links"]}
    assert found["self"] == "https://catalogue.example/stac/collections/scenes/items/a%2Fb"
    assert (found["root"], found["via"]) == ("https://catalogue.example/stac", links[0][1])
    assert found["license"] == "https://stac.example/a/terms.html"


@pytest.mark.parametrize(
    "value", [item(datetime="2020-06-01 02:00:00+02:00"), item(collection=""), collection(license="CC BY 4.0")]
)
@pytest.mark.parametrize("changes", [{}, {"addresses": Addresses()}, {"fetch_original": lambda: None}])
def test_it_is_valid_without_a_server_or_the_document_too(schemas, value, changes):
    output = stac(encoded(value), **changes)
    assert (output["type"], schema_errors(output)) == (value["type"], [])
    assert facts(read(encoded(output))) == facts(read(encoded(value)))


@pytest.mark.parametrize(
    "fault",
    [
        {"type": "FEATURE"},
        {"bbox": ["20", "20", "21", "21"]},
        {"geometry": {"type": "Point", "coordinates": [None, 1]}},
    ],
)
def test_an_item_with_a_slip_is_handed_on_valid(schemas, fault):
    output = stac(encoded(item() | fault))
    assert (output["type"], output["bbox"], schema_errors(output)) == ("Feature", [20, 20, 21, 21], [])


def test_updated_is_as_exact_as_the_time_that_filters_compare():
    published = publication(dublin_core("<dc:title>Reeds</dc:title>"))
    entry = Entry(structs.replace(published.entry.facts, changed=1_577_836_800_250), published.record)
    assert StacWriter().write(replace(published, entry=entry))["updated"] == "2020-01-01T00:00:00.250Z"
