import pytest

from support import iso, store


def test_a_cookie_reads_private_records_until_it_is_signed_out(catalog, client, sign_in, submit):
    store(catalog, iso("mine"), owner="ana", private=True)
    sign_in("ana")
    cookie = client.get_cookie("pygeoportal_session")
    assert (cookie.http_only, cookie.same_site, client.get("/records/mine?f=json").status_code) == (True, "Lax", 200)
    submit("/sign-out")
    client.set_cookie(cookie.key, cookie.value)
    assert client.get("/records/mine?f=json").status_code == 404


@pytest.mark.parametrize(
    ("method", "path"), [("POST", "/harvest"), ("POST", "/records"), ("DELETE", "/records/mine"), ("POST", "/sign-out")]
)
def test_a_cookie_alone_changes_nothing(catalog, client, sign_in, method, path):
    store(catalog, iso("mine"), owner="ana")
    sign_in("ana")
    assert client.open(path, method=method, data={"csrf_token": "guess"}).status_code == 403


def test_signing_in_needs_our_form_and_the_right_password(catalog, client, submit):
    catalog.accounts.add("ana", "secret")
    assert client.post("/sign-in", data={"name": "ana", "password": "secret"}).status_code == 403
    assert "is wrong" in submit("/sign-in", name="ana", password="guess").text
    assert client.get("/harvest").headers["Location"] == "/sign-in?next=/harvest"


@pytest.mark.parametrize("elsewhere", ["https://example.org/", "//example.org/", "/\\example.org", "/\t/example.org"])
def test_signing_in_never_leads_to_another_site(client, elsewhere):
    assert 'name="next" value="/"' in client.get("/sign-in", query_string={"next": elsewhere}).text
