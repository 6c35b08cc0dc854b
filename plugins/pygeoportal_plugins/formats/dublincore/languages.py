"""Texts that a document gives in several languages, each marked with `xml:lang` or `lang`."""

from collections.abc import Callable

from pygeoportal.plugin import Draft, xml
from pygeoportal.plugin.text import distinct, language_code


def language_of(element: xml.Element) -> str:
    return language_code(xml.attribute(element, "lang"))


def set_languages(stated: list[str], titles: list[xml.Element], draft: Draft) -> None:
    """The stated languages are the resource's. The record is taken to be in the first, or else in its title's."""
    first = stated[0] if stated else ""
    code = language_code(first.partition(";")[0])
    marked = language_of(titles[0]) if titles else ""
    draft.record.language = code if len(code) in (2, 3) else marked or first
    draft.record.data_languages = stated


def read_titles(elements: list[xml.Element], text_of: Callable[[xml.Element], str], draft: Draft) -> None:
    """The first in each language is the title in that language, and the rest are alternatives."""
    record = draft.record
    for language, titles in _by_language(elements, text_of, record.language).items():
        if language:
            draft.add_translation(language, title=titles[0])
        else:
            record.title = titles[0]
        record.alternative_titles += titles[1:]


def read_prose(field: str, elements: list[xml.Element], draft: Draft) -> None:
    """The `abstract`, `purpose` or `lineage`, with a paragraph for each element."""
    for language, texts in _by_language(elements, xml.prose_of, draft.record.language).items():
        # Catalogues repeat a text under a second term, and lay it out anew.
        text = "\n\n".join({"".join(text.split()): text for text in texts}.values())
        if language:
            draft.add_translation(language, **{field: text})
        else:
            setattr(draft.record, field, text)


def _by_language(elements: list[xml.Element], text_of: Callable[[xml.Element], str], own: str) -> dict[str, list[str]]:
    """Under no language are the texts in the record's own or, if it has none of those, in the first."""
    marked = [(language_of(element), text) for element in elements if (text := text_of(element))]
    languages = [language for language, _ in marked]
    main = own if own in languages or not languages else languages[0]
    found: dict[str, list[str]] = {}
    for language, text in marked:
        found.setdefault("" if language == main else language, []).append(text)
    return {language: distinct(texts) for language, texts in found.items()}
