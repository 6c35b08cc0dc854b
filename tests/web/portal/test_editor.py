import io
import json
import zipfile
from urllib.parse import parse_qs, unquote, urlsplit

import fiona
import pytest
from lxml import html
from werkzeug.datastructures import MultiDict

from pygeoportal.model.access import ANONYMOUS, OPERATOR
from pygeoportal.query.tree import EVERYTHING
from pygeoportal.settings import Settings
from pygeoportal.store.terms import Terms
from support import ROOT, dublin_core, iso, store, write_files

FEATURE = {"type": "Feature", "properties": {"kind": "park"}, "geometry": {"type": "Point", "coordinates": [5, 50]}}
PARKS = json.dumps({"type": "FeatureCollection", "features": [FEATURE]}).encode()


@pytest.fixture
def settings():
    return Settings(thesauri=[ROOT / "config" / "regions.ttl"])


@pytest.fixture(autouse=True)
def ana(sign_in):
    sign_in("ana")


class Page:
    """The editor's form, as a browser with no script would send it."""

    def __init__(self, client, answer):
        self.client, self.answer = client, client.get(answer) if isinstance(answer, str) else answer
        self.tree = html.fromstring(self.answer.data)
        (self.form,) = self.tree.xpath("//form[@id='editor']")
        self.values = MultiDict((one.name, one.value or "") for one in self.form.inputs if one.name)

    def fill(self, **changes):
        """`title__text="x"` is for the last row, which in a list is the empty one; `(0, "x")` is for another."""
        for name, change in changes.items():
            name, (place, text) = name.replace("__", "."), change if isinstance(change, tuple) else (-1, change)
            texts = self.values.getlist(name)
            texts[place] = text
            self.values.setlist(name, texts)
        return self

    def save(self, access=""):
        return self.client.post(self.form.action, data=MultiDict([*self.values.items(multi=True), ("access", access)]))

    def check(self):
        return self.client.post(self.form.get("data-check"), data=self.values).json

    def faults(self):
        return {one.name: one.xpath("string(../*[@class='fault'])") for one in self.tree.xpath("//*[@aria-invalid]")}


def saved(catalog, answer):
    assert answer.status_code == 303, html.fromstring(answer.data).xpath("//*[@role='alert' or @class='fault']/text()")
    return catalog.view(OPERATOR).get(unquote(answer.location.rpartition("/")[2]))


def test_a_new_record_has_all_that_was_typed_and_is_private_unless_published(catalog, client):
    page = Page(client, "/editor").fill(
        title__text="Reeds <b>", abstract__text="One.\r\n\r\nTwo.", keywords__text="europe"
    )
    page.fill(people__name="Ana Lee", people__orcid="0000-0002-1825-0097", periods__text="1998-2002")
    page.fill(boxes__west="4,5", boxes__south="50", boxes__east="6", boxes__north="51", places__text="Limburg")
    page.fill(licence__name="CC BY 4.0", links__url="https://example.org/a.csv", attributes__name="height")
    entry = saved(catalog, page.fill(lineage__text="Measured.").save())
    record = entry.record
    assert (record.title, record.abstract, record.lineage) == ("Reeds <b>", "One.\n\nTwo.", "Measured.")
    assert (record.authors, record.parties[0].orcid) == (["Ana Lee"], "https://orcid.org/0000-0002-1825-0097")
    assert (record.footprint.envelope(), record.places, record.licence.spdx) == (
        (4.5, 50, 6, 51),
        ["Limburg"],
        "CC-BY-4.0",
    )
    assert (record.links[0].role, record.attribute_names, len(record.period.intervals)) == ("download", ["height"], 1)
    assert record.keyword_uris and record.warnings == [] and entry.facts.owner == "ana"
    assert catalog.view(ANONYMOUS).count() == 0
    assert saved(catalog, Page(client, f"/editor?id={entry.id}").save("public")).facts.rules.is_public


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"title__text": " "}, "title.text"),
        ({"periods__text": "some day"}, "periods.text"),
        ({"periods__text": "03/04/1984"}, "periods.text"),
        ({"periods__text": "2005 to 1990"}, "periods.text"),
        ({"links__url": "javascript://alert(1)"}, "links.url"),
        ({"links__name": "No address"}, "links.url"),
        ({"people__name": "Bo", "people__email": "bo"}, "people.email"),
        ({"abstract__text": "a\x07b"}, "abstract.text"),
        ({"boxes__west": "1", "boxes__south": "95", "boxes__east": "2", "boxes__north": "96"}, "boxes.south"),
        ({"boxes__west": "1"}, "boxes.north"),
    ],
)
def test_a_mistake_is_shown_at_its_field_and_loses_nothing(catalog, client, changes, field):
    sent = Page(client, "/editor").fill(title__text="Reeds", lineage__text="Kept </textarea>").fill(**changes)
    again = Page(client, sent.save())
    assert again.answer.status_code == 400 and again.faults()[field] and catalog.view(OPERATOR).count() == 0
    for name in (*changes, "lineage__text"):
        name = name.replace("__", ".")
        assert again.values[name].strip() == sent.values[name].strip()


def test_the_check_tells_how_periods_are_read_and_what_is_lacking_and_stores_nothing(catalog, client):
    told = Page(client, "/editor").fill(title__text="Reeds", periods__text="the 1920s").check()
    assert (told["faults"], told["readings"]) == ([], {"0": "Read as 1920 to 1929"})
    assert any("licence" in one for one in told["warnings"]) and not any("period" in one for one in told["warnings"])
    assert catalog.view(OPERATOR).count() == 0


def test_keywords_are_suggested_from_the_thesauri_and_from_what_the_caller_may_read(catalog, client):
    store(catalog, iso("a", keywords=["Eurasian otter"]))
    store(catalog, iso("b", keywords=["Eurasian secret"]), owner="bob", private=True)
    found = client.get("/editor/keywords?q=eur").json
    assert found[0] == "Europe" and [word for word in found if "Eurasian" in word] == ["Eurasian otter"]


def test_an_edit_changes_only_what_was_edited_and_no_edit_changes_nothing(catalog, client):
    document = iso("a", "Reds", "Text", ["one", "two"], [(1, 2, 3, 4)], [("some day", "2001")])
    store(catalog, document, owner="ana")
    assert (
        saved(catalog, Page(client, "/editor?id=a").save()).facts.changed
        == catalog.view(OPERATOR).get("a").facts.created
    )
    entry = saved(catalog, Page(client, "/editor?id=a").fill(title__text="Reeds").save())
    assert catalog.view(OPERATOR).content(entry) == document.replace(b"Reds", b"Reeds")
    entry = saved(
        catalog, Page(client, "/editor?id=a").fill(keywords__text=(0, "")).fill(keywords__text="three").save()
    )
    assert entry.record.keywords == ["two", "three"]


def test_two_who_edit_at_once_keep_each_others_changes_and_hear_of_a_clash(catalog, client):
    store(catalog, iso("a", "Old", "Old text"), owner="ana")
    first, second, third = (Page(client, "/editor?id=a") for _ in range(3))
    first.fill(title__text="Theirs").save()
    record = saved(catalog, second.fill(abstract__text="New text").save()).record
    assert (record.title, record.abstract) == ("Theirs", "New text")
    clash = Page(client, third.fill(title__text="Mine").save())
    assert clash.answer.status_code == 409 and clash.tree.xpath("//*[contains(@class, 'theirs')]//li/text()") == [
        "Theirs"
    ]
    assert catalog.view(OPERATOR).get("a").title == "Theirs"
    record = saved(catalog, clash.save()).record
    assert (record.title, record.abstract) == ("Mine", "New text")


def test_a_copy_is_a_new_record_of_ones_own(catalog, client):
    store(
        catalog, dublin_core("<dc:identifier>a</dc:identifier><dc:title>Oaks</dc:title><dc:subject>trees</dc:subject>")
    )
    entry = saved(catalog, Page(client, "/editor?copy=a").save())
    assert (entry.id != "a", entry.title, entry.record.keywords, entry.facts.owner) == (True, "Oaks", ["trees"], "ana")


def shapefile(tmp_path):
    with fiona.open(
        tmp_path / "parks.shp", "w", schema={"geometry": "Point", "properties": {"kind": "str"}}, crs="EPSG:4326"
    ) as file:
        file.write(FEATURE)
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for path in tmp_path.glob("parks.*"):
            archive.write(path, f"inner/{path.name}")
    return packed.getvalue()


@pytest.mark.parametrize("name", ["parks.geojson", "parks.zip"])
def test_a_data_file_starts_a_draft_whose_title_can_be_changed_again_and_again(catalog, client, tmp_path, name):
    content = PARKS if name == "parks.geojson" else shapefile(tmp_path)
    token = Page(client, "/editor").values["csrf_token"]
    address = client.post("/editor/file", data={"csrf_token": token, "files": (io.BytesIO(content), name)}).location
    page = Page(client, address)
    assert (page.values["attributes.name"], float(page.values["boxes.west"])) == ("kind", 5)
    assert catalog.view(ANONYMOUS).count() == 0
    page.fill(title__text="Town parks").save()
    entry = saved(catalog, Page(client, address).fill(title__text="City parks").save("public"))
    assert (entry.title, entry.id) == ("City parks", parse_qs(urlsplit(address).query)["id"][0])
    collection = client.get("/ogcapi/collections").json["collections"][-1]["id"]
    assert client.get(f"/ogcapi/collections/{collection}/items/1").json["properties"] == {"kind": "park"}


def test_a_harvested_record_says_where_to_edit_it_and_another_format_offers_a_replacement(catalog, client, submit):
    store(catalog, iso("far"), owner="ana", source="https://example.org/csw")
    assert "harvested from example.org/csw" in client.get("/editor?id=far").text
    assert submit("/editor?id=far", **{"title.origin": "0", "title.text": "Mine"}).status_code == 409
    dataset = {"@context": "https://schema.org", "@type": "Dataset", "@id": "https://example.org/d", "name": "Old"}
    store(catalog, json.dumps(dataset).encode(), owner="ana")
    (entry,) = (one for one in catalog.view(OPERATOR).search(EVERYTHING).entries if one.title == "Old")
    assert "edit a copy" in client.get("/editor", query_string={"id": entry.id}).text
    file = io.BytesIO(json.dumps(dataset | {"name": "New"}).encode()), "d.json"
    submit(f"/manage?action=replace&id={entry.id}", file=file)
    assert catalog.view(OPERATOR).get(entry.id).title == "New"


def test_editing_needs_the_permission_to_write_and_publishing_that_to_change(catalog, client, submit):
    store(catalog, iso("open"), owner="bob")
    store(catalog, iso("hidden"), iso("shared"), owner="bob", private=True)
    with catalog.edit() as editor:
        editor.share("shared", "ana", "write")
    assert [client.get(f"/editor?{query}").status_code for query in ("id=open", "id=hidden", "copy=hidden")] == [
        403,
        404,
        404,
    ]
    assert submit("/editor?id=open", **{"title.origin": "0", "title.text": "Mine"}).status_code == 403
    page = Page(client, "/editor?id=shared").fill(title__text="Ours")
    assert page.save("public").status_code == 403 and not saved(catalog, page.save()).facts.rules.is_public


def test_an_expired_session_loses_nothing_but_another_site_gets_no_such_help(catalog, client, submit):
    page = Page(client, "/editor").fill(title__text="Reeds", abstract__text="Long\nwork")
    catalog.accounts.revoke("ana")
    assert "Reeds" not in client.post("/editor", data=page.values, headers={"Origin": "https://other.example"}).text
    answer = page.save()
    submit("/sign-in", name="ana", password="secret", next="/health")
    for _ in range(2):
        assert answer.status_code == 403
        (form,) = html.fromstring(answer.data).xpath("//main//form")
        answer = client.post(form.action, data=MultiDict((one.name, one.value or "") for one in form.inputs))
    assert saved(catalog, answer).record.abstract.split() == ["Long", "work"]


@pytest.mark.parametrize(
    ("name", "first", "again"), [("p.geojson", PARKS, PARKS), ("a.xml", iso("a"), iso("a", "New"))]
)
def test_starting_from_a_file_neither_hides_nor_replaces_a_stored_record(catalog, submit, name, first, again):
    submit("/upload", files=(io.BytesIO(first), name))
    before = catalog.log.latest()
    assert "stored already" in submit("/editor/file", files=(io.BytesIO(again), name)).text
    assert catalog.view(ANONYMOUS).count() == 1 and catalog.log.latest() == before


def test_a_record_whose_document_has_gained_an_identifier_can_be_edited(catalog, client, tmp_path):
    for own in ("", "<dc:identifier>own</dc:identifier>"):
        folder = write_files(tmp_path / "files", oaks=dublin_core(f"{own}<dc:title>Oaks</dc:title>"))
        (loaded,) = catalog.load([folder], Terms("ana"))
    entry = saved(catalog, Page(client, f"/editor?id={loaded.id}").fill(title__text="Elms").save())
    assert (entry.id, entry.title, entry.record.id) == (loaded.id, "Elms", "own") and entry.id != "own"


@pytest.mark.parametrize("comes_again", ["uploaded", "moved"])
def test_an_edited_private_record_is_not_published_by_its_file_coming_again(
    catalog, client, submit, tmp_path, comes_again
):
    (folder := tmp_path / "files").mkdir()
    (folder / "parks.geojson").write_bytes(PARKS)

    def send():
        if comes_again == "uploaded":
            submit("/upload", files=(io.BytesIO(PARKS), "parks.geojson"))
        else:
            list(catalog.load([folder], Terms("ana")))

    send()
    (entry,) = catalog.view(OPERATOR).search(EVERYTHING).entries
    saved(catalog, Page(client, f"/editor?id={entry.id}").fill(title__text="Town gardens").save())
    submit(f"/manage?action=private&id={entry.id}")
    folder = folder.rename(tmp_path / "moved")
    send()
    assert (catalog.view(ANONYMOUS).count(), catalog.view(OPERATOR).count()) == (0, 1)


@pytest.mark.parametrize("status", [403, 404])
def test_what_was_typed_outlasts_the_record_or_the_permission(catalog, client, status):
    store(catalog, iso("a", "Reeds"), owner="bob")
    with catalog.edit() as editor:
        editor.share("a", "ana", "write")
    page = Page(client, "/editor?id=a").fill(abstract__text="Long work")
    with catalog.edit() as editor:
        editor.share("a", "ana", None) if status == 403 else editor.delete("a")
    again = Page(client, page.save())
    entry = saved(catalog, again.save())
    assert (again.answer.status_code, entry.title, entry.record.abstract) == (status, "Reeds", "Long work")
    assert entry.id != "a"


@pytest.mark.parametrize("name", ["a", ""])
def test_an_edit_outlasts_loading_the_same_file_again_but_not_a_changed_one(catalog, client, run, tmp_path, name):
    def loaded(title):
        (tmp_path / "a.xml").write_bytes(iso(name, title, "Text"))
        assert run("load", tmp_path / "a.xml", "--owner", "ana", "--prune")[0] == 0
        (entry,) = catalog.view(OPERATOR).every(EVERYTHING)
        return entry

    address = f"/editor?id={loaded('Reds').id}"
    for title in ("Reeds", "Reed beds"):
        saved(catalog, Page(client, address).fill(title__text=title).save())
        assert loaded("Reds").title == title
    assert [loaded(title).title for title in ("Rushes", "Reds")] == ["Rushes", "Reds"]
