from collections import Counter
from contextlib import closing, contextmanager
from urllib.parse import quote

import pytest
from lxml import etree
from rdflib import SKOS, Graph

from pygeoportal.catalog import Catalog
from pygeoportal.errors import ConfigurationError
from pygeoportal.index.engine import Counting
from pygeoportal.model.access import ANONYMOUS
from pygeoportal.model.text.strings import fold
from pygeoportal.query.tree import EVERYTHING
from pygeoportal.settings import Settings
from pygeoportal.store.terms import Terms
from pygeoportal.web.app import create_app
from support import iso, store

SCHEME = "http://example.org/places"
PREFIXES = (
    f"@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix : <{SCHEME}#> . <{SCHEME}> a skos:ConceptScheme ."
)
PLACES = """:country skos:prefLabel "country"@en, "pays"@fr ; skos:narrower :au, :zw, :fish .
  :ocean skos:prefLabel "ocean"@en ; skos:narrower :fish .
  :au skos:prefLabel "Australia"@en, "Australie"@fr . :zw skos:prefLabel "Zimbabwe"@en .
  :fr skos:prefLabel "France"@en ; skos:broader :country . :fish skos:prefLabel "All fishing areas"@en ."""


class Initial:
    def __init__(self, letters):
        self.letters = letters

    def classify(self, value):
        return [[value[: self.letters], 1 / (value != "boom") and value]]


def configured(folder, turtle=PLACES, item=None, summary=None, **classifier):
    (folder / "places.ttl").write_text(PREFIXES + turtle)
    classifier = classifier or {"type": "term_label", "scheme": SCHEME, "lang": "eng"}
    items = [{"facet": "region", "depth": 3, "translator": f"term:{SCHEME}", **(item or {})}]
    return Settings(
        thesauri=[folder / "places.ttl"],
        facets=[{"name": "region", "label": "Region", "index_key": "keywords", "classifier": classifier}],
        summary_types=[{"name": "tree", "format": "DIMENSION", "items": items, **(summary or {})}],
    )


@contextmanager
def serving(data, settings, *keywords):
    with closing(Catalog(data, settings)) as catalog:
        store(catalog, *(iso(f"r{n}", keywords=words.split(";")) for n, words in enumerate(keywords)))
        yield create_app(catalog).test_client()


def tree(response):
    def below(element):
        return [(c.get("label"), int(c.get("count")), *below(c)) for c in element]

    return below(etree.fromstring(response.data).find("summary/dimension"))


def path(*concepts):
    return "/".join(["region", *(quote(f"{SCHEME}#{name}", safe="") for name in concepts)])


@pytest.fixture
def places(tmp_path, data):
    keywords = ["Australia", "AUSTRÁLIA;australia", "Zimbabwe", "All fishing areas", "France"]
    with serving(data, configured(tmp_path), *keywords) as client:
        yield client


def test_a_summary_counts_each_record_once_in_every_category_above_its_terms(places):
    response = places.get("/srv/eng/xml.search.facet?fast=index&from=1&to=50")
    root = etree.fromstring(response.data)
    assert dict(root.attrib) == {"from": "1", "to": "5", "selected": "0"}
    assert dict(root[0].attrib) == {"count": "5", "type": "local"}
    assert dict(root[0][0].attrib) == {"name": "region", "label": "Region"}
    assert root[0][0][0].get("value") == f"{SCHEME}#country"
    assert len(root.findall("metadata")) == 5
    countries = ("Australia", 2), ("All fishing areas", 1), ("France", 1), ("Zimbabwe", 1)
    assert tree(response) == [("country", 5, *countries), ("ocean", 1, ("All fishing areas", 1))]


@pytest.mark.parametrize(
    ("paths", "count"),
    [
        ([path("country")], 5),
        ([path("country", "au")], 2),
        ([path("country"), path("ocean")], 1),
        ([f"{path('country')}&{path('ocean')}"], 1),
        ([path("ocean", "au")], 0),
        ([path("au")], 0),
        (["keyword/All+fishing+areas"], 1),
    ],
)
def test_all_drill_down_paths_must_hold_here_and_in_solr(places, paths, count):
    assert (
        places.get("/xml.search.facet", query_string={"facet.q": paths, "f": "json"}).json["summary"]["count"] == count
    )
    assert places.get("/solr/", query_string={"facet.q": paths}).json["response"]["numFound"] == count


def test_counts_follow_the_query(places):
    assert tree(places.get("/xml.search.facet?any=france")) == [("country", 1, ("France", 1))]
    assert tree(places.get("/xml.search.facet?q=id:r2")) == [("country", 1, ("Zimbabwe", 1))]


@pytest.mark.parametrize(
    ("url", "accept"), [("/srv/fre", ""), ("/srv/fra", "en"), ("/srv/fr", ""), ("", "de, fr-CA;q=0.5")]
)
def test_labels_are_in_the_language_asked_for_or_else_the_default(places, url, accept):
    country, ocean = tree(places.get(f"{url}/xml.search.facet", headers={"Accept-Language": accept}))
    assert (country[0], country[2][0], ocean[0]) == ("pays", "Australie", "ocean")


@pytest.mark.parametrize(
    ("query", "named"), [("facet.q=colour/red", "colour"), ("summaryType=tall", "tall"), ("q=a:(", "in q")]
)
def test_a_bad_request_names_its_fault(places, query, named):
    response = places.get(f"/xml.search.facet?{query}")
    assert (response.status_code, named in response.text) == (400, True)


def test_items_are_sorted_and_cut_at_every_level(tmp_path, data):
    settings = configured(tmp_path, item={"sort_by": "value", "sort_order": "asc", "max": 1})
    with serving(data, settings, "Zimbabwe", "Zimbabwe", "All fishing areas") as client:
        assert tree(client.get("/xml.search.facet")) == [("country", 3, ("All fishing areas", 1))]


def test_the_fullest_categories_come_first_and_equal_ones_by_value(catalog, client):
    for number in range(40, 0, -1):
        store(catalog, iso(f"r{number}", keywords=[f"k{number:02}", "z"]))
        client.get("/health")
    assert tree(client.get("/xml.search.facet")) == [("z", 40), *((f"k{n:02}", 1) for n in range(1, 10))]


def test_there_are_useful_facets_with_no_configuration(catalog, client):
    store(catalog, iso("a", keywords=["A > B > C", "Hunting, fishing"], organisation="Lab", issued="1999-05-01"))
    summary = etree.fromstring(client.get("/xml.search.facet?summaryType=hits").data)[0]
    assert summary.xpath("keywords/keyword/@name") == ["A > B > C", "Hunting, fishing"]
    assert summary.xpath("topics/keywordPath//@name") == ["A", "B", "C"]
    assert summary.xpath("organisations/*/@name | types/*/@name | years/*/@name") == ["Lab", "dataset", "1999"]


def test_a_changed_thesaurus_takes_effect_at_the_next_start(tmp_path, data):
    with serving(data, configured(tmp_path), "France") as client:
        assert len(tree(client.get("/xml.search.facet"))) == 1
    with serving(data, configured(tmp_path, PLACES + ":fr skos:broader :ocean .")) as client:
        assert len(tree(client.get("/xml.search.facet"))) == 2


def test_an_operators_classifier_is_found_by_dotted_name_and_may_fail_on_a_value(tmp_path, data):
    with serving(data, configured(tmp_path, type=f"{__name__}.Initial", letters=1), "ant;boom", "ape") as client:
        assert tree(client.get("/xml.search.facet")) == [("a", 2, ("ant", 1), ("ape", 1))]


def test_cycles_and_missing_parents_are_reported(tmp_path, data):
    turtle = """:a skos:prefLabel "a" ; skos:broader :b . :b skos:prefLabel "b" ; skos:broader :a, :b, :gone ."""
    with closing(Catalog(data, configured(tmp_path, turtle))) as catalog:
        warnings = " ".join(catalog.facets.thesauri.warnings)
        assert (warnings.count("the cycle"), "#gone" in warnings) == (2, True)
        assert sorted(len(found[0]) for found in catalog.facets.thesauri.paths.values()) == [1, 2]


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"type": "term_uri", "scheme": "urn:nowhere"}, "urn:nowhere"),
        ({"type": "term_label", "scheme": SCHEME, "lang": "jpn"}, "jpn"),
        ({"type": "split", "regexp": "/"}, "regexp"),
        ({"type": "split", "regex": "("}, "regular expression"),
        ({"type": "guess"}, "guess"),
        ({"item": {"facet": "colour"}}, "colour"),
        ({"item": {"translator": "term:urn:other"}}, "urn:other"),
        ({"turtle": ":a skos:prefLabel"}, "places.ttl"),
    ],
)
def test_a_bad_configuration_names_its_fault_at_the_start(tmp_path, data, changes, named):
    with pytest.raises(ConfigurationError, match=named):
        Catalog(data, configured(tmp_path, **changes))


@pytest.mark.parametrize(
    ("names", "scheme"),
    [
        (["geonetwork-regions"], "http://geonetwork-opensource.org/thesaurus/naturalearth-and-seavox"),
        (["aodn-platform", "aodn-platform-category"], "http://vocab.aodn.org.au/def/platform/1"),
    ],
)
def test_real_thesauri_give_the_counts_of_a_brute_force_walk(corpus, data, names, scheme):
    files = [corpus / "skos" / f"{name}.rdf" for name in names]
    own, graph = Graph().parse(files[0]), Graph()
    for file in files:
        graph.parse(file)
    labelled = [
        (c, fold(label.strip())) for c, label in own.subject_objects(SKOS.prefLabel) if label.language in ("en", None)
    ]

    def walks(concept, seen=()):
        above = {*graph.objects(concept, SKOS.broader), *graph.objects(concept, SKOS.broadMatch)}
        above |= {*graph.subjects(SKOS.narrower, concept), *graph.subjects(SKOS.narrowMatch, concept)}
        above = [parent for parent in above if (parent, SKOS.prefLabel, None) in graph and parent not in seen]
        return [(*walk, str(concept)) for parent in above for walk in walks(parent, (*seen, concept))] or [
            (str(concept),)
        ]

    facet = {
        "name": "f",
        "index_key": "keywords",
        "classifier": {"type": "term_label", "scheme": scheme, "lang": "eng"},
    }
    with closing(Catalog(data, Settings(thesauri=files, facets=[facet]))) as catalog:
        list(catalog.load([corpus / name for name in ("iso19139", "iso19115-3", "fgdc")], Terms()))
        view, expected = catalog.view(ANONYMOUS), Counter()
        for entry in view.search(EVERYTHING, limit=1000).entries:
            words = set(map(fold, entry.record.keywords + entry.record.topics))
            found = [walk for concept, label in labelled if label in words for walk in walks(concept)]
            expected.update({walk[:n] for walk in found for n in range(1, len(walk) + 1)})
        assert max(map(len, expected)) > 1
        assert view.category_counts([Counting("f", 50, None)], EVERYTHING) == [expected]
