import pytest

from pygeoportal.settings import Settings
from support import iso, store


@pytest.fixture
def settings():
    return Settings()


def scores(client, q, **headers):
    found = client.get("/solr/select", query_string={"q": q, "fl": "id,score"}, headers=headers).json["response"][
        "docs"
    ]
    return [(one["id"], one["score"]) for one in found]


def test_a_title_a_keyword_repeats_and_brevity_each_rank_a_record_higher(catalog, client):
    filler = " and more words" * 200
    store(
        catalog,
        iso("1-long", abstract=f"peat{filler}"),
        iso("2-short", abstract="peat"),
        iso("3-often", abstract="peat " * 3),
    )
    store(catalog, iso("4-keyword", keywords=["peat"]), iso("5-title", "Peat"))
    assert [name[0] for name, _ in scores(client, "peat")] == list("54321")


def test_a_rare_word_counts_for_more_than_a_common_one(catalog, client):
    store(catalog, *(iso(f"c{number}", abstract="common") for number in range(4)), iso("rare", abstract="seldom"))
    assert scores(client, "common OR seldom")[0][0] == "rare"


@pytest.mark.parametrize(
    "q", ["otter", "otter OR heron", '"otter holt"', "otter*", "otter~1", "title:otter", "abstract:heron^2 OR otter"]
)
def test_no_word_of_a_private_or_deleted_record_moves_a_score(catalog, client, user, q):
    eve = user("eve")
    store(catalog, iso("a", "Otter holt"), iso("b", "Birds", "heron heron otter holt"), iso("c"))
    before = scores(client, q), scores(client, q, **eve)
    store(catalog, *(iso(f"p{number}", "Otter", "otter holt " * 50) for number in range(3)), private=True)
    store(catalog, iso("gone", "Heron otter", "heron"))
    scores(client, q)
    with catalog.edit() as editor:
        editor.delete("gone")
    assert before[0] and (scores(client, q), scores(client, q, **eve)) == before


def test_a_keyword_path_of_any_length_leaves_narrow_searches_working(catalog, client):
    path = " > ".join(f"{number}{'語' * 990}" for number in range(45))
    store(catalog, iso("long", "Needle", keywords=[path]), *(iso(f"r{number}") for number in range(40)))
    assert client.get("/xml.search.facet?f=json&any=needle").json["summary"]["count"] == 1
