"""EML's texts: paragraphs, sections and Markdown, with translations in `value` elements."""

import re
from collections.abc import Iterable
from copy import deepcopy

from pygeoportal.plugin import xml
from pygeoportal.plugin.text import distinct, language_code, three_letter_code

_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_MARKDOWN = [
    (re.compile(pattern, re.MULTILINE), plain)
    for pattern, plain in (
        (r"^[ \t]*(?:```.*|[-=*_]{3,}[ \t]*)$", ""),
        (r"^[ \t]*#{1,6}[ \t]+(.*)$", r"\n\1\n"),
        (r"!?\[([^\[\]]*)\]\((\w+://[^\s()]+)[^()\n]{0,200}\)", r"\1 (\2)"),
        (r"!?\[([^\[\]]*)\]\([^()\n]{0,200}\)", r"\1"),
        (r"<(\w+://[^\s<>]+)>", r"\1"),
        (r"(?<![\w*/])(\*{1,3}|_{1,3}|`)(?=[^\s*_])([^*`\n]{1,200}?)(?<=\S)\1(?![\w*])", r"\2"),
        (r"^[ \t]*[*+][ \t]+", "- "),
    )
]


def short_code(language: str) -> str:
    """`English`, `eng` and `en-GB` are all `en`."""
    return language_code(three_letter_code(language))


def declared_language(element: xml.Element) -> str:
    """By its own `xml:lang`, or the nearest above it."""
    return short_code(next(filter(None, (one.get(_LANG) for one in (element, *element.iterancestors()))), ""))


def record_language(resource: xml.Element) -> str:
    """`language` is that of the data, which the record is in too unless it says otherwise."""
    titled = map(declared_language, xml.find_all(resource, "title")[:1])
    stated = (declared_language(resource), *map(own_text, xml.find_all(resource, "language")), *titled)
    return short_code(next(filter(None, stated), ""))


def languages_in(elements: Iterable[xml.Element]) -> list[str]:
    """Those of the translations in some elements, and of what they translate."""
    values = (value for element in elements for value in xml.descendants(element, "value"))
    return distinct(declared_language(one) for value in values for one in (value.getparent(), value) if one is not None)


def own_text(element: xml.Element | None) -> str:
    """On one line and without its translations, or the first translation if there is nothing else."""
    if element is None:
        return ""
    return xml.text_of(element, skip=["value"]) or xml.text_of(next(xml.descendants(element, "value"), None))


def line(element: xml.Element, language: str) -> str:
    return xml.text_of(_in_language(element, language))


def prose(elements: Iterable[xml.Element], language: str) -> str:
    return "\n\n".join(distinct(xml.prose_of(_in_language(element, language)) for element in elements))


def _in_language(element: xml.Element, language: str) -> xml.Element:
    """With each part in that language if it can be had so, and with its Markdown made plain."""
    if next(xml.descendants(element, "value", "markdown"), None) is None:
        return element
    copy = deepcopy(element)
    copy.set(_LANG, declared_language(element))
    for part in reversed(list(copy.iter("*"))):
        if values := xml.find_all(part, "value"):
            _choose(part, values, language)
        if xml.local_name(part) == "markdown":
            for pattern, plain in _MARKDOWN:
                part.text = pattern.sub(plain, part.text or "")
    return copy


def _choose(part: xml.Element, values: list[xml.Element], language: str) -> None:
    """Leave the part its own text or one of its translations."""
    wanted = [value for value in values if declared_language(value) == language]
    if xml.text_of(part, skip=["value"]) and (not wanted or declared_language(part) == language):
        for value in values:
            value.clear(keep_tail=True)
        # The lines that held the translations would read as the end of a paragraph.
        if len(values) == len(part) and xml.local_name(part) == "emphasis":
            part.text = xml.text_of(part)
            del part[:]
    else:
        part.text = xml.prose_of((wanted or values)[0])
        del part[:]
