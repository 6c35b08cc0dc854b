"""An administrator adds and styles a layer in Chromium."""

import io
import json
import subprocess

import pytest
from benchmarks.harness import free_port
from PIL import Image
from playwright.sync_api import expect

from support import COMMAND, serving, wait_until

GREEN, YELLOW, PURPLE, RED = (47, 158, 110), (253, 231, 37), (68, 1, 84), (255, 0, 0)
FEATURES = [
    {
        "type": "Feature",
        "geometry": {"type": "Point", "coordinates": [x, y]},
        "properties": {"depth": depth, "use": use},
    }
    for x, y, depth, use in [(0, 0, 1, "farm"), (20, 15, 30, "<b>town</b>"), (40, 5, 100, "farm")]
]


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    folder = tmp_path_factory.mktemp("layers")
    (folder / "config.yml").write_text(
        json.dumps({"harvester": {"smtp_server": "127.0.0.1", "smtp_port": free_port()}})
    )
    add = [*COMMAND, "user", "add", "ana", "--admin", "--password-stdin", "--data", folder / "data"]
    subprocess.run(add, input=b"secret", check=True)
    with serving(folder / "data", "--config", folder / "config.yml") as server:
        yield server.url


def shows(element, *wanted, without=None):
    def is_so():
        seen = {colour for _, colour in Image.open(io.BytesIO(element.screenshot())).convert("RGB").getcolors(2**24)}
        return seen >= set(wanted) and without not in seen

    wait_until(is_so)


def test_a_layer_is_added_and_styled_and_the_map_changes(page, signed_in):
    page.goto("/admin/layers")
    content = json.dumps({"type": "FeatureCollection", "name": "Wells", "features": FEATURES}).encode()
    page.get_by_label("Data file").set_input_files(
        {"name": "wells.geojson", "mimeType": "text/plain", "buffer": content}
    )
    page.get_by_role("button", name="Upload and publish").click()
    page.get_by_role("link", name="Give it a title and a style").click()
    form, preview = page.url, page.locator("#preview")
    page.get_by_label("Title").fill("Wells <i>by depth</i>")
    page.get_by_label("Shown at first").check()
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Search", exact=True).click()
    shows(page.locator("#map"), GREEN)

    page.goto(form)
    page.get_by_label("Categories", exact=True).check()
    page.get_by_label("Colour of <b>town</b>").fill("#ff0000")
    expect(preview.locator("rect[fill='#ff0000']")).to_be_visible()
    shows(preview.locator("img"), RED)
    page.get_by_label("Attribute with categories").select_option(label="depth")
    expect(page.locator("#categories bdi")).to_have_text(["1", "30", "100"])
    page.get_by_label("Classes of a number").check()
    page.get_by_label("Divide by").select_option("typed")
    page.get_by_label("Breaks, with spaces").fill("ten")
    expect(page.locator("#breaks-fault")).to_contain_text("is not a number")
    page.get_by_label("Breaks, with spaces").fill("10")
    expect(preview.locator("bdi")).to_have_text(["Under 10", "10 and over", "No value"])
    shows(preview.locator("img"), YELLOW, PURPLE, without=RED)
    page.get_by_role("button", name="Save").click()

    page.get_by_role("button", name="Move up Wells").press("Enter")
    expect(page.locator("#placed li").nth(-2)).to_contain_text("Wells")
    expect(page.get_by_role("button", name="Move up Wells")).to_be_focused()

    page.goto("/")
    shows(page.locator("#map"), YELLOW, PURPLE, without=GREEN)
    legend = page.get_by_alt_text("Legend of depth: Under 10; 10 and over; No value")
    page.get_by_text("Legend of Wells <i>by depth</i>").click()
    shows(legend, YELLOW, PURPLE)
    page.locator(".leaflet-control-layers").hover()
    page.get_by_label("Wells <i>by depth</i>").uncheck()
    expect(legend).to_be_hidden()
    shows(page.locator("#map"), without=PURPLE)

    page.get_by_role("link", name="Wells", exact=True).click()
    shows(page.locator("#map"), YELLOW, PURPLE)
    expect(legend).to_be_visible()
