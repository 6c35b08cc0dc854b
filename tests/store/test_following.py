import shutil
from contextlib import closing

import pytest

from pygeoportal.catalog import Catalog
from pygeoportal.errors import ConfigurationError
from pygeoportal.index.engine import Counting
from pygeoportal.model.access import ANONYMOUS
from pygeoportal.model.time import moments
from pygeoportal.query.comparisons import words
from pygeoportal.settings import Settings
from support import iso, store


def test_a_write_through_one_catalog_shows_at_once_in_another(catalog, data, settings):
    with closing(Catalog(data, settings)) as other:
        assert other.view(ANONYMOUS).count() == 0
        store(catalog, iso("a"))
        assert other.view(ANONYMOUS).get("a").title == "A title"


def test_a_deleted_index_is_built_again(catalog, data):
    store(catalog, iso("a"))
    catalog.view(ANONYMOUS)
    shutil.rmtree(data / "index")
    store(catalog, iso("b"))
    assert catalog.view(ANONYMOUS).count() == 2
    assert (data / "index" / catalog.index.checkpoint().generation / "meta.json").is_file()


def test_changed_settings_apply_without_reloading(catalog, data, database):
    store(catalog, iso("a", periods=["after 2000"]))
    assert not catalog.view(ANONYMOUS).get("a").record.period.intervals
    with closing(Catalog(data, Settings(database=database, timeperiod={"allow_after_and_before": True}))) as other:
        assert other.view(ANONYMOUS).get("a").record.period.intervals


def test_now_is_the_clock_at_query_time(catalog, monkeypatch):
    store(catalog, iso("a", periods=[("2000", "now")]))
    query = catalog.comparisons.period("2500", "2501")
    assert catalog.view(ANONYMOUS).count(query) == 0
    monkeypatch.setattr(moments, "now", lambda: query.low + 1)
    assert catalog.view(ANONYMOUS).count(query) == 1


def test_a_failed_transaction_keeps_nothing(catalog):
    store(catalog, iso("a"))
    with pytest.raises(ZeroDivisionError), catalog.edit() as editor:
        editor.delete("a")
        editor.transaction.flush()
        raise ZeroDivisionError
    assert catalog.view(ANONYMOUS).count() == 1


def test_data_of_a_newer_format_are_refused_untouched(catalog, data, settings):
    with catalog.database.writing() as connection:
        connection.exec_driver_sql("UPDATE state SET format_version = 99")
    catalog.close()
    before = {path: path.read_bytes() for path in data.rglob("*") if path.is_file()}
    with pytest.raises(ConfigurationError, match="format version 99"):
        Catalog(data, settings)
    assert {path: path.read_bytes() for path in data.rglob("*") if path.is_file()} == before


def test_a_leading_wildcard_finds_words_that_came_after_the_first_search(catalog):
    store(catalog, iso("a", "Broadleaf"))
    old = catalog.view(ANONYMOUS)
    assert old.count(words("*oad*")) == 1
    store(catalog, iso("a", "Conifer"), iso("b", "Tóads"), iso("c", "Railroad"))
    assert [catalog.view(ANONYMOUS).count(words(pattern)) for pattern in ("*oad*", "*oad", "*o*d*s")] == [2, 1, 1]
    assert old.count(words("*dleaf")) == 1


def test_facets_of_a_few_matches_agree_with_those_of_many(catalog):
    store(catalog, *(iso(f"r{n}", "Rare" if n < 2 else "Usual", keywords=["A > B", f"K{n % 2}"]) for n in range(60)))
    view = catalog.view(ANONYMOUS)
    for word, count in (("rare", 2), ("usual", 58)):
        paths, keywords = view.category_counts(
            [Counting("keywordPath", 3, None), Counting("keyword", 1, 2)], words(word)
        )
        assert paths == {("a",): count, ("a", "b"): count}
        assert keywords == {("a>b",): count, ("k0",): count // 2}
