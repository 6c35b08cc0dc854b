"""The administrator's pages, and signing in through a provider, in Chromium."""

import json
import re
import subprocess

import pytest
from benchmarks.harness import free_port
from playwright.sync_api import expect

from mock_provider import MockProvider
from mock_site import running_site
from support import COMMAND, iso, serving, write_files


@pytest.fixture(scope="module")
def provider():
    with running_site() as site:
        # Another site than the catalogue's, as cookies count them.
        site.url = site.url.replace("127.0.0.1", "localhost")
        yield MockProvider(site)


@pytest.fixture(scope="module")
def url(tmp_path_factory, provider):
    folder = tmp_path_factory.mktemp("admin")
    harvester = {"smtp_server": "127.0.0.1", "smtp_port": free_port()}
    settings = {"harvester": harvester, "oidc": provider.settings | {"admin_group": "gis"}}
    (folder / "config.yml").write_text(json.dumps(settings))
    add = [*COMMAND, "user", "add", "ana", "--admin", "--password-stdin", "--data", folder / "data"]
    subprocess.run(add, input=b"secret", check=True)
    records = write_files(folder / "records", undated=iso("undated", "Undated wells", issued="some day"))
    with serving(folder / "data", records, "--config", folder / "config.yml", "--workers", "2") as server:
        yield server.url


@pytest.fixture
def traveller(browser, url, provider):
    """A page that may go to the provider too."""
    context, strays = browser.new_context(base_url=url), []
    context.on("request", lambda one: one.url.startswith((url, provider.site.url)) or strays.append(one.url))
    yield context.new_page()
    context.close()
    assert strays == []


def test_a_person_is_refused_then_signs_in_at_the_provider_and_gets_the_wanted_page(traveller, provider, url):
    page, provider.person["groups"] = traveller, ["gis"]
    page.goto("/admin/records?no=place")
    page.get_by_role("link", name="Sign in with Example University").click()
    page.get_by_role("button", name="Deny").click()
    expect(page.get_by_role("alert")).to_contain_text("<b>Not today</b>")
    page.get_by_role("link", name="Sign in with Example University").click()
    page.get_by_role("button", name="Allow").click()
    expect(page.locator("h1")).to_have_text("1 record with no place")
    assert page.url == f"{url}/admin/records?no=place"
    assert [cookie["name"] for cookie in page.context.cookies()] == ["pygeoportal_session"]
    page.get_by_role("button", name=re.compile("Sign out ana~")).click()
    expect(page.get_by_role("link", name="Sign in")).to_be_visible()


@pytest.mark.parametrize("options", [{"viewport": {"width": 360, "height": 700}}])
def test_an_account_is_added_put_in_a_group_and_removed_on_a_phone(page, signed_in):
    page.goto("/admin/users")
    page.get_by_text("Add an account").click()
    page.get_by_label("Name", exact=True).fill("bo")
    page.get_by_label("Password").fill("secret")
    page.get_by_label("Groups, one on each line").fill("field-team\nstaff")
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_have_text("The account was added.")
    page.get_by_role("link", name="All users and groups").click()
    page.get_by_role("link", name="staff").click()
    page.get_by_label("Account").fill("ana")
    page.get_by_role("button", name="Add member").click()
    expect(page.get_by_role("heading", name="2 members")).to_be_visible()
    page.get_by_role("button", name="Remove ana from the group").click()
    expect(page.get_by_role("heading", name="1 member")).to_be_visible()
    page.get_by_role("link", name="bo", exact=True).click()
    page.get_by_text("Remove this account").click()
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.get_by_role("button", name="Remove bo").click()
    expect(page.get_by_role("status")).to_have_text("The account was removed.")


def test_a_count_of_warnings_leads_to_the_record(page, signed_in):
    page.goto("/admin")
    page.get_by_role("link", name="Unreadable date").click()
    expect(page.locator(".remarks strong")).to_contain_text("some day")
    page.get_by_role("link", name="Undated wells", exact=True).click()
    expect(page.locator("h1")).to_have_text("Undated wells")
