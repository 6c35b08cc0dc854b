"""DCAT as catalogues publish it."""

import pytest

from pygeoportal.formats.reader import Reader
from pygeoportal.plugin import DocumentError
from pygeoportal.plugin.time import timestamp
from pygeoportal.settings import Settings
from pygeoportal_plugins.formats.dcat.reader import Dcat
from support import SHARED, need, read

FOLDER = SHARED / "formats" / "dcat"


@pytest.fixture(scope="module")
def reader():
    need(FOLDER.is_dir(), "the DCAT samples")
    return Reader(Settings())


@pytest.fixture
def sample(reader):
    return lambda name: read((FOLDER / f"dcat-{name}").read_bytes())


def test_every_rdf_file_loads_and_no_feed_is_taken_for_rdf(reader):
    for path in sorted(FOLDER.iterdir()):
        if path.suffix == ".json":
            assert not Dcat().accepts(reader.parse(path.read_bytes(), path.name).document), path.name
        else:
            parts = reader.parts(path.read_bytes(), path.name)
            assert parts and not any(isinstance(part, DocumentError) for _, part in parts), path.name


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("belgium-01.xml", "agrarisch groen ontoegankelijk"),
        ("udata-02.xml", "Campings issus de la BDTopo de Auvergne Rhône-Alpes"),
    ],
)
def test_the_title_is_the_data_set_s_own(sample, name, title):
    assert (sample(name).format, sample(name).title) == ("dcat", title)


@pytest.mark.parametrize(
    ("name", "box"),
    [
        ("udata-02.xml", (2.063, 44.115, 7.186, 46.804)),
        ("belgium-02.xml", (6.771, 45.860, 8.480, 46.656)),
        ("belgium-04.xml", (3.768, 51.072, 4.202, 51.31)),
        ("geodcat-02.rdf", (-31.285, 27.642, 34.099, 70.075)),
        ("udata-04.xml", (3.982, 44.053, 4.003, 44.118)),
    ],
)
def test_a_place_is_one_box_however_it_is_encoded(sample, name, box):
    assert [tuple(one) for one in sample(name).footprint.all_boxes()] == [pytest.approx(box, abs=0.001)]


@pytest.mark.parametrize(
    ("name", "languages"), [("belgium-02.xml", ["fre", "ger"]), ("ckanext-06.ttl", ["cat", "eng", "spa"])]
)
def test_titles_in_other_languages_are_translations(sample, name, languages):
    record = sample(name)
    assert [record.language, *(one.language for one in record.translations if one.title)] == languages


@pytest.mark.parametrize("name", ["geodcat-01.jsonld", "geodcat-03.ttl"])
def test_each_syntax_gives_the_same_data_set(sample, name):
    for field in ("id", "title", "footprint", "period", "reference_systems", "resolutions"):
        assert getattr(sample(name), field) == getattr(sample("geodcat-02.rdf"), field)


@pytest.mark.parametrize(
    ("name", "ends"),
    [
        ("udata-04.xml", ["2004-11-02T23:00:00Z", "2005-03-29T22:00:00Z"]),
        ("ckanext-07.rdf", ["1905-03-01T00:00:00Z", "2013-01-05T23:59:59Z"]),
    ],
)
def test_a_period_may_be_text_or_a_node_elsewhere(sample, name, ends):
    (interval,) = sample(name).period.intervals
    assert [timestamp(interval.lower), timestamp(interval.upper)] == ends


def test_a_gazetteer_s_address_is_no_box(sample):
    record = sample("ckanext-07.rdf")
    assert not record.footprint and any("geonames" in uri for uri in record.keyword_uris)


@pytest.mark.parametrize(("name", "count"), [("udata-01.xml", 2), ("udata-05.jsonld", 3), ("udata-06.jsonld", 1)])
def test_a_response_or_a_page_gives_its_own_records(reader, name, count):
    assert len({one.id for one in reader.submissions((FOLDER / f"dcat-{name}").read_bytes(), name)}) == count
