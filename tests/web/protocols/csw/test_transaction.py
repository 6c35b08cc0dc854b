import pytest
from lxml import etree

from support import CSW_SCHEMA, XMLNS, dublin_core, iso, operator, schema, store, titles


@pytest.fixture
def transact(client):
    def transact(headers, *actions):
        body = f'<csw:Transaction {XMLNS} service="CSW" version="2.0.2">{"".join(actions)}</csw:Transaction>'
        return client.post("/csw", data=body, headers=headers)

    return transact


def insert(*documents):
    return f"<csw:Insert>{b''.join(documents).decode()}</csw:Insert>"


def where(field, value):
    return (
        f'<csw:Constraint version="1.1.0"><ogc:Filter>{operator("EqualTo", field, value)}</ogc:Filter></csw:Constraint>'
    )


def setting(name, value):
    return f"<csw:RecordProperty><csw:Name>{name}</csw:Name><csw:Value>{value}</csw:Value></csw:RecordProperty>"


def test_records_are_inserted_replaced_amended_and_deleted(client, user, transact):
    alice, plain = user("alice"), dublin_core("<dc:identifier>c</dc:identifier><dc:title>C</dc:title>")
    answer = etree.fromstring(transact(alice, insert(iso("a", "A"), iso("b", "B"), iso("d", "D"), plain)).data)
    schema(CSW_SCHEMA).assertValid(answer)
    assert answer.findtext("*/{*}totalInserted") == "4"
    answer = transact(
        alice,
        f"<csw:Update>{iso('a', 'A2').decode()}</csw:Update>",
        f"<csw:Update>{setting('apiso:Title', 'B &amp; 2')}{where('dc:identifier', 'b')}</csw:Update>",
        f"<csw:Update>{setting('dc:title', 'C2')}{where('dc:title', 'C')}</csw:Update>",
        f"<csw:Delete>{where('dc:title', 'D')}</csw:Delete>",
    )
    assert [count.text for count in etree.fromstring(answer.data)[0]] == ["0", "3", "1"]
    assert titles(client) == {"a": "A2", "b": "B & 2", "c": "C2"}


def test_one_failing_action_undoes_the_whole_request(catalog, client, user, transact):
    store(catalog, iso("theirs", "Theirs"), owner="bob")
    answer = transact(
        user("alice"), insert(iso("mine")), f"<csw:Delete>{where('dc:identifier', 'theirs')}</csw:Delete>"
    )
    assert (answer.status_code, b"ExceptionReport" in answer.data) == (403, True)
    assert titles(client) == {"theirs": "Theirs"}


def test_an_anonymous_caller_is_asked_to_sign_in_whatever_address_it_claims(client, transact):
    answer = transact({"X-Forwarded-For": "127.0.0.1"}, insert(iso("a")))
    assert (answer.status_code, "WWW-Authenticate" in answer.headers, titles(client)) == (401, True, {})


def test_a_delete_neither_touches_nor_counts_what_the_caller_cannot_read(catalog, user, transact):
    store(catalog, iso("hidden"), owner="bob", private=True)
    answer = transact(user("alice"), f"<csw:Delete>{where('dc:identifier', 'hidden')}</csw:Delete>")
    assert etree.fromstring(answer.data).findtext("*/{*}totalDeleted") == "0"


def test_a_delete_without_a_constraint_is_refused(catalog, client, user, transact):
    store(catalog, iso("a"), owner="alice")
    assert b"needs a Constraint" in transact(user("alice"), "<csw:Delete/>").data
    assert list(titles(client)) == ["a"]


@pytest.mark.parametrize(
    "action",
    [
        f"<csw:Update>{iso('a', 'New').decode()}{where('dc:title', 'Other')}</csw:Update>",
        f"<csw:Update>{iso('a', 'New').decode()}{setting('dc:title', 'New')}{where('dc:title', 'Old')}</csw:Update>",
        f'<csw:Delete typeName="csw:Service">{where("dc:title", "Old")}</csw:Delete>',
        f"<csw:Delete>{where('dc:title', 'Old')}{where('dc:title', 'Other')}</csw:Delete>",
    ],
)
def test_an_action_is_not_done_in_spite_of_one_of_its_parts(catalog, client, user, transact, action):
    store(catalog, iso("a", "Old"), owner="alice")
    assert b"ExceptionReport" in transact(user("alice"), action).data
    assert titles(client) == {"a": "Old"}


def test_a_whole_record_replaces_one_that_its_constraint_matches(catalog, client, user, transact):
    store(catalog, iso("a", "Old"), owner="alice")
    transact(user("alice"), f"<csw:Update>{iso('a', 'New').decode()}{where('dc:title', 'Old')}</csw:Update>")
    assert titles(client) == {"a": "New"}
