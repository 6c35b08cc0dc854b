"""Chromium. A `page` fails its test on an error in the console, or on a request to another host than `url`."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from support import need

QUIET = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync"
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    need(shutil.which("chromium"), "Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET.split())


@pytest.fixture
def options():
    return {}


@pytest.fixture
def page(browser, url, options):
    context, problems = (
        browser.new_context(**{"base_url": url, "viewport": {"width": 1400, "height": 900}, **options}),
        [],
    )
    page = context.new_page()
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("pageerror", problems.append)
    page.on("request", lambda request: request.url.startswith((url, "data:")) or problems.append(request.url))
    yield page
    context.close()
    assert problems == []


@pytest.fixture
def signed_in(page):
    page.goto("/upload")
    page.get_by_label("Name").fill("ana")
    page.get_by_label("Password").fill("secret")
    page.get_by_role("button", name="Sign in").click()
    expect(page.locator("h1")).to_have_text("Upload")
