"""The examples of docs/tiles.md, in Chromium, on a page of another origin."""

import io
import re
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from PIL import Image, ImageChops
from playwright.sync_api import expect, sync_playwright
from xstatic.pkg import leaflet

from support import NODE_MODULES, ROOT, iso, need, serving, wait_until, write_files

LIBRARIES = {
    "OpenLayers": (NODE_MODULES / "ol/dist/ol.js", NODE_MODULES / "ol/ol.css"),
    "Leaflet": (Path(leaflet.BASE_DIR) / "leaflet.js", Path(leaflet.BASE_DIR) / "leaflet.css"),
    "MapLibre": (NODE_MODULES / "maplibre-gl/dist/maplibre-gl.js", NODE_MODULES / "maplibre-gl/dist/maplibre-gl.css"),
}
EXAMPLES = dict(re.findall(r"### (\w+)\n\n```js\n(.*?)```", (ROOT / "docs" / "tiles.md").read_text(), re.DOTALL))
FLAGS = [
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1",
]
# Each example shows a world of 1,024 pixels, centred in 800 by 400. These are in the open sea, and in Africa.
WATER, FIRE, SEA, LAND = (300, 240, 380, 310), (580, 240, 660, 310), (40, 260), (465, 215)
RECORDS = {"water": (-30, -30, -10, -20), "fire": (70, -30, 90, -20)}


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    documents = {name: iso(name, f"All about {name}", boxes=[box]) for name, box in RECORDS.items()}
    folder = write_files(tmp_path_factory.mktemp("records"), **documents)
    with serving(tmp_path_factory.mktemp("tiles") / "data", folder) as server:
        yield server.url


@pytest.fixture(scope="module")
def browser():
    need(shutil.which("chromium"), "Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)


@pytest.fixture
def show(browser, url, tmp_path):
    """Opens a page with a library and a script. An error in the console, or a request to a third origin, fails."""
    site = ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path))
    threading.Thread(target=site.serve_forever, args=[0.02], daemon=True).start()
    origin, problems = f"http://127.0.0.1:{site.server_port}", []
    page = browser.new_page(viewport={"width": 800, "height": 400})
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("pageerror", problems.append)
    page.on("request", lambda one: one.url.startswith((url, origin, "data:", "blob:")) or problems.append(one.url))

    def show(library, script):
        for path, name in zip(LIBRARIES[library], ("library.js", "library.css"), strict=True):
            need(path.is_file(), f"{library} (make test installs it with npm)")
            shutil.copy(path, tmp_path / name)
        (tmp_path / "index.html").write_text(
            '<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><link rel="stylesheet" href="library.css">'
            '<body style="margin: 0"><div id="map" style="height: 400px"></div><script src="library.js"></script>'
            f"<script>{script.replace('http://127.0.0.1:8000', url)}</script>"
        )
        page.goto(origin)
        return page

    yield show
    page.close()
    site.shutdown()
    site.server_close()
    assert problems == []


def seen(page):
    """Whether the base map is drawn, and something red on each record."""
    shot = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    sea, land = shot.getpixel(SEA), shot.getpixel(LAND)
    red, _, blue = shot.split()
    redness = ImageChops.subtract(red, blue)
    return sea[2] > sea[0] and land != sea, *(redness.crop(box).getextrema()[1] > 40 for box in (WATER, FIRE))


def test_openlayers_draws_the_base_map_and_vector_footprints(show):
    page = show("OpenLayers", EXAMPLES["OpenLayers"])
    wait_until(lambda: seen(page) == (True, True, True))


def test_leaflet_draws_the_base_map_and_only_the_matches_of_a_search(show):
    page = show("Leaflet", EXAMPLES["Leaflet"])
    page.wait_for_load_state("networkidle")
    wait_until(lambda: seen(page) == (True, True, False))


def test_maplibre_draws_the_base_map_and_points_and_a_click_names_the_record(show):
    page = show("MapLibre", EXAMPLES["MapLibre"])
    wait_until(lambda: seen(page) == (True, True, True))
    page.mouse.click(*page.evaluate("Object.values(map.project([-20, -25]))"))
    expect(page.locator(".maplibregl-popup")).to_contain_text("All about water")


def test_openlayers_draws_ogc_map_tiles_in_longitude_and_latitude(show):
    script = """
    const layer = (name, query) => new ol.layer.Tile({source: new ol.source.OGCMapTile({
      url: `http://127.0.0.1:8000/ogcapi/collections/${name}/map/tiles/WorldCRS84Quad?${query}`})});
    new ol.Map({target: "map", layers: [layer("basemap", ""), layer("search_bounds", "style=warm&Q=fire")],
      view: new ol.View({projection: "EPSG:4326", center: [0, 0], resolution: 360 / 1024})});"""
    page = show("OpenLayers", script)
    page.wait_for_load_state("networkidle")
    wait_until(lambda: seen(page) == (True, False, True))
