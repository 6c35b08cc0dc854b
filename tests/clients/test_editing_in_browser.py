"""A record's whole life in Chromium."""

import json
import re
import subprocess

import pytest
import requests
from playwright.sync_api import expect

from support import COMMAND, ROOT, SAMPLES, serving


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    data = tmp_path_factory.mktemp("editing") / "data"
    for name in ("ana", "bob"):
        subprocess.run([*COMMAND, "user", "add", name, "--password-stdin", "--data", data], input=b"secret", check=True)
    with serving(data, SAMPLES, "--config", ROOT / "config" / "samples.yml") as server:
        yield server.url


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_a_record_is_written_edited_shared_put_back_deleted_and_restored(page, signed_in, url):
    page.get_by_role("link", name="New record").click()
    page.get_by_label("Title").fill("Rede beds")
    page.get_by_label("Keyword", exact=True).press_sequentially("Eur")
    expect(page.locator("#keywords-list option").first).to_have_text("Europe")
    page.get_by_label("Place", exact=True).press_sequentially("Portug")
    expect(page.locator("#places-list option").first).to_have_text("Portugal")
    page.get_by_label("Place", exact=True).fill("Portugal")
    page.locator("[name='periods.text']").fill("soon")
    expect(page.get_by_label("West")).to_have_value(re.compile(r"-9\."))
    page.get_by_label("Abstract").click()
    expect(page.locator("[data-section=periods] span.fault")).to_contain_text("is no date")
    page.locator("[name='periods.text']").fill("since May 2011")
    expect(page.locator(".reading")).to_have_text("Read as May 2011 to now")
    expect(page.locator("#warnings")).to_contain_text("no licence")
    press(page, "Draw an area")
    for position in ({"x": 200, "y": 60}, {"x": 300, "y": 160}):
        page.locator("#map").click(position=position)
    expect(page.get_by_label("West")).to_have_count(2)
    page.get_by_label("Licence").select_option("CC0 1.0")
    press(page, "Save as a private draft")
    expect(page.locator("h1")).to_have_text("Rede beds")
    address = page.url

    page.get_by_role("link", name="Edit", exact=True).click()
    page.get_by_label("Title").fill("Reed beds")
    press(page, "Save")
    expect(page.locator("h1")).to_have_text("Reed beds")

    assert requests.get(address, auth=("bob", "secret")).status_code == 404
    page.get_by_role("link", name="Share", exact=True).click()
    page.get_by_label("Person or group").fill("bob")
    press(page, "Share")
    expect(page.locator("#granted")).to_contain_text("bob may read")
    assert [requests.get(address, auth=auth).status_code for auth in (("bob", "secret"), None)] == [200, 404]

    page.goto(address)
    page.get_by_role("link", name="History").click()
    expect(page.locator("del")).to_contain_text("Rede beds")
    press(page, "Go back to before this")
    expect(page.locator("h1")).to_have_text("Rede beds")

    page.get_by_role("link", name="My records").click()
    page.get_by_label("Choose Rede beds").check()
    press(page, "Delete")
    page.get_by_role("link", name="Deleted").click()
    assert requests.get(address, auth=("bob", "secret")).status_code == 404
    page.get_by_label("Choose all on this page").check()
    press(page, "Bring back")
    expect(page.get_by_role("status")).to_have_text("1 record brought back.")
    assert requests.get(address, auth=("bob", "secret")).status_code == 200


def test_a_dropped_data_file_fills_in_the_form(page, signed_in):
    park = {"type": "Feature", "properties": {"kind": "park"}, "geometry": {"type": "Point", "coordinates": [5, 50]}}
    script = (
        "text => { const data = new DataTransfer(); data.items.add(new File([text], 'parks.geojson')); return data; }"
    )
    page.goto("/editor")
    files = page.evaluate_handle(script, json.dumps({"type": "FeatureCollection", "features": [park]}))
    page.dispatch_event("main", "drop", {"dataTransfer": files})
    expect(page.get_by_label("Attribute", exact=True).first).to_have_value("kind")
    page.get_by_label("Title").fill("City parks")
    press(page, "Save and publish")
    expect(page.locator("h1")).to_have_text("City parks")
