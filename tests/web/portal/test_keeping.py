import pytest
from lxml import html

from pygeoportal.model.access import ANONYMOUS, OPERATOR, Caller
from support import iso, store

BOX = [(1, 1, 2, 2)]


@pytest.fixture(autouse=True)
def records(catalog, sign_in):
    sign_in("ana")
    store(catalog, iso("a", "Reeds", boxes=BOX), iso("b", "Placeless"), owner="ana")
    store(catalog, iso("c", "Draft", boxes=BOX), owner="ana", private=True)
    store(catalog, iso("d", "Lent"), iso("e", "Secret"), owner="bob", private=True)
    with catalog.edit() as editor:
        editor.share("d", "ana", "read")


def texts(answer, path):
    return [" ".join(one.text_content().split()) for one in html.fromstring(answer.data).xpath(path)]


@pytest.mark.parametrize(
    ("query", "titles"),
    [
        ("", ["Draft", "Placeless", "Reeds"]),
        ("show=private", ["Draft"]),
        ("show=warnings", ["Placeless"]),
        ("show=shared", ["Lent"]),
        ("q=reeds", ["Reeds"]),
    ],
)
def test_ones_records_are_listed_by_their_state(client, query, titles):
    page = client.get(f"/mine?{query}")
    assert sorted(texts(page, "//li//h2")) == titles
    assert len(texts(page, "//*[@class='warning']")) == ("Placeless" in titles)


def test_many_are_changed_at_once_and_those_that_cannot_be_are_named(catalog, submit):
    answer = submit("/mine", action="private", id=["a", "b", "d", "e"])
    assert texts(answer, "//*[@role='status']") == ["2 records made private."] and catalog.view(ANONYMOUS).count() == 0
    refused, missing = texts(answer, "//*[@role='alert']")
    assert '"d" needs changePermission' in refused and missing == 'there is no record "e"'
    submit("/mine", action="share", id=["a", "c"], subject="team", permission="read")
    assert catalog.view(Caller("eve", ("team",))).count() == 2


def test_deleted_records_are_listed_and_brought_back(catalog, client, submit):
    submit("/mine", action="delete", id=["a", "c"])
    assert sorted(texts(client.get("/mine?show=deleted"), "//li//h2")) == ["Draft", "Reeds"]
    submit("/mine?show=deleted", action="restore", id=["a", "c"])
    assert [catalog.view(OPERATOR).get(name).facts.rules.is_public for name in "ac"] == [True, False]


def test_a_record_is_shared_on_its_own_page_only_by_those_who_may(client, submit):
    answer = submit("/sharing?id=c", action="share", subject="<b>bo", permission="write")
    assert texts(answer, "//*[@id='granted']/li")[1].startswith("<b>bo may read, edit and delete no such account")
    wrong = submit("/sharing?id=c", action="share", subject="public", permission="write")
    assert wrong.status_code == 400 and html.fromstring(wrong.data).xpath("//*[@aria-invalid]/@value") == ["public"]
    assert len(texts(submit("/sharing?id=c", action="unshare", subject="<b>bo"), "//*[@id='granted']/li")) == 1
    assert [client.get(f"/{page}?id={name}").status_code for page in ("sharing", "history") for name in "de"] == [
        403,
        404,
        404,
        404,
    ]


def test_the_history_says_who_changed_what_and_leads_back(catalog, client, submit):
    store(catalog, iso("a", "Rushes", boxes=BOX), owner="root", caller=Caller("root", admin=True))
    submit("/manage?id=a&action=private")
    page = client.get("/history?id=a")
    assert [line.split()[:4] for line in texts(page, "//main//li/p")[:2]] == [
        ["ana", "made", "it", "private"],
        ["root", "changed", "the", "document"],
    ]
    assert texts(page, "//del | //ins") == ["Was: Reeds", "Became: Rushes"]
    (form,) = html.fromstring(page.data).xpath("//main//form")
    assert client.get(form.xpath("a/@href")[0]).data == iso("a", "Reeds", boxes=BOX)
    assert submit(form.action, seen="another").status_code == 409
    submit(form.action, seen=form.fields["seen"])
    entry = catalog.view(OPERATOR).get("a")
    assert (entry.title, entry.facts.rules.is_public) == ("Reeds", False)


def test_a_password_is_changed_only_with_the_present_one(catalog, client, submit):
    def change(old, new, again):
        answer = submit("/account", action="password", old_password=old, new_password=new, repeated_password=again)
        return html.fromstring(answer.data).xpath("//*[@aria-invalid]/@name")

    assert change("wrong", "short", "other") == ["old_password", "new_password", "repeated_password"]
    assert change("secret", "long enough", "long enough") == []
    assert catalog.accounts.by_password("ana", "long enough", "") and client.get("/mine").status_code == 200


def test_a_token_is_shown_once_and_works_until_it_is_revoked(catalog, client, submit):
    (token,) = texts(submit("/account", action="token", label="backups"), "//*[@id='token']")
    assert catalog.accounts.by_token(token).name == "ana" and token not in client.get("/account").text
    submit("/account", action="revoke", token=token[:8])
    assert catalog.accounts.by_token(token) is None


@pytest.mark.parametrize("path", ["/mine", "/sharing?id=a", "/history?id=a", "/account", "/editor", "/editor/file"])
def test_no_change_is_made_without_the_forms_token(catalog, client, path):
    before = catalog.log.latest()
    assert (
        client.post(path, data={"action": "private", "id": "a"}).status_code == 403 and catalog.log.latest() == before
    )
