import gzip
import json

import pytest

from pygeoportal import limits
from pygeoportal.model.time import moments
from support import dublin_core, iso, sysmeta, titles


def page(*links):
    return f"<html><body>{''.join(f'<a href={link!r}>x</a>' for link in links)}</body></html>".encode()


def unframed(body, **headers):
    def answer(request):
        lines = "".join(f"{name.replace('_', '-')}: {value}\r\n" for name, value in headers.items())
        request.wfile.write(f"HTTP/1.0 200 OK\r\n{lines}\r\n".encode() + (body() if callable(body) else body))

    return answer


def test_links_that_a_browser_takes_as_inside_are_followed_and_the_rest_are_counted(site, harvest, client):
    inside = [
        "bare",
        "a/index.html",
        "?page=2",
        "v1.2",
        f"HTTP://127.0.0.1:{site.server_port}/waf/b/../c%20d/",
        "get.php?id=1",
    ]
    others = [
        "data.zip",
        "../elsewhere/",
        "http://other.invalid/x/",
        "gone.html",
        "mailto:a@example.org",
        "../",
        "?C=N;O=D",
    ]
    dataset = json.dumps(
        {"@context": "https://schema.org", "@type": "Dataset", "name": "7", "identifier": "7"}
    ).encode()
    site.files = {
        "/waf/": lambda request: (
            page("3.xml") if "page=2" in request.path else page(*inside, *others, "7.json", "package.json")
        ),
        "/waf/bare": (301, {"Location": "/waf/bare/"}),
        "/waf/v1.2": (301, {"Location": "/waf/v1.2/"}),
        "/waf/a/index.html": page("2.XML"),
        "/waf/get.php": iso("6", "6"),
        "/waf/7.json": dataset,
        "/waf/package.json": b'{"name": "x"}',
        "/elsewhere/0.xml": iso("0"),
    }
    names = ["bare/1.xml", "a/2.XML", "3.xml", "v1.2/4.xml", "c%20d/5.xml"]
    site.files |= {f"/waf/{name}": iso(str(n), str(n)) for n, name in enumerate(names, 1)}
    report = harvest(f"{site.url}/waf/")
    assert report.run.counts == {"added": 7, "passed": 5} and sorted(titles(client).values()) == list("1234567")
    assert "2 passed over, as links that lead out of the folder" in report.text() and "data.zip" in report.text()
    assert harvest(f"{site.url}/waf/").run.counts == {"unchanged": 7, "passed": 5}


def test_a_listing_that_is_cut_short_is_a_failed_fetch(site, harvest, client):
    site.files = {f"/{n}.xml": iso(f"r{n}") for n in range(40)}
    whole = page(*(name[1:] for name in site.files))
    site.files["/"] = unframed(gzip.compress(whole), Content_Encoding="gzip")
    assert harvest(f"{site.url}/").run.counts == {"added": 40}
    site.files["/"] = unframed(gzip.compress(whole)[:-40], Content_Encoding="gzip")
    assert "cut short" in (report := harvest(f"{site.url}/")).text() and report.run.state == "failed"
    ends = iter([700, 800])
    site.files["/"] = unframed(lambda: whole[: next(ends)])
    assert (harvest(f"{site.url}/").run.state, len(titles(client))) == ("failed", 40)


def test_a_file_that_is_served_but_not_listed_stays_for_a_week(site, harvest, client, monkeypatch):
    site.files, later = {f"/{n}.xml": iso(f"r{n}") for n in range(6)}, moments.now() + 7 * moments.DAY
    harvest(f"{site.url}/")
    site.files |= {
        "/": page("0.xml", "1.xml", "2.xml", "3.xml"),
        "/5.xml": b"<html><body>No such page<br></body></html>",
    }
    assert harvest(f"{site.url}/").run.counts == {"unchanged": 4, "deleted": 1} and "r4" in titles(client)
    monkeypatch.setattr(moments, "now", lambda: later)
    assert harvest(f"{site.url}/").run.counts == {"unchanged": 4, "deleted": 1}


def test_an_etag_that_never_changes_is_trusted_only_until_a_full_run(site, harvest):
    def frozen(request):
        return 304 if request.headers.get("If-None-Match") else (iso("a", title), {"ETag": "1"})

    site.files["/a.xml"], title = frozen, "Old"
    harvest(f"{site.url}/")
    title = "New"
    assert [harvest(f"{site.url}/", full=full).run.counts for full in (False, True)] == [
        {"unchanged": 1},
        {"updated": 1},
    ]


def test_a_folder_that_holds_itself_stops_the_run(site, harvest, client):
    class Mirrors(dict):
        def get(self, path, _):
            return page("a/", "b/") if path.endswith("/") else 404

    site.files = {"/1.xml": iso("1")}
    harvest(f"{site.url}/")
    site.files = Mirrors()
    report = harvest(f"{site.url}/")
    assert report.run.state == "failed" and "repeats those above" in report.text() and list(titles(client)) == ["1"]


def test_one_bad_record_in_a_file_costs_only_itself(site, harvest, client):
    site.files["/all.xml"] = (
        b"<GetRecordByIdResponse>" + iso("a") + b"<other/>" + iso("b") + b"</GetRecordByIdResponse>"
    )
    assert harvest(f"{site.url}/all.xml", "document").run.counts == {"added": 2, "errors": 1}


def test_files_that_share_an_issn_are_records_of_their_own(site, harvest, client):
    terms = "<dc:identifier>1234-567X</dc:identifier><dc:title>{}</dc:title>"
    site.files = {f"/{n}.xml": dublin_core(terms.format(n)) for n in range(4)}
    assert harvest(f"{site.url}/").run.counts == {"added": 4}
    site.files["/1.xml"] = dublin_core(terms.format("Edited"))
    assert harvest(f"{site.url}/").run.counts == {"updated": 1, "unchanged": 3}


def test_what_was_passed_over_is_told_however_many_other_warnings_there_are(site, harvest, harvester, monkeypatch):
    monkeypatch.setattr(limits, "REPORT_LINES", 2)
    site.files = {f"/{n}.xml": iso(str(n), boxes=[(1, 9, 2, 3)]) for n in range(5)} | {"/data.zip": b""}
    report = harvest(f"{site.url}/")
    assert "1 passed over, as files" in report.text() and "and 3 more" in report.text()
    assert any("passed over" in one.message for one in harvester.run_log.operations(report.run, 2))


@pytest.mark.parametrize("names", [("a.xml", "a.sysmeta.xml"), ("a.sysmeta.xml", "a.xml")], ids=str)
def test_system_metadata_governs_the_file_of_its_name_on_another_page(site, harvest, client, names):
    site.files = {
        "/": lambda request: page(names[1]) if "page=2" in request.path else page(names[0], "b.xml", "?page=2"),
        "/a.xml": iso("a"),
        "/a.sysmeta.xml": sysmeta("pid", "FGDC-STD-001", allow=[("ana", "read")]),
        "/b.xml": iso("b"),
    }
    assert harvest(f"{site.url}/").run.counts == {"added": 2} and list(titles(client)) == ["b"]


@pytest.mark.parametrize(("link", "status"), [("more.html", 429), ("rules/index.html", 403), ("list.php?page=2", 403)])
def test_a_page_that_is_busy_or_a_listing_that_is_closed_may_hide_system_metadata(site, harvest, client, link, status):
    site.files = {f"/{link}": status, "/a.xml": iso("a")}
    site.files["/list.php"] = lambda request: status if "?" in request.path else page("a.xml", link)
    report = harvest(f"{site.url}/list.php")
    assert report.run.state == "failed" and "held back" in report.text() and not titles(client)


def test_a_listing_goes_on_past_a_page_of_data_files(site, harvest, client):
    pages = {"/": page("a.xml", "?page=2"), "/?page=2": page("a.csv", "?page=3"), "/?page=3": page("z.xml", "b.xml")}
    site.files = {"/": lambda request: pages[request.path], "/a.xml": iso("a"), "/b.xml": iso("b")}
    site.files["/z.xml"] = sysmeta("a", "FGDC-STD-001", allow=[("ana", "read")])
    assert harvest(f"{site.url}/").is_clean and list(titles(client)) == ["b"]
