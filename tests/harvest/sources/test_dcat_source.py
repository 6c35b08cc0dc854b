import json
from contextlib import closing
from urllib.parse import parse_qsl, urlsplit

import pytest
from rdflib import Graph

from pygeoportal import limits
from pygeoportal.catalog import Catalog
from pygeoportal.errors import RequestError
from pygeoportal.harvest.detection import detect
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from support import SHARED, iso, need, serving, store, titles

PREFIXES = """@prefix dcat: <http://www.w3.org/ns/dcat#> . @prefix dct: <http://purl.org/dc/terms/> .
@prefix hydra: <http://www.w3.org/ns/hydra/core#> .\n"""


def dataset(name, title="A title", modified="2020-01-01"):
    return (
        f'<urn:set:{name}> a dcat:Dataset; dct:identifier "{name}"; dct:title "{title}"; dct:modified "{modified}" .\n'
    )


def feed(*statements):
    return f"{PREFIXES}<urn:catalog> a dcat:Catalog; dct:title 'Rivers' .\n{''.join(statements)}".encode()


def data_json(*names, **more):
    sets = [{"identifier": n, "title": n, "accessLevel": "public", "publisher": {}} if n else 7 for n in names]
    return json.dumps({"conformsTo": "https://project-open-data.cio.gov/v1.1/schema", "dataset": sets, **more}).encode()


def asked(request):
    return dict(parse_qsl(urlsplit(request.path).query))


class Paged:
    """Three to a page."""

    def __init__(self, site, count, link="hydra:next <{}>", syntax="turtle"):
        self.sets = {f"d{n}": ("A title", f"2020-01-{n + 1:02}") for n in range(count)}
        self.link, self.syntax, self.surplus, self.faults, self.url = link, syntax, 0, {}, f"{site.url}/feed"
        site.files["/feed"] = self

    def __call__(self, request):
        page, since = int(asked(request).get("page", 1)), asked(request).get("modified_since", "")
        if (fault := self.faults.get(page)) and (answer := fault() if callable(fault) else fault):
            return answer
        sets = [dataset(name, *said) for name, said in self.sets.items() if said[1] >= since]
        following = f"{self.url}?page={page + 1}" if page * 3 < len(sets) else ""
        link = self.link.format(following) if following else ""
        text = feed(*sets[page * 3 - 3 : page * 3], f"[] hydra:totalItems {len(sets) + self.surplus}; {link} .")
        if self.syntax != "turtle":
            text = Graph().parse(data=text, format="turtle").serialize(format=self.syntax, encoding="utf-8")
        header = f'<{self.url}>; rel="first", <{following}>; title="a, b"; rel="next"'
        return text, {"Link": header} if following and not link else {}


@pytest.mark.parametrize("syntax", ["turtle", "xml", "json-ld", "nt"])
@pytest.mark.parametrize("link", ["hydra:next <{}>", 'hydra:nextPage "{}"', ""])
def test_pages_are_followed_however_they_are_linked(site, harvest, syntax, link):
    assert harvest(Paged(site, 7, link, syntax).url, "dcat").run.counts == {"added": 7}


def test_a_record_that_moves_to_another_page_is_unchanged(site, harvest):
    portal = Paged(site, 7)
    harvest(portal.url, "dcat")
    del portal.sets["d0"]
    assert harvest(portal.url).run.counts == {"unchanged": 6, "deleted": 1}


def test_modified_since_spares_the_pages_only_while_nothing_changes(site, harvest, client):
    portal = Paged(site, 12)
    harvest(portal.url, "dcat")
    site.served.clear()
    assert harvest(portal.url).run.counts == {"unchanged": 12} and len(site.served) == 2
    portal.sets["d7"] = ("Edited", "2020-03-01")
    assert harvest(portal.url).run.counts == {"unchanged": 11, "updated": 1}
    portal.sets["new"] = portal.sets.pop("d7")
    assert harvest(portal.url).run.counts == {"unchanged": 11, "added": 1, "deleted": 1}
    portal.sets["d8"] = ("Edited quietly", portal.sets["d8"][1])
    harvest(portal.url, full=True)
    assert titles(client)["d8"] == "Edited quietly"


@pytest.mark.parametrize("fault", [500, 404, b"<html>Sorry</html>", b'{"error": "busy"}', feed("<urn:cut> a")])
def test_a_page_that_fails_is_stepped_over_and_deletes_nothing(site, harvest, client, fault):
    portal = Paged(site, 9)
    harvest(portal.url, "dcat")
    portal.faults[2], portal.sets["d8"] = fault, ("Edited", "2021-01-01")
    report = harvest(portal.url)
    assert report.run.counts == {"unchanged": 5, "updated": 1, "errors": 1} and "page=2" in report.text()
    assert len(titles(client)) == 9


def test_a_count_that_is_never_reached_is_a_warning_and_stops_no_deletion(site, harvest):
    portal = Paged(site, 8)
    portal.surplus = 1
    assert "counts 9 records, but its pages gave 8" in harvest(portal.url, "dcat").text()
    del portal.sets["d4"]
    assert harvest(portal.url).run.counts == {"unchanged": 7, "deleted": 1}


def test_a_record_that_slips_between_two_pages_stays(site, harvest, client):
    portal = Paged(site, 9)
    harvest(portal.url, "dcat")
    portal.faults[2] = lambda: portal.sets.update(new=portal.sets.pop("d0")) if "d0" in portal.sets else None
    harvest(portal.url, full=True)
    assert "d3" in titles(client)


@pytest.mark.parametrize(("target", "cause"), [("/feed", "circle"), ("http://elsewhere.invalid/2", "another host")])
def test_a_next_page_that_loops_or_leads_away_fails_the_listing(site, harvest, client, target, cause):
    site.files["/feed"] = feed(*map(dataset, "abcdefgh"))
    harvest(f"{site.url}/feed", "dcat")
    site.files["/feed"] = feed(*map(dataset, "abcdefg"), f"[] hydra:next <{target}> .")
    assert cause in harvest(f"{site.url}/feed").text() and len(titles(client)) == 8


def test_a_feed_without_end_stops_at_the_limit(site, harvest, monkeypatch):
    monkeypatch.setattr(limits, "SITE_PAGES", 5)
    site.files["/feed"] = lambda _: feed(dataset(n := len(site.served)), f"[] hydra:next <?page={n + 2}> .")
    assert "limit of 5 pages" in harvest(f"{site.url}/feed", "dcat").text()


def test_turtle_with_no_length_deletes_nothing(site, harvest, client):
    site.files["/feed"] = feed(*map(dataset, "abcdefgh"))
    harvest(f"{site.url}/feed", "dcat")
    site.files["/feed"] = lambda ask: (
        ask.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n" + feed(*map(dataset, "abcdefg"))) and None
    )
    assert "may be cut short" in harvest(f"{site.url}/feed").text() and len(titles(client)) == 8


def test_linked_data_sets_and_catalogues_are_fetched_as_rdf(site, harvest, client):
    def negotiated(content):
        return lambda request: content if "turtle" in request.headers["Accept"] else b"<html>A page</html>"

    links = "<urn:catalog> dcat:dataset </a>, <http://elsewhere.invalid/b>; dcat:catalog </inner>, </broken> ."
    site.files = {
        "/feed": negotiated(feed(links)),
        "/inner": feed(dataset("c"), "<urn:catalog> dcat:catalog </feed> ."),
    }
    site.files["/a"] = negotiated((PREFIXES + dataset("a")).encode())
    report = harvest(f"{site.url}/feed", "dcat")
    assert report.run.counts["errors"] == 1 and "elsewhere.invalid/b" in report.text()
    site.files |= {"/a": (PREFIXES + dataset("a", "Edited")).encode(), "/broken": feed()}
    harvest(f"{site.url}/feed")
    assert titles(client) == {"a": "Edited", "c": "A title"}


def test_a_data_set_is_fetched_only_if_no_page_describes_it(site, harvest):
    names = f"[] a dcat:CatalogRecord; <http://xmlns.com/foaf/0.1/primaryTopic> </b> . <urn:catalog> dcat:dataset <{site.url}/a> ."
    site.files = {
        "/1": feed(names, "[] hydra:next </2> ."),
        "/2": feed(dataset("a").replace("urn:set:", f"{site.url}/")),
    }
    site.files["/b"] = (PREFIXES + dataset("b")).encode()
    assert harvest(f"{site.url}/1", "dcat").run.counts == {"added": 2}


def test_a_link_to_a_web_page_beside_descriptions_is_no_error(site, harvest):
    site.files = {"/feed": feed(dataset("a"), "<urn:catalog> dcat:dataset </app#/a> ."), "/app": b"<html>Search</html>"}
    report = harvest(f"{site.url}/feed", "dcat")
    assert (report.run.counts["added"], report.run.counts["errors"]) == (1, 0) and "/app" in report.text()


def test_a_single_file_is_asked_for_conditionally(site, harvest):
    site.files["/data.json"] = data_json("a", "b")
    harvest(f"{site.url}/data.json", "dcat")
    site.served.clear()
    assert harvest(f"{site.url}/data.json").run.counts == {"unchanged": 2}
    assert site.served == [("/data.json", 304)]


@pytest.mark.parametrize("end", [404, b"[]", data_json()])
def test_a_data_json_is_paged_without_links(site, harvest, end):
    pages = {"1": data_json("a", "b"), "2": data_json("c", "d")}
    site.files["/data.json"] = lambda request: pages.get(asked(request).get("page", "1"), end)
    assert harvest(f"{site.url}/data.json", "dcat").run.counts == {"added": 4}
    pages["3"] = data_json("e")
    assert harvest(f"{site.url}/data.json").run.counts == {"added": 1, "unchanged": 4}


@pytest.mark.parametrize("link", [{"next": "/2"}, {"links": [{"rel": "next", "href": "/2"}]}, {"meta": {"next": "/2"}}])
def test_a_data_json_is_followed_past_a_bad_entry(site, harvest, link):
    site.files = {"/1": data_json("a", None, "b", **link), "/2": data_json("c")}
    assert harvest(f"{site.url}/1", "dcat").run.counts == {"added": 3, "errors": 1}


def test_two_data_sets_with_one_identifier_are_a_clash(site, harvest):
    site.files["/feed"] = feed(dataset("a"), dataset("a", "Another").replace("urn:set", "urn:other"))
    assert harvest(f"{site.url}/feed", "dcat").run.counts == {"added": 1, "errors": 1}


def test_data_sets_without_identifiers_keep_theirs_in_any_order(site, harvest):
    sets = [f'[] a dcat:Dataset; dct:title "{title}" .' for title in "abc"]
    site.files["/feed"] = feed(*sets)
    harvest(f"{site.url}/feed", "dcat")
    site.files["/feed"] = feed(*reversed(sets))
    assert harvest(f"{site.url}/feed").run.counts == {"unchanged": 3}


def test_the_two_pages_of_a_real_udata_feed_are_read(site, harvest):
    need((folder := SHARED / "formats" / "dcat").is_dir(), "the samples of formats")
    pages = [(folder / f"dcat-udata-0{n}.jsonld").read_bytes() for n in (5, 6)]
    pages = [page.replace(b"http://data.test.org", site.url.encode()) for page in pages]
    site.files["/catalog.jsonld"] = lambda request: pages[int(asked(request).get("page", 1)) - 1]
    assert harvest(f"{site.url}/catalog.jsonld", "dcat").run.counts == {"added": 4}


def test_a_feed_is_detected_from_its_address_or_a_page_that_links_to_it(site, settings):
    link = b'<html><link rel="alternate" type="text/turtle" href="/feed"></html>'
    site.files |= {"/home": link, "/open": b"<html>Open data</html>", "/open/data.json": data_json("a")}
    found = detect(Paged(site, 7).url, settings.harvester, True)
    assert (found.type, found.description) == ("dcat", 'DCAT feed "Rivers", with 7 records')
    assert detect(f"{site.url}/home", settings.harvester, True).url == f"{site.url}/feed"
    assert detect(f"{site.url}/open", settings.harvester, True).url == f"{site.url}/open/data.json"
    site.files["/other"] = b"[]"
    with pytest.raises(RequestError):
        detect(f"{site.url}/other", settings.harvester, True)


def described(client):
    features = client.get("/ogcapi/collections/records/items?limit=500").json["features"]
    return {one["id"]: (one["properties"]["title"], one["geometry"], one["time"]) for one in features}


@pytest.mark.parametrize("path", ["catalog.rdf", "catalog.ttl", "catalog.jsonld", "data.json"])
def test_another_pygeoportal_is_copied_through_updates_and_withdrawals(tmp_path, harvest, client, path):
    with closing(Catalog(tmp_path / "other", Settings())) as other:
        period = ("2001-02-03", "2004-05-06")
        store(other, *(iso(f"urn:a:{n}", f"T {n}", boxes=[(1, 2, 3, 4 + n / 4)], periods=[period]) for n in range(101)))
        with serving(tmp_path / "other") as server:
            assert harvest(url := f"{server.url}/{path}", "dcat").run.counts == {"added": 101}
            assert harvest(url).run.counts == {"unchanged": 101}
            store(other, iso("urn:a:99", "Edited"), iso("old", stamp="1941-01-01"))
            with other.edit() as editor:
                editor.delete("urn:a:2")
                editor.set_visibility("urn:a:3", "private")
            assert harvest(url).run.counts == {"added": 1, "updated": 1, "deleted": 2, "unchanged": 98}
        assert described(client) == described(create_app(other).test_client())


def test_our_tag_moves_with_a_change_on_any_page_but_not_with_a_private_one(catalog, client, monkeypatch):
    monkeypatch.setattr(limits, "DCAT_RECORDS", 1)
    store(catalog, iso("a"), iso("b"))
    known = {"If-None-Match": client.get("/catalog.ttl").headers["ETag"]}
    store(catalog, iso("secret"), private=True)
    assert client.get("/catalog.ttl", headers=known).status_code == 304
    store(catalog, iso("b", "Edited"))
    assert client.get("/catalog.ttl", headers=known).status_code == 200


def test_a_data_json_that_differs_at_each_request_is_still_one_page(site, harvest):
    def answer(_):
        return data_json("a", "b").replace(b'"title": "', b'"title": "%d ' % min(len(site.served), 5))

    site.files["/data.json"] = answer
    assert harvest(f"{site.url}/data.json", "dcat").run.counts == {"added": 2}
    assert len(site.served) == 2
