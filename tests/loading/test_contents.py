import builtins
import os
from collections import Counter

from pygeoportal.loading import contents
from pygeoportal.model.access import ANONYMOUS, OPERATOR
from pygeoportal.store.terms import Terms
from support import eml, iso, sysmeta, write_files


def test_a_load_opens_each_file_once(catalog, tmp_path, monkeypatch):
    folder, opened = write_files(tmp_path / "in", a=iso("a"), b=eml("b"), z=sysmeta("b", allow=())), Counter()
    for owner in (builtins, os):
        monkeypatch.setattr(
            owner,
            "open",
            lambda path, *rest, real=owner.open, **named: opened.update([str(path)]) or real(path, *rest, **named),
        )
    list(catalog.load([folder], Terms()))
    assert [opened[str(file)] for file in folder.iterdir()] == [1, 1, 1]
    assert (catalog.view(ANONYMOUS).count(), catalog.view(OPERATOR).count()) == (1, 2)


def test_documents_that_wait_on_disk_come_back_whole_and_leave_nothing(catalog, tmp_path, monkeypatch, data):
    monkeypatch.setattr(contents, "_BYTES_IN_MEMORY", 100)
    monkeypatch.setattr(contents, "_BYTES_PER_PACK", 3000)
    documents = {os.fsdecode(b"caf\xe9-%02d" % number): iso(f"r{number:02}") for number in range(60)}
    before = set(data.iterdir())
    results = list(catalog.load([write_files(tmp_path / "in", **documents)], Terms()))
    assert [result.id for result in results] == [f"r{number:02}" for number in range(60)]
    assert set(data.iterdir()) == before
    view = catalog.view(ANONYMOUS)
    assert [view.content(view.get(result.id)) for result in results] == list(documents.values())
