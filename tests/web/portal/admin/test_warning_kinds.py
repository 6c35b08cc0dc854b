import pytest

from pygeoportal.model.access import OPERATOR
from pygeoportal.query.fields import WARNING_KIND
from pygeoportal.query.tree import EVERYTHING, AnyValue
from support import iso, store

CSW = "/csw?service=CSW&version=2.0.2&request="


@pytest.fixture(autouse=True)
def records(catalog):
    store(catalog, iso("sound", boxes=[(1, 1, 2, 2)]), iso("undated", boxes=[(1, 1, 2, 2)], issued="some day"))


def test_records_are_counted_and_found_by_the_kind_of_warning(catalog):
    view = catalog.view(OPERATOR)
    assert view.value_counts(WARNING_KIND, EVERYTHING) == [("unreadable date", 1)]
    assert [entry.id for entry in view.every(AnyValue(WARNING_KIND, ("unreadable date",)))] == ["undated"]


@pytest.mark.parametrize(
    "path",
    [
        "/solr/select?q=warningKind:*",
        "/solr/select?q=*:*&facet=true&facet.field=warningKind",
        "/solr/select?q=*:*&sort=warningKind asc",
        "/ogcapi/collections/records/items?filter=warningKind IS NULL",
        "/?syntax=solr&q=warningKind:*",
        f"{CSW}GetDomain&propertyname=warningKind",
        f"{CSW}GetRecords&typenames=csw:Record&elementsetname=brief&constraintlanguage=CQL_TEXT&constraint=warningKind='x'",
    ],
)
def test_no_protocol_knows_the_field(client, path):
    assert "undefined field" in client.get(path).text


@pytest.mark.parametrize(
    "path", ["/solr/select?q=*:*&fl=*,warn*", "/ogcapi/collections/records/queryables", f"{CSW}GetCapabilities"]
)
def test_no_protocol_shows_the_field(client, path):
    answer = client.get(path)
    assert (answer.status_code, "warningKind" in answer.text, "unreadable" in answer.text) == (200, False, False)
