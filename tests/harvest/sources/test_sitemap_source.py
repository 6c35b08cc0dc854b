import gzip
import json
from contextlib import closing
from datetime import UTC, datetime

import pytest

from pygeoportal import limits
from pygeoportal.catalog import Catalog
from pygeoportal.harvest.detection import detect
from pygeoportal.plugin import Selection
from pygeoportal.settings import Settings
from support import iso, serving, store, titles

SPACE = 'xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"'


def page(name, title="A title", markup=""):
    data = json.dumps({"@context": "https://schema.org", "@type": "Dataset", "identifier": name, "name": title})
    return f'<html><script type="application/ld+json">{data}</script><body>{markup}</body></html>'.encode()


def urlset(site, paths, lastmod="2020-01-01"):
    entries = (f"<url><loc> {site.url}/{path} </loc><lastmod>{lastmod}</lastmod></url>" for path in paths)
    return f"<urlset {SPACE}>{''.join(entries)}</urlset>".encode()


def index(*urls):
    entries = (f"<sitemap><loc>{url}</loc></sitemap>" for url in urls)
    return f"<sitemapindex {SPACE}>{''.join(entries)}</sitemapindex>".encode()


@pytest.fixture
def url(site):
    site.files = {f"/{name}": page(name) for name in "abcdefgh"} | {"/sitemap.xml": urlset(site, "abcdefgh")}
    return f"{site.url}/sitemap.xml"


def test_an_index_leads_to_packed_and_plain_sitemaps_and_the_rest_is_counted(site, url, harvest):
    site.files |= {
        "/sitemap.xml": index(f"{site.url}/1.xml.gz", f"{site.url}/2.txt", url),
        "/1.xml.gz": gzip.compress(urlset(site, ["a", "b", "about", "paper.pdf"])),
        "/2.txt": f"{site.url}/b\r\n{site.url}/c\r\nhttp://elsewhere.invalid/d\r\n".encode(),
        "/about": b"<html>About us</html>",
    }
    report = harvest(url, "sitemap")
    assert report.run.counts["added"] == 3 and not report.run.counts["errors"]
    assert all(name in report.text() for name in ("/about", "paper.pdf", "elsewhere.invalid/d", "named twice"))


def test_a_page_is_fetched_when_its_lastmod_moves_and_markup_is_no_update(site, url, harvest):
    harvest(url, "sitemap")
    site.served.clear()
    assert harvest(url).run.counts == {"unchanged": 8} and len(site.served) == 1
    site.files |= {"/a": page("a", "Edited"), "/b": page("b", markup="9 visits")}
    site.files["/sitemap.xml"] = urlset(site, "abcdefgh", "2020-01-02")
    assert harvest(url).run.counts == {"updated": 1, "unchanged": 7}
    site.files["/c"] = page("c", "Edited quietly")
    assert harvest(url, full=True).run.counts == {"updated": 1, "unchanged": 7}


def test_a_lastmod_of_today_is_not_trusted(site, url, harvest):
    site.files["/sitemap.xml"] = urlset(site, "a", datetime.now(UTC).date())
    harvest(url, "sitemap")
    site.files["/a"] = page("a", "Edited")
    assert harvest(url).run.counts == {"updated": 1}


def test_an_unlisted_page_is_deleted_only_if_it_is_gone(site, url, harvest, client):
    harvest(url, "sitemap")
    site.files |= {"/sitemap.xml": urlset(site, "abcdef"), "/h": 410}
    harvest(url)
    assert set(titles(client)) == set("abcdefg")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (500, "500"),
        (b"<html>Sorry</html>", "no sitemap"),
        (b"", "no sitemap"),
        (gzip.compress(b"http://elsewhere.invalid/a\n" * 9)[:-9], "cut short"),
        (gzip.compress(b" " * 2**21), "more than the limit of 1 MiB"),
        (index("http://elsewhere.invalid/sitemap.xml"), "another host"),
    ],
    ids=["error", "page", "empty", "cut", "huge", "away"],
)
def test_a_sitemap_that_fails_hides_no_other_and_deletes_nothing(
    site, url, harvest, client, monkeypatch, content, cause
):
    harvest(url, "sitemap")
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", 2**20)
    site.files |= {"/sitemap.xml": index(f"{site.url}/1", f"{site.url}/2"), "/1": content, "/h": 404, "/i": page("i")}
    site.files["/2"] = urlset(site, "abcdefgi")
    assert cause in harvest(url).text() and set(titles(client)) == set("abcdefghi")


def test_indexes_without_end_stop_at_the_limit(site, url, harvest):
    site.files["/sitemap.xml"] = lambda _: index(f"{url}?n={len(site.served)}")
    assert f"limit of {limits.FOLDER_DEPTH}" in harvest(url, "sitemap").text()


def test_a_set_is_the_start_of_a_path(site, url, harvest, client):
    site.files |= {"/sitemap.xml": urlset(site, ["a", "data/b"]), "/data/b": page("b")}
    harvest(url, "sitemap", selection=Selection(set="/data/"))
    assert set(titles(client)) == {"b"}


@pytest.mark.parametrize("path", ["/", "/robots.txt", "/all.gz"])
def test_a_sitemap_is_found_and_harvested_from_any_of_its_addresses(site, url, harvest, settings, path):
    site.files |= {"/": b"<html>Welcome</html>", "/all.gz": gzip.compress(site.files.pop("/sitemap.xml"))}
    site.files["/robots.txt"] = f"User-agent: *\nsitemap: {site.url}/all.gz\n".encode()
    assert detect(site.url + path, settings.harvester, True).type == "sitemap"
    assert harvest(site.url + path, "sitemap").run.counts == {"added": 8}


def test_the_sitemap_of_another_pygeoportal_is_followed(tmp_path, harvest, client):
    with closing(Catalog(tmp_path / "other", Settings())) as other:
        store(other, *(iso(f"urn:a/{n}.pdf", boxes=[(1, 2, 3, 4)], periods=["2001"]) for n in range(8)))
        with serving(tmp_path / "other") as server:
            assert harvest(url := f"{server.url}/sitemap.xml", "sitemap").run.counts == {"added": 8}
            store(other, iso("urn:a/1.pdf", "Edited"))
            with other.edit() as editor:
                editor.delete("urn:a/2.pdf")
            assert harvest(url).run.counts == {"updated": 1, "deleted": 1, "unchanged": 6}
    assert titles(client)["urn:a/1.pdf"] == "Edited"
    assert client.get("/ogcapi/collections/records/items?bbox=0,0,5,5&datetime=2001").json["numberMatched"] == 6
