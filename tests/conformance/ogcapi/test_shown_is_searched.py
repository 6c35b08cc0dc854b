"""Each property that is a queryable or a sortable is searched and sorted by the very values that items show."""

from collections import defaultdict
from datetime import datetime

import pytest

from pygeoportal.model.text.strings import fold
from pygeoportal.web.protocols.ogcapi.properties import PROPERTIES

SHOWN_QUERYABLES = [
    (collection, name)
    for collection, properties in PROPERTIES.items()
    for name in properties.shown
    if name in properties.queryables()
]
SORTABLES = [(collection, name) for collection, properties in PROPERTIES.items() for name in properties.sortable]
SORTABLES += [("records", name) for name in ("license", "version", "status", "language")]
# A day or a year stands for all that lies in it, and a DOI for itself in any letter case.
WIDER = {"date", "beginDate", "endDate", "doi"}


def values(item, name):
    shown = item["id"] if name == "id" else item["properties"].get(name)
    if name == "keywords" and isinstance(shown, str):
        return shown.split("; ")
    listed = shown if isinstance(shown, list) else [shown] if shown else []
    return [one.get("value") or one["code"] if isinstance(one, dict) else one for one in listed]


@pytest.fixture(scope="module")
def corpus_collections(corpus_items):
    return {name: corpus_items(name) for name in PROPERTIES}


def holders(items, name):
    by_value = defaultdict(set)
    for item in items:
        for value in values(item, name):
            by_value[value].add(item["id"])
    return by_value


@pytest.mark.parametrize(("collection", "name"), SHOWN_QUERYABLES)
def test_a_value_finds_the_items_that_show_it(api, found, collection, name):
    by_value = holders(api.get(f"/ogcapi/collections/{collection}/items").json["features"], name)
    for value, expected in by_value.items():
        assert set(found(collection, **{name: value})) == expected, value


@pytest.mark.parametrize(("collection", "name"), SHOWN_QUERYABLES)
def test_a_value_finds_the_items_of_the_corpus_that_show_it(corpus_items, corpus_collections, collection, name):
    def matching(test):
        return {item["id"] for item in corpus_items(collection, filter=test, properties="title")}

    by_value = holders(corpus_collections[collection], name)
    lacking = {item["id"] for item in corpus_collections[collection]}.difference(*by_value.values())
    assert matching(f'"{name}" IS NULL') == lacking
    short = sorted(value for value in by_value if len(value) < 1500 and "\\" not in value)
    for value in short[:: len(short) // 4 + 1]:
        matches = matching(f""""{name}" = '{value.replace("'", "''")}'""")
        assert matches >= by_value[value] if name in WIDER else matches == by_value[value], value


@pytest.mark.parametrize(("collection", "name"), SORTABLES)
def test_items_of_the_corpus_are_sorted_by_what_they_show(corpus_items, collection, name):
    def key(value):
        if name in ("created", "updated", "dateChanged"):
            return datetime.fromisoformat(value)
        if name in ("date", "beginDate", "endDate"):
            return int(value[0] + value[1:].partition("-")[0])
        return value if name in ("id", "docid") else fold(value)

    items = corpus_items(collection, sortby=f"-{name}", properties=name)
    keys = [key(value) for item in items for value in values(item, name)]
    assert keys and keys == sorted(keys, reverse=True)
    assert not any(values(item, name) for item in items[len(keys) :])
