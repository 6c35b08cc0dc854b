"""A record's plain text as HTML, with its paragraphs, lists and addresses. All else in it is escaped."""

import html
import re
from collections.abc import Iterator
from itertools import groupby

from markupsafe import Markup, escape

from pygeoportal.model.values.links import full_address, is_safe

_ADDRESS = re.compile(r"""(?<![\w@/.-])(?:(?:https?|ftp)://|www\.|doi: ?10\.)[^\s<>"“”«»]+""", re.I)
_BULLET = re.compile(r"[-*•·–▪●]\s+")
_NUMBER = re.compile(r"\(?(\d{1,2})[.)]\s+", re.ASCII)
_BRACKETS = {")": "(", "]": "["}


def link_to(url: str, label: str) -> Markup:
    """A link if a browser may follow the address, else just the label."""
    if not is_safe(url):
        return escape(label)
    return Markup('<a href="{}" rel="nofollow noopener">{}</a>').format(url, label)


def linked(text: str) -> Markup:
    """With its addresses and DOIs as links."""
    pieces, done = [], 0
    for match in _ADDRESS.finditer(text):
        written = _without_punctuation(match[0])
        pieces += [text[done : match.start()], link_to(full_address(written), written)]
        done = match.start() + len(written)
    return Markup().join([*pieces, text[done:]])


def paragraphs(text: str) -> Markup:
    return Markup("\n").join(element for block in text.split("\n\n") if block for element in _elements(block))


def folded(text: str, length: int) -> tuple[str, str]:
    """Up to `length` characters, ending where a reader would pause, and the rest. A short rest is not parted."""
    if len(text) > 1.4 * length:
        for pause in ("\n\n", "\n", ". ", " ", ""):
            if (at := text.rfind(pause, length // 3, length)) > 0:
                return text[: at + len(pause)].rstrip(), text[at + len(pause) :]
    return text, ""


def prose(text: str) -> str:
    """Without HTML's entities, for skins. The result is still escaped by the template."""
    return re.sub(r"&#?\w{2,8};", lambda entity: html.unescape(entity[0]), text)


def _elements(block: str) -> Iterator[Markup]:
    for tag, lines in groupby(block.split("\n"), _tag_of):
        if tag == "p":
            yield Markup("<p>{}</p>").format(Markup("<br>\n").join(map(linked, lines)))
        else:
            yield Markup("<{0}>{1}</{0}>").format(tag, Markup().join(map(_item, lines)))


def _tag_of(line: str) -> str:
    return "ul" if _BULLET.match(line) else "ol" if _NUMBER.match(line) else "p"


def _item(line: str) -> Markup:
    # The author's own numbers stand, since a paragraph or a fold may interrupt the list.
    if number := _NUMBER.match(line):
        return Markup('<li value="{}">{}</li>').format(number[1], linked(line[number.end() :]))
    return Markup("<li>{}</li>").format(linked(line[1:].lstrip()))


def _without_punctuation(url: str) -> str:
    """What ends a sentence, or closes a bracket that was opened before the address, is no part of it."""
    unopened = {closing: url.count(closing) - url.count(opening) for closing, opening in _BRACKETS.items()}
    end = len(url)
    while (last := url[end - 1]) in ".,;:!?'’" or unopened.get(last, 0) > 0:
        unopened[last] = unopened.get(last, 0) - 1
        end -= 1
    return url[:end]
