"""axe-core's rules for WCAG 2.2 AA on every page, at the width of a desktop and of a phone."""

import json
import subprocess

import pytest
import requests
from benchmarks.harness import free_port

from support import COMMAND, NODE_MODULES, ROOT, SAMPLES, iso, need, serving

AXE = NODE_MODULES / "axe-core" / "axe.min.js"
RUN = """() => axe.run({runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]}).then(({violations}) =>
  violations.flatMap(({id, nodes}) => nodes.map(({target}) => `${id}: ${target}`)))"""
FITS = "document.documentElement.scrollWidth <= innerWidth"
PARK = {"type": "Feature", "properties": {"kind": "park"}, "geometry": {"type": "Point", "coordinates": [5, 50]}}
PAGES = [
    *("/", "/?q=sea+ice&bbox=-180,50,180,90&from=1990", "/?q=thicknes", "/?q=zzzz", "/?skin=ocean", "/sign-in"),
    *("/records/sample:bering-sea-ice", "/records/sample:lake-birds", "/records/draft"),
    *("/upload", "/editor", "/editor?id=sample:bering-sea-ice", "/editor?id=https://example.org/d"),
    *("/mine", "/mine?show=deleted", "/sharing?id=draft", "/history?id=draft", "/account"),
    *("/harvest", "/harvest/sites/1", "/harvest/editor"),
    *("/admin", "/admin/users", "/admin/sites", "/admin/layers"),
    *("/ogcapi", "/ogcapi/collections", "/ogcapi/collections/records/items", "/ogcapi/openapi"),
    *("/ogcapi/collections/records/queryables", "/ogcapi/collections/records/items/draft"),
    "/metacat?action=spatial_query&xmin=-180&xmax=180&ymin=-90&ymax=90",
]


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    need(AXE.is_file(), "axe-core (npm)")
    folder, unused = tmp_path_factory.mktemp("accessibility"), free_port()
    harvester = {"in_server": False, "allowed_hosts": ["127.0.0.1"], "smtp_server": "127.0.0.1", "smtp_port": unused}
    (folder / "config.yml").write_text(
        json.dumps({"harvester": harvester, "thesauri": [str(ROOT / "config" / "regions.ttl")]})
    )
    place = ["--data", folder / "data", "--config", folder / "config.yml"]
    subprocess.run([*COMMAND, "user", "add", "ana", "--admin", "--password-stdin", *place], input=b"secret", check=True)
    subprocess.run([*COMMAND, "harvest", "add", f"http://127.0.0.1:{unused}/", "--type", "waf", *place], check=True)
    dataset = {"@context": "https://schema.org", "@type": "Dataset", "@id": "https://example.org/d", "name": "Other"}
    parks = {"type": "FeatureCollection", "features": [PARK]}
    with serving(folder / "data", SAMPLES, *place[2:]) as server:
        for document in (
            iso("draft", "Rede beds"),
            iso("draft", "Reed beds"),
            iso("gone"),
            json.dumps(dataset),
            json.dumps(parks),
        ):
            requests.post(f"{server.url}/records", data=document, auth=("ana", "secret")).raise_for_status()
        requests.delete(f"{server.url}/records/gone", auth=("ana", "secret")).raise_for_status()
        yield server.url


def faults_of(page):
    page.evaluate(AXE.read_text())
    return page.evaluate(RUN) + ([] if page.evaluate(FITS) else ["it is wider than the screen"])


@pytest.mark.parametrize("options", [{}, {"viewport": {"width": 360, "height": 700}}], ids=["desktop", "phone"])
def test_every_page_is_clean(page, signed_in):
    found = {}
    for path in PAGES:
        assert page.goto(path).ok, path
        found[path] = faults_of(page)
    # These are reached by their links, as their addresses hold derived names.
    for start, link in (
        ("/admin", "main a[href*='/admin/']:not(.tabs a)"),
        ("/admin/users", "main a[href*='/admin/user']:not(.tabs a)"),
        ("/admin/layers", "main a[href*='/admin/layers/']"),
    ):
        page.goto(start)
        for address in dict.fromkeys(one.get_attribute("href") for one in page.locator(link).all()):
            page.goto(address)
            found[address] = faults_of(page)
    assert len(found) > len(PAGES) + 2
    assert {path: faults for path, faults in found.items() if faults} == {}


def test_a_fault_is_found(page):
    page.set_content("<img src='data:,'>")
    assert "image-alt: img" in faults_of(page)
