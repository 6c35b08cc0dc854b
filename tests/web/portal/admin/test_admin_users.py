import pytest
from lxml import html

from pygeoportal.accounts.outside import Outsider
from pygeoportal.harvest.sites import Sites
from pygeoportal.model.access import OPERATOR, Caller
from pygeoportal.settings import Settings
from support import iso, store

ACCOUNT = "/admin/users/account?name="


@pytest.fixture(autouse=True)
def root(sign_in):
    sign_in("root", admin=True)


def faults(response):
    """By the name of the field that each describes."""
    page = html.fromstring(response.text)
    assert response.status_code == 400
    wrong = page.xpath("//*[@aria-invalid]")
    return {field.name: page.get_element_by_id(field.get("aria-describedby")).text for field in wrong}


def test_every_page_and_action_is_for_administrators_and_needs_our_form(catalog, client, user):
    stranger, ana = client.application.test_client(), user("ana")
    rules = [rule for rule in client.application.url_map.iter_rules() if rule.rule.startswith("/admin")]
    for rule in rules:
        for method in rule.methods & {"GET", "POST"}:
            asked = {"path": f"{rule.rule}?name=ana", "method": method}
            assert stranger.open(**asked).location.startswith("/sign-in")
            assert stranger.open(**asked, headers=ana).status_code == 403
            assert method == "GET" or client.open(**asked).status_code == 403
    assert len(rules) > 10 and catalog.accounts.get("ana") == Caller("ana")


class TestOnEachDatabase:
    @pytest.fixture
    def settings(self, database):
        return Settings(database=database)

    def test_an_account_is_added_changed_and_removed(self, catalog, client, submit):
        name, accounts = "CN=Ana <b>/?&,DC=org", catalog.accounts
        added = submit("/admin/users", name=name, password="one", groups="CN=a,DC=org\r\n\r\n b ", admin="on")
        assert accounts.by_password(name, "one", "") == Caller(name, ("CN=a,DC=org", "b"), True)
        _, change, remove = (form.action for form in html.fromstring(added.text).forms)
        assert "<b>" not in added.text + client.get("/admin/users").text
        submit(change, password="", groups="c")
        assert accounts.by_password(name, "one", "") == Caller(name, ("c",), False)
        submit(change, password="two", groups="")
        assert accounts.by_password(name, "two", "") == Caller(name)
        assert "was removed" in submit(remove).text and [user.name for user in accounts.everyone()] == ["root"]
        assert [client.get(path).status_code for path in (change, f"{ACCOUNT}%00")] == [404, 404]

    def test_the_last_administrator_stays_one(self, catalog, submit):
        assert "last administrator" in faults(submit(f"{ACCOUNT}root", groups="kept"))["admin"]
        assert "last administrator" in submit("/admin/users/remove?name=root").text
        assert catalog.accounts.get("root") == Caller("root", (), True)
        catalog.accounts.add("ana", "secret", admin=True)
        assert submit(f"{ACCOUNT}root", groups="").request.path == "/" and not catalog.accounts.get("root").admin


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [
        ("name", "root", "exists already"),
        ("name", "Public", "reserved"),
        ("name", "", "no usable name"),
        ("password", "", "empty"),
        ("groups", "a\npublic", "reserved"),
    ],
)
def test_a_mistake_stands_beside_its_field_and_all_but_the_password_is_kept(catalog, submit, field, value, words):
    typed = {"name": "ana", "password": "hunter2", "groups": "a\nb", "admin": "on", field: value}
    answer = submit("/admin/users", **typed)
    assert list(faults(answer)) == [field] and words in faults(answer)[field]
    [form] = html.fromstring(answer.text).xpath("//details[@open]/form")
    assert dict(form.fields) | {"csrf_token": ""} == typed | {"password": "", "csrf_token": ""}
    assert len(catalog.accounts.everyone()) == 1


def test_one_token_or_all_with_the_sessions_are_ended(catalog, client, submit):
    accounts = catalog.accounts
    accounts.add("ana", "secret")
    tokens = [
        accounts.issue_token("ana", "backups"),
        accounts.issue_token("ana"),
        accounts.issue_token("ana", "", 10**6),
    ]
    page = client.get(f"{ACCOUNT}ana").text
    assert "1 session in browsers, and 2 tokens" in page and "backups" in page and tokens[0] not in page
    submit("/admin/users/revoke?name=ana", id=tokens[0][:8])
    assert submit("/admin/users/revoke?name=ana", id=tokens[0][:8]).status_code == 404
    assert [bool(accounts.by_token(token)) for token in tokens] == [False, True, True]
    submit("/admin/users/revoke?name=ana")
    assert not any(map(accounts.by_token, tokens))


def test_removal_suspends_sites_and_a_new_account_of_the_name_gets_none_of_their_records(catalog, client, site, submit):
    catalog.accounts.add("ana", "secret")
    Sites(catalog.database).add(site.url, "waf", [], "1w", "ana", False)
    store(catalog, iso("harvested"), owner="ana", source=site.url)
    assert site.url in client.get(f"{ACCOUNT}ana").text
    assert "sites are suspended" in submit("/admin/users/remove?name=ana").text
    assert catalog.view(OPERATOR).get("harvested").facts.owner == ""
    submit("/admin/users", name="ana", password="secret")
    assert Sites(catalog.database).get(1).suspended


def test_members_join_and_leave_a_group_and_keep_their_others(catalog, client, submit):
    catalog.accounts.add("ana", "secret", groups=["other"])
    submit("/admin/users/join", group="a/b", member="ana")
    page = html.fromstring(submit("/admin/users/join?name=a/b", member="root").text)
    assert page.xpath("//button[@name='member']/@value") == ["ana", "root"]
    submit("/admin/users/leave?name=a/b", member="ana")
    assert catalog.accounts.groups() == {"a/b": ["root"], "other": ["ana"]}
    assert faults(submit("/admin/users/join?name=a/b", member="bo")) == {"member": 'there is no user "bo"'}
    assert list(faults(submit("/admin/users/join", group="public", member="ana"))) == ["group"]
    assert submit("/admin/users/join?name=public", member="ana").status_code == 400


def test_outside_accounts_are_found_paged_and_given_no_password(catalog, client, submit):
    names = [catalog.accounts.admit(Outsider(f"https://id.example {n}", f"Zoë{n:02}")).name for n in range(52)]
    listed = html.fromstring(client.get("/admin/users?q=zoe&page=2").text).xpath("//*[@id='accounts']//li/a/text()")
    assert listed == names[50:] and 'type="password"' not in client.get(ACCOUNT + names[0]).text
    assert "cannot have a password" in submit(ACCOUNT + names[0], password="secret").text
