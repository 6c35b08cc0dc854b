"""The columns by which typed words find and rank a record: its stems, its repeated words, and its names."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

from pygeoportal.index.tantivy import columns
from pygeoportal.index.tantivy.ranking import ranking_columns
from pygeoportal.model.entry import Entry
from pygeoportal.model.text.languages import language_code
from pygeoportal.model.text.strings import clean, distinct
from pygeoportal.model.text.words import STEMMED_LANGUAGES, WORD, english_stem, stems
from pygeoportal.model.values.names import name_key
from pygeoportal.query.fields import TEXT

_STEMMED_AS = {"nb": "no", "nn": "no", "hr": "sr", "bs": "sr", "gl": "pt"}


def add_text_columns(entry: Entry, document: dict[str, Any]) -> None:
    """The document has its columns of words already."""
    record, languages = entry.record, _languages(entry)
    document[columns.FLAGS] += map(columns.has_stems, languages)
    for field, column in columns.STEMS.items():
        texts = document.get(columns.word_column(field), [])
        texts = texts if field.multiple else [texts or ""]
        stemmed = [[*map(english_stem, columns.ANALYZER.analyze(text))] for text in texts]
        document[column] = [*map(" ".join, stemmed), _other_stems(field.values(entry), languages)]
        if field is TEXT:
            document[columns.REPEATS], document[columns.WEIGHT] = ranking_columns(chain(*stemmed), record.title)
    names = [entry.id, entry.doi, entry.system.series_id, *(one.value for one in record.identifiers)]
    names += [record.title, *(one.title for one in record.translations)]
    document[columns.NAMES] = distinct(map(name_key, distinct(names)))


def _languages(entry: Entry) -> set[str]:
    """Those of the record, other than English, that have a stemmer."""
    record = entry.record
    written = [record.language or next(iter(record.data_languages), ""), *(one.language for one in record.translations)]
    codes = {_STEMMED_AS.get(code, code) for code in map(language_code, written)}
    return codes & STEMMED_LANGUAGES - {"en"}


def _other_stems(texts: Sequence[str], languages: set[str]) -> str:
    """Those in the record's languages, and the English ones of words with letters that may be spelled out."""
    if not languages and all(map(str.isascii, texts)):
        return ""
    chunks = set(" ".join(texts).lower().split())
    words = set(WORD.findall(clean(" ".join(chunk for chunk in chunks if languages or not chunk.isascii()))))
    pairs = [(word, language) for word in words for language in languages]
    pairs += [(word, "en") for word in words if not word.isascii()]
    return " ".join({columns.stem_term(stem, language) for word, language in pairs for stem in stems(word, language)})
