import json

import pytest

from pygeoportal.errors import DocumentError, NoRecordError
from pygeoportal.formats.reader import Reader
from pygeoportal.model.time.notation import interval_ends
from pygeoportal.settings import Settings
from pygeoportal_plugins.formats.ckan.reader import Ckan
from support import SHARED, need, read, store, titles

FOLDER = SHARED / "formats" / "ckan"
READER = Reader(Settings())
HELP = "https://example.org/api/3/action/help_show?name=package_search"


def package(**fields):
    return {"id": "p", "name": "lakes", "title": "Lakes", "notes": "", "resources": [], **fields}


def encoded(data):
    return json.dumps(data).encode()


def answer(result):
    return encoded({"help": HELP, "success": True, "result": result})


def real(name):
    need(FOLDER.is_dir(), "the CKAN files beside the corpus")
    content = (FOLDER / f"ckan-{name}.json").read_bytes()
    parts = Ckan().split(READER.parse(content, "").document)
    return [read(content)] if parts is None else [read(part.content) for part in parts]


def periods(record):
    return [tuple(end[:10] for end in interval_ends(one)) for one in record.period.intervals]


@pytest.mark.parametrize(
    "content",
    [
        encoded([package(), package(id="q")]),
        answer({"count": 2, "results": [package(), package(id="q")]}),
        answer([package(), package(id="q")]),
        answer(package()) + b"\n" + answer({"results": [package(id="q")]}),
    ],
)
def test_packages_are_found_however_they_are_wrapped(content):
    assert [part.id for _, part in READER.parts(content, "")] == ["p", "q"]


@pytest.mark.parametrize(
    "data",
    [
        {"name": "app", "version": "1.0", "author": "Ann", "private": True, "license": "MIT"},
        {"name": "frictionless", "title": "T", "resources": [{"path": "a.csv"}], "licenses": []},
        {"success": True, "result": [{"id": 1, "notes": "n"}]},
    ],
)
def test_other_json_is_not_accepted(data):
    assert not Ckan().accepts(READER.parse(encoded(data), "").document)


def test_an_answer_without_packages_says_what_it_is():
    with pytest.raises(NoRecordError, match="only names"):
        read(answer(["lakes"]))
    with pytest.raises(NoRecordError, match="no data sets"):
        read(answer({"count": 0, "results": []}))
    with pytest.raises(DocumentError, match='error from CKAN: "Not found"'):
        read(encoded({"help": HELP, "success": False, "error": {"message": "Not found"}}))


def test_a_bad_item_loses_no_other():
    (_, bad), (_, good) = READER.parts(answer([7, package()]), "")
    assert ("no CKAN package" in str(bad), good.id) == (True, "p")


@pytest.mark.parametrize("marks", [{"private": True}, {"private": "True"}, {"state": "draft"}, {"state": "deleted"}])
def test_what_is_not_public_in_ckan_is_not_public_here(catalog, client, marks):
    store(catalog, answer([package(), package(id="q", private=False)]))
    store(catalog, answer([package(**marks), package(id="r", **marks)]))
    assert list(titles(client)) == ["q"]


def test_multilingual_fields_give_translations():
    fields = {"title": "Seen", "title_translated": {"en": "Lakes", "de": "Seen", "fr": ""}}
    fields |= {"notes_translated": json.dumps({"de": "Alle", "en": "All"}), "keywords": {"de": ["see"], "en": ["lake"]}}
    record = read(encoded(package(**fields, organization={"title": {"de": "Amt", "en": "Office"}})))
    assert (record.title, record.abstract, record.language, record.organisations) == ("Seen", "Alle", "ger", ["Amt"])
    assert [(one.language, one.title, one.abstract) for one in record.translations] == [("eng", "Lakes", "All")]
    assert record.keywords == ["see", "lake"]


def test_repeating_fields_give_every_period_place_and_person():
    record = read(
        encoded(
            package(
                temporal_coverage=[{"start": "2001", "end": "2002"}, {"start": "2010", "end": "2011"}],
                spatial_coverage=[{"bbox": {"type": "Point", "coordinates": [5, 6]}, "text": "Here"}],
                spatial=[1, 2, 3, 4],
                creator=[{"name": "Ann", "identifier": "https://orcid.org/0000-0002-1825-0097"}],
                extras=[{"key": "identifier", "value": "doi:10.5555/x"}],
            )
        )
    )
    assert periods(record) == [("2001-01-01", "2002-12-31"), ("2010-01-01", "2011-12-31")]
    assert (record.footprint.envelope(), record.places, record.doi) == ((1, 2, 5, 6), ["Here"], "10.5555/x")
    assert record.parties[0].orcid.endswith("0097")


def test_resources_become_links_and_markdown_plain_text():
    resources = [
        {"url": "https://example.org/a", "format": "CSV", "size": "2 KiB", "mimetype": "text/csv"},
        {"url": "https://example.org/b", "format": "wms", "wms_layer": "lakes"},
        {"url": "https://example.org/c", "state": "deleted"},
    ]
    record = read(encoded(package(resources=resources, notes="**See** [this](https://example.org)")))
    assert [(one.role, one.size, one.layer) for one in record.links] == [
        ("download", 2048, ""),
        ("service", None, "lakes"),
    ]
    assert record.abstract == "See this (https://example.org)"


def test_every_real_file_loads_but_the_answers_about_one_resource():
    need(FOLDER.is_dir(), "the CKAN files beside the corpus")
    for path in FOLDER.iterdir():
        if path.stem in ("ckan-terria-03", "ckan-terria-04", "ckan-terria-05"):
            with pytest.raises(NoRecordError, match="with a resource"):
                read(path.read_bytes())
        else:
            assert READER.submissions(path.read_bytes(), path.name)


def test_json_kept_as_text_is_read():
    (record,) = real("envidat-02")
    assert record.footprint.envelope() == pytest.approx((5.956, 45.818, 10.492, 47.808), abs=0.001)
    assert periods(record) == [("2023-06-09", "2023-06-09")]
    assert ("null" in repr(record.links), record.warnings) == (False, [])


def test_a_page_of_results_says_that_it_is_one():
    first, _ = real("envidat-01")
    assert first.footprint.envelope() == (7.834626, 46.558292) * 2
    submissions = READER.submissions((FOLDER / "ckan-envidat-01.json").read_bytes(), "")
    assert "2 of 858" in submissions[0].warnings[0].message


def test_dkan_gives_its_box_in_extras():
    (record,) = real("dkan-01")
    assert record.footprint.envelope() == pytest.approx((1.187, 48.805, 4.658, 51.164), abs=0.001)
    assert not record.rules.is_public


def test_periods_are_read_as_sites_write_them():
    assert periods(real("hdx-01")[0]) == [("1970-01-01", "2019-12-31")]
    assert not any(map(periods, real("terria-01")))
    assert periods(real("terria-02")[0]) == [("2011-01-01", "2012-12-31")]
    zurich = real("zurich-01")
    assert (zurich[0].status, periods(zurich[0])) == ("onGoing", [])
    assert [("2025-12-14", "2025-12-14")] in map(periods, zurich)


def test_a_coverage_is_a_name_or_a_shape():
    assert real("terria-01")[0].places == ["Murray-Darling Basin, Australia"]
    assert real("terria-02")[0].places == []
