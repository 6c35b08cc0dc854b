from contextlib import closing

import pytest
from lxml import html

from pygeoportal import limits
from pygeoportal.catalog import Catalog
from pygeoportal.facets import registry
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from support import dublin_core, identifiers, iso, map_parameters, painted, picture, store, sysmeta

MAPS, PHOTOS = (f"https://example.org/oai?api_key=SECRET&set={name}" for name in ("maps", "photos"))
OWN_FACET = {"name": "source", "index_key": "publisher"}


def cited(id, doi):
    return dublin_core(
        f"<dc:identifier>{id}</dc:identifier><dc:identifier>{doi}</dc:identifier><dc:title>{id}</dc:title>"
    )


def page(client, path, **more):
    response = client.get(path, **more)
    assert response.status_code == 200, response.text
    return html.fromstring(response.data)


def results(client, path):
    return sorted(link.rpartition("/")[2] for link in page(client, path).xpath("//*[@id='results']//h3/a/@href"))


def sources(client, path="/"):
    return {a.get("title"): a.get("href") for a in page(client, path).xpath("//*[@id='facet-source']//li/a")}


def same_doi(client, id, **more):
    items = page(client, f"/records/{id}", **more).xpath("//*[@id='same-doi']//li")
    return {item.findtext("a"): item.findtext("div").partition(" · ")[0] for item in items}


@pytest.fixture
def mixed(catalog):
    store(catalog, iso("map-1", boxes=[(10, 10, 20, 20)]), iso("map-2"), source=MAPS)
    store(catalog, iso("photo", boxes=[(-20, -20, -10, -10)]), source=PHOTOS)
    store(catalog, iso("own"))


@pytest.mark.parametrize(
    "settings",
    [
        Settings(),
        Settings(facets=[OWN_FACET]),
        Settings(facets=[OWN_FACET, {"name": "site", "index_key": "harvestSite"}]),
        Settings(summary_types=[{"name": "brief", "items": [{"facet": "year"}]}]),
    ],
)
def test_a_page_names_its_site_and_leads_to_the_records_of_that(client, mixed):
    (line,) = page(client, "/records/map-1").xpath("//*[@id='source']")
    assert line.findtext("span") == "Harvested from example.org/oai?set=maps"
    assert results(client, line.find("a").get("href")) == ["map-1", "map-2"]
    assert page(client, "/records/own").xpath("//*[@id='source']") == []


@pytest.mark.parametrize("settings", [Settings(), Settings(facets=[OWN_FACET])])
@pytest.mark.parametrize("path", ["a+b%20c/100%25", "%3Cb%3E%22x%22*", "ows?map=a&set=b", "Łódź%00%1F", "x" * 1900])
def test_a_site_of_any_name_is_text_and_can_be_listed(catalog, client, mixed, path):
    store(catalog, iso("odd"), source=f"https://example.org/{path}")
    (line,) = page(client, "/records/odd").xpath("//*[@id='source']")
    assert [element.tag for element in line.iterdescendants()] == ["span", "a"]
    assert results(client, line.find("a").get("href")) == ["odd"]


def test_the_portal_offers_each_site_and_what_is_kept_here(client, mixed):
    assert {name: results(client, link) for name, link in sources(client).items()} == {
        "example.org/oai?set=maps": ["map-1", "map-2"],
        "example.org/oai?set=photos": ["photo"],
        "This catalogue": ["own"],
    }


def test_the_facet_is_hidden_until_something_is_harvested(catalog, client):
    store(catalog, iso("own"))
    store(catalog, iso("filed"), source="/srv/records")
    assert sources(client) == {}
    assert list(sources(client, "/?facet.q=source/This catalogue")) == ["This catalogue"]
    assert "/srv/records" not in client.get("/records/filed").text + client.get("/records/filed?f=json").text


def test_what_is_kept_here_is_offered_beside_many_larger_sites(catalog, client):
    for number in range(12):
        store(catalog, iso(f"a{number}"), iso(f"b{number}"), source=f"https://{number}.example")
    store(catalog, iso("own"))
    assert results(client, sources(client)["This catalogue"]) == ["own"]


@pytest.mark.parametrize("path", ["source/example.org%2Foai%3Fset%3Dphotos", "source/example.org/oai?set=photos"])
def test_every_protocol_drills_down_by_source(client, mixed, path):
    def get(route, **more):
        return client.get(route, query_string={"facet.q": path, **more})

    csw = {"service": "CSW", "version": "2.0.2", "request": "GetRecords", "typeNames": "csw:Record"}
    assert identifiers(get("/csw", **csw, resultType="results", elementSetName="brief").data) == ["photo"]
    assert [one["id"] for one in get("/xml.search.facet", f="json").json["metadata"]] == ["photo"]
    assert [one["id"] for one in get("/ogcapi/collections/records/items").json["features"]] == ["photo"]
    assert [one["id"] for one in get("/solr/select", q="*:*", wt="json").json["response"]["docs"]] == ["photo"]
    image = picture(get("/wms", **map_parameters(LAYERS="search_bounds")).data)
    assert (painted(image, 165, 105), painted(image, 195, 75)) == (True, False)


def test_programs_get_the_field_and_the_counts(client, mixed):
    def solr(**parameters):
        return client.get("/solr/select", query_string={"q": "*:*", "wt": "json", **parameters}).json

    assert client.get("/records/photo?f=json").json["fields"]["harvestSite"] == "example.org/oai?set=photos"
    assert solr(q=f'harvestSite:"{PHOTOS}"', fl="id,harvestSite,source,datasource")["response"]["docs"] == [
        {"id": "photo", "harvestSite": "example.org/oai?set=photos"}
    ]
    assert solr(q="-harvestSite:*", fl="id,harvestSite")["response"]["docs"] == [{"id": "own"}]
    counted = solr(facet="true", **{"facet.field": "harvestSite"})["facet_counts"]["facet_fields"]["harvestSite"]
    assert counted == ["example.org/oai?set=maps", 2, "example.org/oai?set=photos", 1]
    for dimensions in (
        client.get("/xml.search.facet?f=json").json["summary"]["dimensions"],
        client.get("/ogcapi/collections/records/items?facets=true").json["facets"],
    ):
        (categories,) = (one["categories"] for one in dimensions if one["name"] == "source")
        assert {one["value"]: one["count"] for one in categories} == {
            "example.org/oai?set=maps": 2,
            "example.org/oai?set=photos": 1,
            "This catalogue": 1,
        }


def test_a_sites_key_is_neither_shown_nor_found(client, mixed):
    paths = ("/", "/records/photo", "/records/photo?f=json", "/solr/select?q=*:*&fl=*", "/xml.search.facet")
    assert [path for path in paths if "SECRET" in client.get(path).text] == []
    assert results(client, "/?syntax=solr&q=harvestSite:*SECRET* OR text:SECRET") == []


def test_an_index_from_before_the_facet_gains_it(data, monkeypatch):
    with monkeypatch.context() as before:
        before.setattr(registry, "_BUILT_IN", registry._BUILT_IN[:-1])
        with closing(Catalog(data, Settings())) as catalog:
            store(catalog, iso("photo"), source=PHOTOS)
            assert sources(create_app(catalog).test_client()) == {}
    with closing(Catalog(data, Settings())) as catalog:
        assert list(sources(create_app(catalog).test_client())) == ["example.org/oai?set=photos"]


def test_records_with_one_doi_name_each_other_in_any_spelling(catalog, client):
    store(catalog, cited("own", "doi:10.5555/Fen.1"), cited("near", "10.5555/Fen.10"), iso("none"), iso("neither"))
    store(catalog, cited("upper", "https://doi.org/10.5555/FEN.1"), source=MAPS)
    store(catalog, cited("coded", "http://dx.doi.org/10.5555%2Ffen.1"), source=PHOTOS)
    assert same_doi(client, "upper") == {
        "own": "Kept in this catalogue",
        "coded": "Harvested from example.org/oai?set=photos",
    }
    assert list(same_doi(client, "own")) == ["coded", "upper"]
    assert same_doi(client, "near") == same_doi(client, "none") == {}


def test_a_private_record_with_the_doi_is_listed_to_its_readers_alone(catalog, client, user):
    store(catalog, cited("open", "10.5555/fen"))
    store(catalog, cited("hidden", "10.5555/fen"), owner="ana", private=True)
    assert same_doi(client, "open") == same_doi(client, "open", headers=user("ben")) == {}
    assert list(same_doi(client, "open", headers=user("ana"))) == ["hidden"]


def test_versions_are_not_listed_again_for_their_doi(catalog, client):
    store(catalog, *(cited(id, "10.5555/fen") for id in ("v1", "v2", "copy")))
    store(catalog, sysmeta("v2", "http://www.opengis.net/cat/csw/2.0.2", obsoletes="v1"))
    assert list(same_doi(client, "v1")) == list(same_doi(client, "v2")) == ["copy"]
    assert list(same_doi(client, "copy")) == ["v2"]


@pytest.mark.parametrize("doi", ["10.5555/fen", '10.5555/(A)1:2"\\+%41*'])
def test_a_long_list_is_cut_and_links_to_all(catalog, client, monkeypatch, doi):
    monkeypatch.setattr(limits, "SAME_DOI", 2)
    store(catalog, *(cited(id, doi) for id in "abcde"), cited("longer", f"{doi[:-1]}xx"))
    assert list(same_doi(client, "a")) == ["b", "c"]
    (link,) = page(client, "/records/a").xpath("//*[@id='same-doi']/p/a")
    assert "2 more records" in link.text
    assert results(client, link.get("href")) == list("abcde")


def test_the_chip_of_a_long_site_name_keeps_its_start(client, mixed):
    (chip,) = page(client, f"/?facet.any=source/example.org/{'x' * 100}").xpath(
        "//a[starts-with(@aria-label, 'Remove')]"
    )
    assert chip.text.startswith("Sources: example.org/xxx")
