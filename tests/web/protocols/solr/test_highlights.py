import pytest

from solr_support import solr
from support import iso, store

FILLER = "Nothing much happens in this sentence. " * 5


@pytest.fixture(autouse=True)
def marsh(catalog):
    store(catalog, iso("marsh", "Peat & < soils of a peat marsh", f"Peat forms slowly. {FILLER}Wet soil is peat."))


def marked(client, q, **parameters):
    return solr(client, q=q, fq="id:marsh", hl="true", **parameters)["highlighting"]["marsh"]


@pytest.mark.parametrize(("q", "expected"), [
    ("peat", "<em>Peat</em> &amp; &lt; soils of a <em>peat</em> marsh"),
    ('"peat marsh"', "Peat &amp; &lt; soils of a <em>peat marsh</em>"),
    ("mar* -title:bog", "Peat &amp; &lt; soils of a peat <em>marsh</em>"),
    ("marhs~1 soil", "Peat &amp; &lt; soils of a peat <em>marsh</em>"),
    ("words:soil", "Peat &amp; &lt; <em>soils</em> of a peat marsh"),
])  # fmt: skip
def test_what_matched_is_marked_and_the_rest_is_escaped(client, q, expected):
    assert marked(client, q, hl__fl="title") == {"title": [expected]}


def test_the_snippets_with_most_of_the_words_are_given_in_their_order(client):
    options = {"hl__fl": "abstract", "hl__fragsize": 24, "hl__simple__pre": "[", "hl__simple__post": "]"}
    assert marked(client, "peat soil", **options) == {"abstract": ["Wet [soil] is [peat]."]}
    assert marked(client, "peat", f__abstract__hl__snippets=3, **options)["abstract"] == [
        "[Peat] forms slowly.",
        "Wet soil is [peat].",
    ]


def test_a_field_can_be_held_to_its_own_words(client):
    assert marked(client, "title:peat", hl__fl="title,abstract,nothing").keys() == {"title", "abstract"}
    assert marked(client, "title:peat", hl__fl="title,abstract", hl__requireFieldMatch="true").keys() == {"title"}


def test_a_string_is_marked_whole_and_the_text_stands_in_by_default(client):
    assert marked(client, "id:mar*", hl__fl="id") == {"id": ["<em>marsh</em>"]}
    assert marked(client, "*:*") == {}
    assert marked(client, "*:*", hl__q="marsh", hl__encoder="none") == {
        "text": ["Peat & < soils of a peat <em>marsh</em>"]
    }
