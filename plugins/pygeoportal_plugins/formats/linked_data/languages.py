"""Texts that a record gives in several languages."""

from collections.abc import Sequence

from pygeoportal.plugin import Draft
from pygeoportal.plugin.text import three_letter_code
from pygeoportal_plugins.formats.linked_data.graph import Literal


def by_language(literals: Sequence[Literal], own: str) -> dict[str, list[str]]:
    """Those in the record's language come first, else those in none, else the first language's."""
    found: dict[str, list[str]] = {}
    for literal in literals:
        found.setdefault(three_letter_code(literal.language) if literal.language else own, []).append(literal.text)
    return {code: list(dict.fromkeys(found[code])) for code in sorted(found, key=lambda code: code != own)}


def in_language(literals: Sequence[Literal], own: str) -> list[str]:
    return next(iter(by_language(literals, own).values()), [])


def choose_language(titles: Sequence[Literal], stated: Sequence[str]) -> str:
    """The first stated one in which there is a title; else English, if there is; else that of the first title."""
    tagged = [three_letter_code(title.language) for title in titles if title.language]
    if not tagged or len(tagged) < len(titles):
        return next(iter(stated), "")
    return next(code for code in (*stated, "eng", *tagged) if code in tagged)


def read_titles(titles: Sequence[Literal], draft: Draft) -> None:
    record = draft.record
    for code, (first, *others) in by_language(titles, record.language).items():
        if record.title:
            draft.add_translation(code, title=first)
        record.title = record.title or first
        record.alternative_titles += others


def read_prose(field: str, literals: Sequence[Literal], draft: Draft) -> None:
    """`field` is `abstract`, `purpose` or `lineage`."""
    for number, (code, texts) in enumerate(by_language(literals, draft.record.language).items()):
        if number == 0:
            setattr(draft.record, field, "\n\n".join(texts))
        else:
            draft.add_translation(code, **{field: "\n\n".join(texts)})
