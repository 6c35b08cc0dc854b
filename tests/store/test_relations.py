import hashlib
import itertools
import random
import shutil

import pytest

from pygeoportal.loading import loader
from pygeoportal.model.access import ANONYMOUS, OPERATOR, Caller
from pygeoportal.query.tree import EVERYTHING, Scope
from pygeoportal.store.terms import Terms
from support import iso, resource_map, store, sysmeta, write_files

ISO = "http://www.isotc211.org/2005/gmd"


def packages(tag=""):
    a, b, c, d, e, f, g = (name + tag for name in "ABCDEFG")
    return [
        [resource_map(a, b, c), iso(b), sysmeta(c)],
        [resource_map(d, b, e), sysmeta(e)],
        [resource_map(f, g, d), iso(g)],
    ]


FINAL = {"A": "||", "B": "AD|CE|", "C": "A||B", "D": "F||G", "E": "D||B", "F": "||", "G": "F|D|"}


def everything(catalog, caller=OPERATOR):
    return catalog.view(caller, Scope.ALL).search(EVERYTHING, limit=1000).entries


def table(catalog, tag="", caller=OPERATOR):
    ties = {entry.id[0]: entry.facts.ties for entry in everything(catalog, caller) if entry.id[1:] == tag}
    return {
        key: "|".join("".join(n[0] for n in names) for names in (t.maps, t.documents, t.documented_by))
        for key, t in ties.items()
    }


def test_the_three_packages_give_their_tables_after_each_step(catalog):
    first = {"A": "||", "B": "A|C|", "C": "A||B"}
    for package, expected in zip(
        packages(), [first, {**first, "B": "AD|CE|", "D": "||", "E": "D||B"}, FINAL], strict=True
    ):
        store(catalog, *package)
        assert table(catalog) == expected


def test_the_final_table_does_not_depend_on_the_order(catalog):
    for number, order in enumerate(itertools.permutations(range(3))):
        for index in order:
            store(catalog, *packages(f"p{number}")[index])
        assert table(catalog, f"p{number}") == FINAL
    for seed in range(25):
        for document in random.Random(seed).sample(list(itertools.chain(*packages(str(seed)))), 7):
            store(catalog, document)
        assert table(catalog, str(seed)) == FINAL


def test_removing_a_map_removes_only_the_links_that_no_other_makes(catalog):
    store(catalog, *packages()[0], resource_map("Z", "B", "C"), *packages()[1])
    with catalog.edit() as editor:
        editor.delete("A")
        editor.delete("D")
    assert table(catalog) == {"B": "Z|C|", "C": "Z||B", "E": "||", "Z": "||"}


def test_a_private_map_does_not_show_on_public_members(catalog):
    store(catalog, *packages()[0])
    with catalog.edit() as editor:
        editor.set_visibility("A", "private")
    assert table(catalog, caller=ANONYMOUS) == {"B": "||", "C": "||"}


def pair(way):
    document = iso("pid" if way == "identifier" else "own", "Secret")
    checksum = hashlib.md5(document).hexdigest() if way == "checksum" else "0"
    return document, sysmeta("pid", ISO, allow=[("alice", "read")], checksum=checksum)


@pytest.mark.parametrize("way", ["identifier", "checksum"])
@pytest.mark.parametrize("order", [1, -1])
def test_system_metadata_pairs_with_its_document_in_either_order(catalog, way, order):
    for content in pair(way)[::order] * 2:
        store(catalog, content)
    ((entry),) = everything(catalog)
    assert (entry.id, entry.title, entry.facts.rules.read) == ("pid", "Secret", ("alice",))
    assert catalog.view(OPERATOR).content(entry) == pair(way)[0]


@pytest.mark.parametrize(("way", "name"), [("name", "a.sysmeta"), ("identifier", "z"), ("checksum", "z")])
def test_a_private_document_is_never_public_during_a_load(catalog, tmp_path, monkeypatch, way, name):
    monkeypatch.setattr(loader, "_DOCUMENTS_PER_COMMIT", 1)
    folder = write_files(tmp_path / "in", **dict(zip(("a", name), pair(way), strict=True)))
    for result in catalog.load([folder], Terms()):
        assert not everything(catalog, ANONYMOUS)
        assert (result.outcome, result.private) == ("added", True)
    assert [entry.title for entry in everything(catalog)] == ["Secret"]


def test_system_metadata_laid_beside_a_loaded_document_takes_it_over(catalog, tmp_path, run):
    run("load", write_files(tmp_path / "in", a=pair("name")[0]))
    run("load", write_files(tmp_path / "in", **{"a.sysmeta": pair("name")[1]}))
    assert [entry.id for entry in everything(catalog)] == ["pid"]


def test_a_document_is_refused_with_its_unreadable_system_metadata(catalog, tmp_path, run):
    status, printed = run("load", write_files(tmp_path / "in", **{"a": iso("a"), "a.sysmeta": b"<systemMetadata>"}))
    assert (status, everything(catalog)) == (1, [])
    assert "a.sysmeta.xml" in printed


def test_unpaired_system_metadata_of_a_metadata_format_is_warned_of(run, tmp_path):
    printed = run("load", write_files(tmp_path / "in", a=sysmeta("lone", ISO), b=sysmeta("data")))[1]
    assert '"lone" describes a metadata document' in printed
    assert '"data"' not in printed


def test_only_current_science_metadata_is_listed(catalog):
    store(catalog, *packages()[0], *(iso(name) for name in ("old", "new", "gone", "theirs")))
    store(catalog, sysmeta("new", ISO, obsoletes="old"), sysmeta("gone", ISO, archived="true"))
    store(catalog, sysmeta("usurper", obsoletes="theirs"), owner="other", caller=Caller("other"))
    assert [entry.id for entry in catalog.view(ANONYMOUS).search(EVERYTHING).entries] == ["B", "new", "theirs"]


def test_the_corpus_system_metadata_and_maps_load(corpus, catalog):
    results = list(catalog.load([corpus / "sysmeta", corpus / "ore"], Terms()))
    assert {result.name.rpartition("/")[2]: result.outcome for result in results if result.cause} == {
        "ore-dataone-08.xml": "clash"
    }
    entries = everything(catalog)
    assert sum(bool(entry.facts.system) for entry in entries) == 100
    assert sum(bool(entry.facts.package and entry.facts.package.members) for entry in entries) == 23
    assert any("\u0e09" <= char <= "\u0e7f" for entry in entries for char in entry.id)


def test_the_corpus_pairs_become_seventy_records(corpus, catalog, tmp_path):
    (folder := tmp_path / "pairs").mkdir()
    for system in (corpus / "sysmeta").glob("sm-*-?????.xml"):
        (document,) = (path for path in corpus.glob(f"*/*{system.name[3:]}") if path != system)
        shutil.copy(document, folder)
        shutil.copy(system, folder / f"{document.stem}.sysmeta.xml")
    assert {result.outcome for result in catalog.load([folder], Terms())} == {"added"}
    assert [bool(entry.facts.system and entry.facts.digest) for entry in everything(catalog)] == [True] * 70
