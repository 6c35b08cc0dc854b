import io

import pytest

from support import iso, store, sysmeta, titles


def files(**contents):
    return [(io.BytesIO(content), name) for name, content in contents.items()]


@pytest.mark.parametrize("stem", ["a", "long " * 30, "../../up"])
def test_an_uploaded_document_keeps_the_rules_that_came_beside_it(client, sign_in, submit, stem):
    sign_in("ana")
    closed = sysmeta("pid", "FGDC-STD-001", allow=[], holder="ana")
    assert (
        "1 of 1 accepted"
        in submit("/upload", files=files(**{f"{stem}.xml": iso("own"), f"{stem}.sysmeta.xml": closed})).text
    )
    assert list(titles(client)) == ["pid"] and titles(client.application.test_client()) == {}


def test_nobody_replaces_hides_or_deletes_anothers_record(catalog, client, sign_in, submit):
    store(catalog, iso("theirs", "Theirs"), owner="bo")
    sign_in("ana")
    assert "no permission" in submit("/upload", files=files(**{"a.xml": iso("theirs", "Mine")})).text
    assert [submit(f"/manage?id=theirs&action={action}").status_code for action in ("private", "delete")] == [403, 403]
    assert titles(client) == {"theirs": "Theirs"}
