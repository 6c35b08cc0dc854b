"""The text, code, address or number in a property, which ISO wraps in one more element."""

from collections.abc import Collection

from pygeoportal.plugin import Draft, xml
from pygeoportal.plugin.codes import known_code
from pygeoportal.plugin.text import clean, is_placeholder, quoted

_HREF = xml.qualified("xlink:href")
_LARGEST = 2**62


def value_of(holder: xml.Element | None) -> str:
    if holder is None:
        return ""
    try:
        inner = holder[0]
    except IndexError:
        return clean(holder.text)
    if listed := inner.get("codeListValue"):
        return listed.strip()
    if len(inner):
        return next(filter(None, map(clean, inner.itertext())), "")
    if text := clean(inner.text):
        return text
    return next(filter(None, map(xml.text_of, xml.descendants(holder, "LocalisedCharacterString"))), "")


def values(element: xml.Parent, path: str) -> list[str]:
    return [text for holder in xml.find_all(element, path) if (text := value_of(holder))]


def value(element: xml.Parent, path: str) -> str:
    for holder in xml.find_all(element, path):
        if text := value_of(holder):
            return text
    return ""


def properties(element: xml.Element) -> dict[str, xml.Element]:
    """The first child of each name; quicker than a search for each."""
    return {xml.local_name(child): child for child in element[::-1]}


def href(holder: xml.Element | None) -> str:
    """The address of a property's anchor, or the one that the property itself refers to."""
    if holder is None:
        return ""
    return clean((holder[0].get(_HREF) if len(holder) else None) or holder.get(_HREF))


def address(element: xml.Parent, path: str) -> str:
    return next(filter(None, map(href, xml.find_all(element, path))), "")


def anchored(holder: xml.Element | None, draft: Draft) -> str:
    """A property's text. Its address, if it has one, is kept among the record's anchors."""
    if (text := value_of(holder)) and (url := href(holder)):
        draft.record.anchors.setdefault(text, url)
    return text


def code_of(holder: xml.Element | None, codes: Collection[str]) -> str:
    """One of the codes, by its value or else by its text. Failing both, the value as written."""
    written = value_of(holder)
    if holder is None or not written or written in codes:
        return written
    return known_code(codes, _without_list(written), xml.text_of(holder)) or written


def code(element: xml.Parent, path: str, codes: Collection[str]) -> str:
    return next(filter(None, (code_of(holder, codes) for holder in xml.find_all(element, path))), "")


def language_of(holder: xml.Element | None) -> str:
    written = _without_list(value_of(holder))
    return (xml.text_of(holder) or written) if any(map(str.isdigit, written)) else written


def _without_list(written: str) -> str:
    """`…/gmxCodelists.xml#CI_RoleCode_author` is `author`."""
    return written.rpartition("Code_")[2]


def positive_number(text: str, what: str, draft: Draft) -> float | None:
    """Zero is what editors write for no value."""
    try:
        if 0 <= (number := float(text)) < _LARGEST:
            return number or None
    except ValueError:
        if not text or is_placeholder(text):
            return None
    draft.warn(f"the {what} {quoted(text)} is no usable number")
    return None
