import pytest

from pygeoportal.query import patterns
from pygeoportal.query.tree import Asked
from pygeoportal.search.words.passages import Highlighter


@pytest.fixture
def highlighter(catalog):
    return lambda text, step="all": Highlighter(catalog.interpreter.understood(Asked(patterns.typed(text), step)))


def shown(pieces):
    return "".join(f"[{text}]" if is_marked else text for text, is_marked in pieces)


@pytest.mark.parametrize(
    ("typed", "language", "expected"),
    [
        ("glaciers of the north", "en", "[Glacier] maps of the [North]"),
        ("groundwater", "en", "[Ground-water], not water"),
        ('"sea ice" -snow', "en", "[Sea ice], ice and snow"),
        ("temp*", "en", "[Temperatures] attempted"),
        ("waelder", "de", "Im [Wald] und in [Wäldern]"),
        ("istanbul", "tr", "ﬁ [İstanbul]"),
        ("地図", "ja", "日本の[地図]です"),
    ],
)
def test_what_matched_is_marked_and_nothing_else(highlighter, typed, language, expected):
    text = expected.replace("[", "").replace("]", "")
    assert shown(highlighter(typed).marked(text, language)) == expected


def test_beginnings_are_marked_as_whole_words(highlighter):
    assert shown(highlighter("chloro", "beginnings").marked("Chlorophyll a", "en")) == "[Chlorophyll] a"


def test_the_passage_is_the_one_with_most_of_the_words(highlighter):
    text = "An otter. " + "Filler words. " * 40 + "Here otters meet a heron. " + "More filler. " * 40
    number, pieces = highlighter("otter heron").passage([text, "otter"], "en")
    assert number == 0 and "Here [otters] meet a [heron]." in shown(pieces)
    assert shown(pieces).startswith("… ") and shown(pieces).endswith(" …") and len(shown(pieces)) < 250


def test_another_text_is_shown_only_if_it_has_more_than_the_first(highlighter):
    assert highlighter("otter").passage(["Nothing", "Birds", "An otter"], "en")[0] == 2
    assert highlighter("otter").passage(["Nothing", "An otter"], "en", title="Otters")[0] == 0
    number, pieces = highlighter("otter").passage(["Nothing here", "Birds"], "en")
    assert (number, shown(pieces)) == (0, "Nothing here")
