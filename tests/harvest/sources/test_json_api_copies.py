"""One pygeoportal harvests another by STAC and by OGC API Records."""

import pytest

from pygeoportal.catalog import Catalog
from pygeoportal.harvest.detection import detect
from pygeoportal.harvest.fetching.fetcher import Fetcher
from pygeoportal.harvest.fetching.selection import Selection
from pygeoportal.model.access import ANONYMOUS
from pygeoportal.query.tree import EVERYTHING, Scope
from pygeoportal.settings import Settings
from stac_support import collection, encoded, item
from support import eml, iso, serving, store

HARD = [
    iso("boxes", boxes=[(1, 2, 3, 4), (10, 20, 30, 40)], periods=[("2001", "2002"), ("2010-05-01", "now")]),
    iso("nested", boxes=[(0, 0, 9, 9), (1, 1, 2, 2), (3, 3, 4, 4)]),
    iso("dateline", boxes=[(170, -20, -170, 10)], periods=[("unknown", "1990")]),
    iso("wide", boxes=[(-170, 59, 146, 89)], periods=[("0001", "0500")]),
    iso("point", boxes=[(5, 6, 5, 6)], periods=["2001-02-03T04:05:06Z"]),
    iso("ancient", "Früh", periods=[("-0500", "-0100"), ("-0050", "1200")]),
    eml("a,b/c"),
    encoded(collection()),
    encoded(item()),
    encoded(item("loose", None)),
]


def facts(catalog):
    return {
        entry.id: (entry.record.title, entry.record.footprint.all_boxes(), entry.record.period.intervals)
        for entry in catalog.view(ANONYMOUS, Scope.LISTED).every(EVERYTHING)
    }


@pytest.mark.parametrize("kind", ["stac", "ogcapi"])
def test_a_copy_stays_the_same_through_updates_and_withdrawals(tmp_path, catalog, harvest, monkeypatch, kind):
    other, answers, get = Catalog(tmp_path / "other", Settings()), [], Fetcher.get
    store(other, *HARD, *(iso(f"urn:a:{n}", boxes=[(1, 2, 3, 4)]) for n in range(200)))
    monkeypatch.setattr(Fetcher, "get", lambda *given: answers.append(answer := get(*given)) or answer)

    def run():
        answers.clear()
        counts = harvest(url, kind, selection=Selection(items=kind == "stac")).run.counts
        assert counts.pop("passed", 0) == (kind == "ogcapi"), "the footprints are no records"
        assert facts(catalog) == facts(other)
        return counts, sum(answer.content.count(b'"id":"urn:a:') for answer in answers)

    with serving(tmp_path / "other") as server:
        url = f"{server.url}/{kind}"
        assert detect(url, catalog.settings.harvester, True).type == kind
        assert run()[0] == {"added": 210} and len(answers) < 10
        counts, sent = run()
        assert counts == {"unchanged": 210} and sent < 20
        store(other, iso("urn:a:1", "Edited"), iso("old", stamp="1941-01-01"))
        counts, sent = run()
        assert counts == {"added": 1, "updated": 1, "unchanged": 209} and sent < 20
        store(other, iso("new"))
        with other.edit() as editor:
            editor.set_visibility("urn:a:3", "private")
        assert run()[0] == {"added": 1, "deleted": 1, "unchanged": 210}
        with other.edit() as editor:
            editor.delete("scenes")
            editor.delete("loose")
            editor.delete("a,b/c")
        assert run()[0]["deleted"] == 3
