"""One result in the list: its title and a passage, with the words of the search marked."""

from dataclasses import dataclass

from pygeoportal.model.entry import Entry
from pygeoportal.model.text.languages import language_code
from pygeoportal.model.text.strings import distinct
from pygeoportal.search.words.passages import Highlighter, Piece
from pygeoportal.web.portal.translation import Translated

_LONGEST_TITLE = 220


@dataclass(frozen=True)
class Excerpt:
    title: list[Piece]
    # What the passage is from, unless that is the abstract.
    source: str
    passage: list[Piece]


def excerpt(entry: Entry, highlighter: Highlighter) -> Excerpt:
    shown = Translated(entry)
    record, language = shown.record, language_code(shown.record.language)
    people = distinct(name for party in record.parties for name in (party.person, party.organisation))
    others = [entry.record.title, entry.record.abstract]
    others += [text for one in entry.record.translations for text in (one.title, one.abstract)]
    texts = {
        "": record.abstract,
        "Purpose": record.purpose,
        "Keywords": "; ".join(distinct([*record.keywords, *record.places, *record.scientific_names])),
        "Other titles": "; ".join(record.alternative_titles),
        "People": "; ".join(people),
        "Project": "; ".join(record.projects),
        "Attributes": "; ".join(record.attribute_names),
        "Lineage": record.lineage,
        "Source": "; ".join(record.sources),
        "Translation": " ".join(text for text in others if text not in (record.title, record.abstract)),
    }
    number, passage = highlighter.passage(list(texts.values()), language, shown.title)
    title = shown.title if len(shown.title) <= _LONGEST_TITLE else shown.title[:_LONGEST_TITLE].rsplit(" ", 1)[0] + " …"
    return Excerpt(highlighter.marked(title, language), list(texts)[number], passage)
