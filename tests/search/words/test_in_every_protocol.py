"""The rules for words that hold wherever they are typed."""

import pytest
from lxml import etree, html

from pygeoportal.settings import Settings
from support import dublin_core, get_records, identifiers, iso, like, store

THESAURUS = """@prefix s: <http://www.w3.org/2004/02/skos/core#> . @prefix : <https://terms.example/> .
:fall a s:Concept; s:prefLabel "precipitation"@en, "Niederschlag"@de; s:altLabel "hydrometeor"@en .
:rain a s:Concept; s:prefLabel "rain"@en; s:broader :fall .
:sleet a s:Concept; s:prefLabel "freezing drizzle"@en; s:broader :rain .
:ice a s:Concept; s:prefLabel "ice"@en, "is"@da . :berg a s:Concept; s:prefLabel "growler"@en; s:broader :ice .
:seaice a s:Concept; s:prefLabel "sea ice"@en; s:altLabel "pack"@en .
:ship a s:Concept; s:prefLabel "ship"@en . :one a s:Concept; s:prefLabel "Investigator"; s:altLabel "COM"; s:broader :ship ."""


@pytest.fixture
def settings(tmp_path):
    (tmp_path / "terms.ttl").write_text(THESAURUS)
    return Settings(thesauri=[tmp_path / "terms.ttl"], spatial={"enabled": False})


def _portal(client, text):
    shown = html.fromstring(client.get("/", query_string={"q": text}).data)
    took_a_step = shown.xpath("//*[@id='explanation']")
    return [] if took_a_step else [link.rpartition("/")[2] for link in shown.xpath("//h3/a/@href")]


def _any_text(client, text):
    return identifiers(client.post("/csw", data=get_records(like("csw:AnyText", text))).data)


def _ogc_api(client, text):
    return [
        one["id"] for one in client.get("/ogcapi/collections/records/items", query_string={"q": text}).json["features"]
    ]


def _opensearch(client, text):
    return identifiers(client.get("/opensearch", query_string={"q": text}).data)


def _facet_search(client, text):
    found = etree.fromstring(client.get("/xml.search.facet", query_string={"any": text}).data)
    return [one.findtext("id") for one in found.iter("metadata")]


@pytest.fixture(params=[_portal, _any_text, _ogc_api, _opensearch, _facet_search], ids=lambda ask: ask.__name__[1:])
def find(request, client):
    return lambda text: request.param(client, text)


def record(id, title, abstract="", language="", more=""):
    terms = {"dc:identifier": id, "dc:title": title, "dct:abstract": abstract, "dc:language": language}
    return dublin_core("".join(f"<{name}>{text}</{name}>" for name, text in terms.items() if text) + more)


def test_a_word_finds_its_inflections_and_the_form_typed_comes_first(catalog, find):
    store(
        catalog, iso("one", "Glacier", "A glacier, glacier"), iso("many", "Notes", "On glaciers"), iso("no", "Glacial")
    )
    store(catalog, iso("fungus", "A fungus"), iso("mapped", "Mapped shores"))
    assert (find("glaciers"), find("glacier")) == (["many", "one"], ["one", "many"])
    assert (find("fungi"), find("shore mapping")) == (["fungus"], ["mapped"])


def test_a_word_is_inflected_in_the_language_of_the_record_alone(catalog, find):
    store(
        catalog,
        record("de", "Karte der Wälder", language="ger"),
        record("en", "Karte der Walder", language="eng"),
        record("fr", "Réseaux régionaux", language="fr"),
        record("ru", "Морской лёд", language="rus"),
    )
    assert (find("Wald Karten"), find("reseau regional"), find("морская")) == (["de"], ["fr"], ["ru"])


def test_two_words_find_their_compound_and_the_reverse(catalog, find):
    store(catalog, iso("one", "Groundwater"), iso("two", "Ground-water levels"), iso("apart", "Water on the ground"))
    store(catalog, iso("oco", "OCO-2 soundings"), iso("loch", "Loch Lomond"), iso("sheets", "Ice sheets"))
    assert find("groundwater") == ["one", "two"]
    assert find("ground water") == ["two", "apart", "one"]
    assert (find("oco2"), find("icesheet"), find("loch ness")) == (["oco"], ["sheets"], [])


def test_spelled_out_letters_find_their_umlauts_and_no_plain_ones(catalog, find):
    store(catalog, iso("umlaut", "Gewässer"), iso("spelled", "Gewaesser"), iso("plain", "Masse"), iso("o", "Tromsø"))
    assert (find("gewaesser"), find("Gewässer")) == (["spelled", "umlaut"], ["umlaut", "spelled"])
    assert (find("maesse"), find("tromsoe")) == ([], ["o"])


def test_quotes_make_a_phrase_and_an_unbalanced_one_is_punctuation(catalog, find):
    store(catalog, iso("row", "The soil map"), iso("apart", "Map of the soil"))
    assert find('"soil map"') == find("“soil map” the") == ["row"]
    assert sorted(find('"soil map')) == ["apart", "row"]


@pytest.mark.parametrize(
    "spelling",
    [
        "10.5555/Ab.1",
        "doi:10.5555/ab.1",
        "https://doi.org/10.5555/AB.1",
        "http://dx.doi.org/10.5555%2Fab.1",
        "DOI: 10.5555/ab.1",
    ],
)
def test_a_doi_in_any_spelling_finds_its_record_before_those_that_cite_it(catalog, client, spelling):
    own = record("own", "Data", more="<dc:identifier>doi:10.5555/ab.1</dc:identifier>")
    store(catalog, record("cites", "On doi 10.5555/ab.1", "See https://doi.org/10.5555/ab.1 and doi:10.5555/ab.1"), own)
    assert _portal(client, spelling) == _ogc_api(client, spelling) == ["own", "cites"]


def test_a_handle_a_uuid_and_a_pasted_title_find_their_record_first(catalog, find):
    uuid = "0a1b2c3d-1111-2222-3333-444455556666"
    store(
        catalog,
        record("handle", "Charts", more="<dc:identifier>http://hdl.handle.net/2027/x.9</dc:identifier>"),
        record(uuid, "Roads OR rails - a survey (2nd ed.)", "Long " * 300),
        record("longer", "Roads or rails: a survey, 2nd ed., index", f"roads rails survey of {uuid} " * 9),
    )
    assert find("hdl:2027/X.9")[0] == "handle"
    assert find(f"urn:uuid:{uuid.upper()}")[0] == find(uuid.replace("-", ""))[0] == uuid
    assert find("Roads OR rails - a survey (2nd ed.)") == [uuid, "longer"]


def test_a_term_of_a_thesaurus_finds_its_other_labels_and_narrower_terms_but_no_broader(catalog, find):
    titles = {"own": "Precipitation", "de": "Niederschlag", "other": "Hydrometeors", "rain": "Rain"}
    titles |= {"deep": "Freezing drizzle", "apart": "Drizzle and freezing"}
    store(catalog, *(iso(id, title) for id, title in titles.items()))
    assert find("precipitation")[0] == "own"
    assert sorted(find("precipitation")) == sorted(find("hydrometeor")) == ["de", "deep", "other", "own", "rain"]
    assert find("rains") == ["rain", "deep"]


def test_only_the_longest_label_is_expanded_and_no_label_that_is_a_stop_word(catalog, find):
    store(catalog, iso("pack", "Pack"), iso("growler", "A growler at sea"), iso("is", "This is it"))
    assert (find("sea ice"), find("ice")) == (["pack"], ["growler"])


def test_a_label_is_not_stemmed_and_a_code_counts_only_in_titles_and_keywords(catalog, find):
    store(
        catalog, iso("label", "Investigator"), iso("code", keywords=["COM"]), iso("no", "Investigation", "example.com")
    )
    assert sorted(find("ship")) == ["code", "label"]


def test_a_records_own_identifier_beats_anothers_second_name(catalog, client):
    store(catalog, record("a", "x.1", "x.1 x.1"), record("x.1", "Long " * 50))
    assert _ogc_api(client, "x.1") == ["x.1", "a"]
    assert _ogc_api(client, '"long,x"') == _ogc_api(client, "\u00ad") == []


def test_wildcards_and_solr_stay_literal(catalog, client):
    store(catalog, iso("one", "Glacier", keywords=["rain"]), iso("many", "Glaciers"))
    assert _any_text(client, "%glaciers%") == _ogc_api(client, "glaciers*") == ["many"]
    assert _ogc_api(client, "precipitation*") == []
    for query, count in {"glaciers": 1, "keywords:precipitation": 0, 'words:"glaciers"': 2}.items():
        assert client.get("/solr/select", query_string={"q": query, "wt": "json"}).json["response"]["numFound"] == count


def test_operators_and_places_are_the_portals_alone(catalog, client):
    store(catalog, iso("a", "Otter", boxes=[(-150, 60, -149, 61)]), iso("b", "Heron"))
    assert _ogc_api(client, "otter OR heron") == _ogc_api(client, "Alaska") == []
    assert _ogc_api(client, "-otter") == ["a"]
