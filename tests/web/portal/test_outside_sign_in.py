import base64
import json
import re
import ssl
import sys
import time
from contextlib import ExitStack, closing

import pytest
import trustme
from benchmarks.harness import free_port
from joserfc import jwt
from joserfc.jwk import OctKey
from lxml import html
from pydantic import ValidationError

from mock_provider import CLIENT, DISCOVERY, MockProvider, as_json, new_key
from mock_site import running_site
from pygeoportal import limits
from pygeoportal.catalog import Catalog
from pygeoportal.errors import ConfigurationError, RequestError
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from pygeoportal.web.heavy import lanes_of
from support import iso, store


@pytest.fixture
def provider(site):
    return MockProvider(site)


@pytest.fixture
def oidc():
    return {}


@pytest.fixture
def settings(provider, oidc):
    return Settings(oidc=provider.settings | oidc)


def having(**oidc):
    return pytest.mark.parametrize("oidc", [oidc])


@pytest.fixture
def arrive(client, provider):
    """Goes to the provider and back, as a person with these claims; gives the last answer."""

    def arrive(wanted="/health", **claims):
        provider.person |= claims
        begun = client.get("/sign-in/oidc", query_string={"next": wanted})
        return client.get(provider.approve(begun.location)) if begun.status_code == 303 else begun

    return arrive


def problem(response):
    return response.status_code, html.fromstring(response.text).xpath("string(//*[@role='alert'])")


def assert_fails(catalog, response, words, status=502):
    assert response.status_code == status and words in problem(response)[1], problem(response)
    assert catalog.accounts.everyone() == []


def test_a_person_gets_an_account_with_their_groups_and_the_page_that_they_wanted(catalog, client, arrive):
    store(catalog, iso("ours"), owner="oidc:field-team", private=True)
    assert arrive("/records/ours?f=json&lang=de").location == "/records/ours?f=json&lang=de"
    [ana] = catalog.accounts.everyone()
    assert re.fullmatch("ana~[0-9a-f]{10}", ana.name) and (ana.groups, ana.admin) == (("oidc:field-team",), False)
    assert catalog.accounts.is_outside(ana.name) and client.get("/records/ours?f=json").status_code == 200


@pytest.mark.parametrize("elsewhere", ["https://example.org/", "//example.org/", "/\\example.org"])
def test_it_never_leads_to_another_site(arrive, elsewhere):
    assert arrive(elsewhere).location == "/"


def test_an_address_too_long_for_a_cookie_loses_only_its_query(arrive):
    assert arrive("/upload?q=" + "".join(str(hash(str(n))) for n in range(600))).location == "/upload"


@pytest.mark.parametrize(
    "called", ["bo", "public", "authenticatedUser", "staff", "CN=bo,DC=org", " <b>\n", "", None, 7]
)
def test_no_name_that_a_person_chooses_gives_them_another_subject(catalog, client, arrive, called):
    catalog.accounts.add("bo", "secret", True, ["staff"])
    store(catalog, iso("a"), owner="bo", private=True)
    store(catalog, iso("b"), owner="staff", private=True)
    assert arrive(preferred_username=called, groups=["bo", "staff"]).status_code == 303
    [new] = [user for user in catalog.accounts.everyone() if user.name != "bo"]
    assert re.fullmatch(r"[\w-]+~[0-9a-f]{10}", new.name) and not catalog.accounts.is_outside("bo")
    assert [client.get(f"/records/{name}?f=json").status_code for name in "ab"] == [404, 404]


def test_people_are_known_by_issuer_and_sub_whatever_they_are_called(catalog, arrive):
    arrive()
    [first] = catalog.accounts.everyone()
    arrive(preferred_username="renamed")
    assert catalog.accounts.everyone() == [first]
    catalog.accounts.remove(first.name)
    for sub, called in (("u-2", "ana"), ("U-1", "ana"), ("u-3", first.name)):
        arrive(sub=sub, preferred_username=called)
    assert len({user.name for user in catalog.accounts.everyone()} - {first.name}) == 3


def test_the_same_sub_of_another_issuer_is_another_person(catalog, data, arrive):
    arrive()
    with running_site() as site, closing(Catalog(data, Settings(oidc=(other := MockProvider(site)).settings))) as moved:
        client = create_app(moved).test_client()
        client.get(other.approve(client.get("/sign-in/oidc").location))
    assert len(catalog.accounts.everyone()) == 2


@having(group_prefix="")
def test_without_a_prefix_groups_are_ours_but_never_accounts_or_everyone(catalog, arrive, caplog):
    catalog.accounts.add("bo", "secret")
    arrive(groups=["staff", "bo", "Public", "authenticatedUser", "cy~0123456789", " x", "a\0b", 12])
    assert catalog.accounts.everyone()[0].groups == ("staff", "12") and '"bo" is left out' in caplog.text


def test_an_outside_account_has_no_password_and_no_local_one_can_take_its_name(catalog, client, arrive):
    arrive()
    name = catalog.accounts.everyone()[0].name
    with pytest.raises(RequestError, match="cannot have a password"):
        catalog.accounts.change(name, "secret", None, None)
    assert client.get("/records", auth=(name, "")).status_code == 401
    catalog.accounts.remove(name)
    with pytest.raises(RequestError, match="outside accounts"):
        catalog.accounts.add(name, "secret")


@having(admin_group="gis", groups_claim="realm.roles")
def test_groups_and_administration_follow_the_claim(catalog, client, arrive):
    arrive(realm={"roles": ["gis", "a"]})
    assert client.get("/admin").status_code == 200
    arrive(realm={"roles": "b"})
    assert (client.get("/admin").status_code, catalog.accounts.everyone()[0].groups) == (403, ("oidc:b",))
    arrive(realm=None)
    assert catalog.accounts.everyone()[0].groups == ()


def test_without_an_admin_group_an_administrator_made_here_stays_one(catalog, client, arrive):
    arrive()
    catalog.accounts.change(catalog.accounts.everyone()[0].name, None, True, None)
    arrive()
    assert client.get("/admin").status_code == 200


@having(required_group="staff")
def test_a_required_group_keeps_others_out(catalog, arrive):
    assert_fails(catalog, arrive(), 'members of "staff"', 403)
    assert arrive(groups=["staff"]).status_code == 303


def test_claims_that_the_token_lacks_come_from_the_same_persons_user_information(catalog, provider, arrive):
    provider.spoiled, provider.userinfo = {"groups": None}, {"sub": "another", "groups": ["x"]}
    assert_fails(catalog, arrive(), "someone else")
    provider.userinfo["sub"] = "u-1"
    arrive()
    assert catalog.accounts.everyone()[0].groups == ("oidc:x",)


@pytest.mark.parametrize(
    ("spoiled", "words"),
    [
        ({"iss": "https://other.example"}, "iss"),
        ({"aud": "other"}, "aud"),
        ({"aud": "other", "azp": CLIENT}, "aud"),
        ({"aud": [CLIENT, "other"], "azp": "other"}, "azp"),
        ({"exp": 1_000_000_000}, "expired"),
        ({"exp": None}, "exp"),
        ({"nonce": "other"}, "nonce"),
        ({"nonce": None}, "nonce"),
        ({"sub": None}, "sub"),
        ({"sub": ""}, "sub"),
        ({"sub": "a\0"}, "sub"),
        ({"at_hash": "AAAAAAAAAAAAAAAAAAAAAA"}, "at_hash"),
        ({"groups": [{"name": "x"}]}, "no list of names"),
    ],
)
def test_a_token_with_a_wrong_claim_is_refused(catalog, provider, arrive, spoiled, words):
    provider.spoiled = spoiled
    assert_fails(catalog, arrive(), words)


def unsigned(claims, _):
    parts = (base64.urlsafe_b64encode(json.dumps(part).encode()).decode() for part in ({"alg": "none"}, claims))
    return ".".join([*parts, ""]).replace("=", "")


@pytest.mark.parametrize(
    "sign",
    [
        unsigned,
        lambda claims, key: jwt.encode({"alg": "RS256", "kid": key.kid}, claims, new_key()),
        lambda claims, key: jwt.encode({"alg": "RS256", "kid": "unknown"}, claims, new_key()),
        lambda claims, key: jwt.encode({"alg": "HS256", "kid": key.kid}, claims, OctKey.import_key(key.as_dict()["n"])),
        lambda claims, key: "no token",
    ],
    ids=["unsigned", "another key", "unknown key", "shared key", "garbage"],
)
def test_a_token_that_the_provider_did_not_sign_is_refused(catalog, provider, arrive, sign):
    provider.metadata["id_token_signing_alg_values_supported"] = ["RS256", "HS256", "none"]
    provider.sign = lambda claims: sign(claims, provider.key)
    assert_fails(catalog, arrive(), "cannot be trusted")


def test_a_new_key_serves_at_once_and_the_old_one_no_longer(provider, arrive):
    old = provider.key
    assert arrive().status_code == 303
    provider.key = new_key()
    assert arrive().status_code == 303
    provider.sign = lambda claims: jwt.encode({"alg": "RS256", "kid": old.kid}, claims, old)
    assert arrive().status_code == 502


@pytest.mark.parametrize(
    ("oidc", "method"), [({}, "client_secret_post"), ({"client_secret": ""}, "none")], ids=["post", "public"]
)
def test_the_client_shows_itself_as_the_provider_wants(provider, settings, arrive, method):
    provider.metadata["token_endpoint_auth_methods_supported"], provider.secret = [method], settings.oidc.client_secret
    assert arrive().status_code == 303


def test_an_answer_serves_once_and_only_in_the_browser_that_asked(catalog, client, provider):
    back, other = provider.approve(client.get("/sign-in/oidc").location), create_app(catalog).test_client()
    other.get("/sign-in/oidc")
    assert_fails(catalog, other.get(back), "another browser", 400)
    assert_fails(catalog, client.get(back + "x"), "another browser", 400)
    assert [client.get(back).status_code for _ in range(2)] == [303, 400]


def test_a_code_from_another_attempt_is_refused(catalog, client, provider):
    first, second = (provider.approve(client.get("/sign-in/oidc").location) for _ in range(2))
    mixed = first.partition("&")[0] + "&" + second.partition("&")[2]
    assert_fails(catalog, client.get(mixed), "invalid_grant")


def test_an_attempt_lapses(catalog, client, provider, monkeypatch):
    back = provider.approve(client.get("/sign-in/oidc").location)
    later = time.time() + limits.PROVIDER_VISIT_SECONDS + 5
    monkeypatch.setattr(time, "time", lambda: later)
    assert_fails(catalog, client.get(back), "took too long", 400)


def test_two_tabs_each_come_back_to_their_page(client, provider):
    backs = [provider.approve(client.get(f"/sign-in/oidc?next={page}").location) for page in ("/upload", "/harvest")]
    assert [client.get(back).location for back in backs] == ["/upload", "/harvest"]


def test_another_node_finishes_it_behind_a_proxy_with_a_prefix(provider, tmp_path, database):
    settings = Settings(oidc=provider.settings, database=database, url="https://data.example/geo")
    folders = (tmp_path / "a", tmp_path / ("b" if database else "a"))
    with closing(Catalog(folders[0], settings)) as one, closing(Catalog(folders[1], settings)) as two:
        first, second = (create_app(catalog).test_client(use_cookies=False) for catalog in (one, two))
        [link] = html.fromstring(first.get("/sign-in?next=/geo/upload").text).xpath("//a[@rel='nofollow']/@href")
        assert link == "https://data.example/geo/sign-in/oidc?next=/geo/upload"
        begun = first.get(link)
        cookie, *attributes = begun.headers["Set-Cookie"].split("; ")
        assert {"Secure", "HttpOnly", "SameSite=Lax", "Path=/geo/sign-in/oidc/callback"} <= set(attributes)
        back = provider.approve(begun.location)
        assert back.startswith("https://data.example/geo/sign-in/oidc/callback?")
        assert second.get(back, headers={"Cookie": cookie}).location == "/geo/upload"
        assert one.accounts.is_outside(one.accounts.everyone()[0].name)


def test_a_refusal_is_told_as_text_and_keeps_the_wanted_page(catalog, client, provider):
    answer = client.get(provider.refuse(client.get("/sign-in/oidc?next=/upload").location))
    assert_fails(catalog, answer, 'Example University refused, and said "access_denied: <b>Not today</b>"', 403)
    assert 'name="next" value="/upload"' in answer.text


def test_an_answer_in_the_name_of_another_issuer_is_refused(catalog, client, provider):
    assert_fails(catalog, client.get(provider.approve(client.get("/sign-in/oidc").location) + "&iss=x"), "came from")


@pytest.mark.parametrize("path", [DISCOVERY, "/token", "/keys", "/userinfo"])
@pytest.mark.parametrize("answer", [503, 404, b"<html>", b"[]", b"{}", b'{"keys": [1]}', "hang"])
def test_a_provider_that_fails_at_any_step_gives_a_page(catalog, provider, site, arrive, monkeypatch, path, answer):
    if answer == "hang":
        monkeypatch.setattr(limits, "PROVIDER_SECONDS", 1)
    site.files[path], provider.spoiled = site.hang if answer == "hang" else answer, {"groups": None}
    assert_fails(catalog, arrive(), "within 1 seconds" if answer == "hang" else "Example University failed")


def test_sign_ins_take_turns_so_that_a_slow_provider_holds_few_threads(client, site, monkeypatch):
    monkeypatch.setattr(limits, "HEAVY_QUEUE", 0)
    with ExitStack() as others:
        for _ in range(limits.PROVIDER_SIGN_INS):
            others.enter_context(lanes_of(client.application).sign_ins.turn())
        status, words = problem(client.get("/sign-in/oidc"))
    assert (status, "busy with other sign-ins" in words, site.served) == (503, True, [])


def test_local_accounts_sign_in_while_the_provider_is_away(data):
    away = {"issuer": f"http://127.0.0.1:{free_port()}", "client_id": CLIENT}
    with closing(Catalog(data, Settings(oidc=away))) as catalog:
        client = create_app(catalog).test_client()
        page = client.get("/sign-in/oidc?next=/upload")
        assert_fails(catalog, page, "cannot be reached")
        catalog.accounts.add("bo", "secret")
        fields = dict(html.fromstring(page.text).forms[0].fields) | {"name": "bo", "password": "secret"}
        assert client.post("/sign-in", data=fields).location == "/upload"


def test_a_providers_certificate_is_checked(data, tmp_path, monkeypatch):
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    with running_site(tls) as site, closing(Catalog(data, Settings(oidc=(mock := MockProvider(site)).settings))) as one:
        client = create_app(one).test_client()
        assert_fails(one, client.get("/sign-in/oidc"), "no certificate that this server trusts")
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "ca.pem"))
        assert client.get(mock.approve(client.get("/sign-in/oidc").location)).status_code == 303


@pytest.mark.parametrize(
    ("changed", "words"),
    [({"issuer": "https://other.example"}, "calls itself"), ({"authorization_endpoint": "javascript:0"}, "no https")],
)
def test_a_provider_that_describes_itself_wrongly_is_not_used(catalog, provider, site, arrive, changed, words):
    site.files[DISCOVERY] = as_json(provider.metadata | changed)
    assert_fails(catalog, arrive(), words)


@having(client_secret="mistyped")
def test_a_wrong_secret_is_named_but_not_shown(catalog, arrive, caplog):
    assert_fails(catalog, answer := arrive(), "invalid_client")
    assert "mistyped" not in answer.text + caplog.text and "invalid_client" in caplog.text


def test_without_the_extra_the_configuration_says_what_to_install(catalog, monkeypatch):
    monkeypatch.delitem(sys.modules, "pygeoportal.accounts.provider", raising=False)
    monkeypatch.setitem(sys.modules, "authlib.common.errors", None)
    with pytest.raises(ConfigurationError, match=r"install pygeoportal\[oidc\]"):
        create_app(catalog)


@having(issuer="", client_id="")
def test_without_a_provider_none_is_offered(client):
    assert "Sign in with" not in client.get("/sign-in").text and client.get("/sign-in/oidc").status_code == 404


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"issuer": "http://id.example"}, "no https address"),
        ({"issuer": "http://localhost.example"}, "no https address"),
        ({"issuer": f"https://id.example{DISCOVERY}"}, "issuer itself"),
        ({"client_id": ""}, "both issuer and client_id"),
        ({"scopes": ["profile"]}, "include openid"),
        ({"admin_group": "a", "groups_claim": ""}, "need a groups_claim"),
    ],
)
def test_a_mistake_in_the_settings_is_named(given, words):
    with pytest.raises(ValidationError, match=words):
        Settings(oidc={"issuer": "https://id.example", "client_id": CLIENT} | given)
