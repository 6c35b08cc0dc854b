"""The portal in Chromium."""

import io
import json
import re
import subprocess

import pytest
from benchmarks.harness import free_port
from PIL import Image
from playwright.sync_api import expect

from support import COMMAND, SAMPLES, iso, serving, write_files

ICE = "Sample: Sea ice thickness in the Bering Sea"


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    folder = tmp_path_factory.mktemp("portal")
    harvester = {"allowed_hosts": ["127.0.0.1"], "smtp_server": "127.0.0.1", "smtp_port": free_port()}
    (folder / "config.yml").write_text(json.dumps({"harvester": harvester}))
    subprocess.run(
        [*COMMAND, "user", "add", "ana", "--password-stdin", "--data", folder / "data"], input=b"secret", check=True
    )
    with serving(folder / "data", SAMPLES, "--config", folder / "config.yml") as server:
        yield server.url


def drag(page, tool, *shares):
    page.get_by_role("button", name=tool).click()
    box = page.locator("#map").bounding_box()
    for share, then in zip(shares, (page.mouse.down, page.mouse.up), strict=True):
        page.mouse.move(box["x"] + box["width"] * share, box["y"] + box["height"] * share, steps=3)
        then()


def test_a_whole_search_across_the_dateline_and_back(page):
    page.goto("/?skin=ocean")
    drag(page, "Draw a box", 0.52, 0.1)
    page.wait_for_url(re.compile(r"bbox=1[\d.]+%2C[-\d.]+%2C-1"))
    page.get_by_role("combobox", name="Search").fill("sea")
    expect(page.get_by_role("option", name=ICE)).to_be_visible()
    page.keyboard.press("Enter")
    page.wait_for_url(re.compile("q=sea"))
    page.get_by_label("From", exact=True).fill("2005")
    page.get_by_role("button", name="Apply").click()
    page.wait_for_url(re.compile("from=2005"))
    page.locator(".facet a[title=dataset]").click()
    expect(page.locator(".chips li")).to_have_count(5)
    expect(page.locator(".result h3")).to_have_text([ICE])
    address = page.url
    page.get_by_role("link", name=ICE).click()
    expect(page.locator("h1")).to_have_text(ICE)
    expect(page.locator("#map .leaflet-overlay-pane path")).to_have_count(1)
    page.go_back()
    assert page.url == address
    page.go_back()
    page.go_back()
    expect(page.locator(".chips li")).to_have_count(3)
    expect(page.get_by_label("From", exact=True)).to_have_value("")


def test_the_map_marks_zooms_lists_and_changes_layers(page):
    page.goto("/?q=bering&bbox=179,60,-179,61")
    page.locator(".result").hover()
    expect(page.locator("path.marked")).to_have_count(3)
    page.locator("#map").click()
    expect(page.locator(".leaflet-popup li a")).to_have_text([ICE])
    expect(page.locator(".pointer")).to_have_text(re.compile(r"60\.\d+°N 1(79|80)\.\d+°"))
    scale = page.locator(".leaflet-control-scale-line")
    page.get_by_label("Select location").select_option(label="Africa")
    expect(scale).to_have_text(re.compile(r"\d000 km"))
    drag(page, "Box zoom", 0.48, 0.52)
    expect(scale).to_have_text(re.compile(r"^\d{2,3} km"))
    page.locator(".leaflet-control-layers").hover()
    with page.expect_response(re.compile("GetMap.*layers=density.*Q=")) as tile:
        page.get_by_label("Density").check()
    assert tile.value.header_value("Content-Type") == "image/png"


def test_dropped_files_get_a_result_each_and_a_record_is_hidden_and_deleted(page, signed_in):
    files = [["good.xml", iso("dropped", "Dropped").decode()], ["bad.xml", "<a"]]
    script = "files => { const data = new DataTransfer(); files.forEach(([name, text]) => data.items.add(new File([text], name))); return data; }"
    page.dispatch_event(".drop", "drop", {"dataTransfer": page.evaluate_handle(script, files)})
    expect(page.locator("#outcomes li")).to_have_text(
        [re.compile(r"refused\s+bad.xml\s*not well-formed"), re.compile(r"added\s+good.xml")]
    )
    page.get_by_role("link", name="good.xml").click()
    page.get_by_role("button", name="Make private").click()
    expect(page.locator(".badge.bad")).to_have_text("private")
    page.get_by_text("Delete this record").click()
    page.get_by_role("button", name="Delete", exact=True).click()
    expect(page.locator("#count")).to_be_visible()
    assert page.request.get("/records/dropped").status == 404


def test_a_site_is_registered_and_harvested(page, signed_in, site):
    site.files["/a.xml"] = iso("harvested")
    page.get_by_role("link", name="Harvest").click()
    page.get_by_label("Address of a catalogue").fill(site.url)
    page.get_by_label("Kind of site").select_option("waf")
    page.get_by_role("button", name="Register").click()
    page.get_by_role("button", name="Harvest now").click()
    expect(page.get_by_role("link", name="harvested")).to_be_visible()


@pytest.mark.parametrize(
    "options", [{}, {"java_script_enabled": False}, {"viewport": {"width": 360, "height": 700}}], ids=str
)
def test_search_and_record_work_by_keyboard_alone_and_fit_the_screen(page):
    def tab_to(locator):
        for _ in range(40):
            page.keyboard.press("Tab")
            if locator.and_(page.locator(":focus")).count():
                return
        raise AssertionError("the keyboard does not reach it")

    page.goto("/")
    tab_to(page.locator("#q"))
    page.keyboard.type("bering\n")
    page.wait_for_url(re.compile("q=bering"))
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    tab_to(page.get_by_role("link", name=ICE))
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text(ICE)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    tab_to(page.get_by_role("link", name="Weekly thickness"))
    tab_to(page.get_by_label("Web Map Service (WMS)", exact=True))


@pytest.mark.parametrize("options", [{"permissions": ["clipboard-read", "clipboard-write"]}], ids=["clipboard"])
def test_a_services_address_and_the_citation_are_copied(page):
    page.goto("/records/sample:bering-sea-ice")
    for name, start in (("Copy the address", "https://example.org/ice/wms"), ("Copy the citation", "Sample Ocean")):
        page.get_by_role("button", name=name).click()
        expect(page.get_by_role("button", name=name)).to_have_text("Copied")
        assert page.evaluate("navigator.clipboard.readText()").startswith(start)


def test_a_thumbnail_and_a_layer_load_from_their_host_only_when_asked_for(browser, site, tmp_path):
    Image.new("RGB", (8, 8)).save(png := io.BytesIO(), "PNG")
    site.files = dict.fromkeys(["/a.png", "/wms"], png.getvalue())
    links = [(f"{site.url}/a.png", "thumbnail"), (f"{site.url}/wms?layers=reeds", "OGC:WMS")]
    folder = write_files(tmp_path / "records", a=iso("a", boxes=[(4, 50, 5, 51)], links=links))
    with serving(tmp_path / "data", folder) as server, browser.new_page() as page:
        page.goto(f"{server.url}/records/a", wait_until="networkidle")
        assert site.served == []
        with page.expect_response(re.compile(f"{site.url}/wms.*GetMap.*layers=reeds")) as tile:
            page.get_by_role("link", name="Show the data on the map, from 127.0.0.1").click()
        assert tile.value.ok and not tile.value.request.header_value("Referer")
        expect(page.locator(".pictures img")).to_have_js_property("naturalWidth", 8)
        page.get_by_role("checkbox", name="reeds").uncheck()
        expect(page.locator(f"#map img[src^='{site.url}']")).to_have_count(0)


def test_a_slip_is_corrected_and_marked_with_a_way_back(page):
    page.goto("/")
    page.get_by_role("combobox", name="Search").fill("thicknes berring")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_contain_text("Showing results for thicknes bering")
    expect(page.locator(".result h3 mark")).to_have_text(["thickness", "Bering"])
    page.get_by_role("link", name="thicknes berring", exact=True).click()
    expect(page.locator("#count")).to_have_text("0 records")


def test_the_place_field_suggests_places_and_the_chosen_one_filters_and_moves_the_map(page):
    page.goto("/")
    scale = page.locator(".leaflet-control-scale-line").inner_text()
    page.get_by_role("combobox", name="Place").press_sequentially("Colorad")
    page.get_by_role("option", name="Colorado, United States", exact=True).click()
    expect(page.locator(".result h3")).to_have_text([re.compile("Colorado")])
    expect(page.get_by_label("Remove Colorado, United States")).to_be_visible()
    expect(page.locator(".leaflet-control-scale-line")).not_to_have_text(scale)


def test_more_opens_a_facet_in_place_and_its_box_filters_as_one_types(page):
    page.goto("/")
    facet = page.locator("#facet-keyword")
    facet.get_by_role("link", name="More keywords").click()
    expect(facet.get_by_role("searchbox")).to_be_focused()
    page.keyboard.type("salin")
    expect(facet.locator(".categories a")).to_have_text([re.compile("› Salinity"), "salinity 1"])
    assert "more" not in page.url
    facet.locator(".categories a").first.click()
    expect(page.locator("#count")).to_have_text("1 record")


def test_a_folded_branch_of_a_large_tree_is_fetched_when_it_is_opened(browser, tmp_path):
    keywords = [f"Top {a} > Middle {a}{b} > Leaf {a}{b}" for a in range(8) for b in range(8)]
    with serving(tmp_path / "data", write_files(tmp_path / "records", a=iso("a", keywords=keywords))) as server:
        page = browser.new_page()
        page.goto(server.url)
        page.get_by_label("Below Top 3").click()
        page.get_by_label("Below Middle 31").click()
        page.locator("#facet-keywordPath").get_by_title("Leaf 31").click()
        expect(page.get_by_label("Remove Topics: Top 3 › Middle 31 › Leaf 31")).to_be_visible()
        page.close()


def test_a_click_lists_a_cluster_and_a_small_site_and_its_data_fill_their_page(browser, tmp_path):
    sites = {name: iso(name, f"Site {name}", boxes=[(x, 50, x + 0.02, 50.02)]) for name, x in (("a", 4), ("b", 4.03))}
    folder = write_files(tmp_path / "records", **sites, world=iso("world", boxes=[(-180, -90, 180, 90)]))
    well = {"type": "Feature", "properties": {"name": "<b>Well"}, "geometry": {"type": "Point", "coordinates": [90, 9]}}
    (folder / "wells.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [well]}))
    with serving(tmp_path / "data", folder) as server, browser.new_page() as page:
        page.goto(f"{server.url}/?bbox=0,45.02,8.05,54.5")
        page.locator("#map").click()
        expect(page.locator(".leaflet-popup li")).to_have_text(["Zoom in", "Site a", "Site b"])
        page.locator(".leaflet-popup").get_by_role("link", name="Site a").click()
        assert page.locator("#map > .leaflet-map-pane path").bounding_box()["height"] > 80
        expect(page.locator(".locator img").first).to_have_js_property("naturalWidth", 256)
        page.goto(f"{server.url}/?q=wells")
        with page.expect_response(re.compile("GetMap.*layers=wells")):
            page.locator(".result h3 a").click()
        page.locator("#map").click()
        expect(page.locator(".leaflet-popup li")).to_have_text(["name <b>Well"])
