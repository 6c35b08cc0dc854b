"""Parsing XML without reading anything else, and taking text from it."""

import re
import threading
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Literal, TypeAlias

from lxml import etree

from pygeoportal import limits
from pygeoportal.errors import DocumentError, quoted
from pygeoportal.model.notices import Concern, Warn
from pygeoportal.model.text.encoding import decode, mend_double_encoding
from pygeoportal.model.text.prose import LINE_BREAK, raised
from pygeoportal.model.text.strings import clean

Element: TypeAlias = etree._Element

_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*\?>")
_REFERENCE = re.compile(r"&#(?:([0-9]{3,5})|x([0-9A-Fa-f]{2,4}));")
_LEAD_BYTE = re.compile(r"&#(?:19[457]|226|x0*(?:c[235]|e2));&#", re.IGNORECASE)
_INLINE = frozenset({"emphasis", "subscript", "superscript", "i", "b", "em", "strong", "sub", "sup"})
_IN_A_LINE = frozenset({"ulink", "citetitle", "a", "span", "value"})
# libxml2 refuses a text node of 10 MB unless its limits are lifted, the one on depth among them.
_LARGE = 9_000_000
_TOO_DEEP = f"elements are nested deeper than the limit of {limits.XML_DEPTH}"
_reaches_too_deep = etree.XPath(f"boolean({'/*' * (limits.XML_DEPTH + 1)})")
_text_nodes = etree.XPath("descendant::text()", smart_strings=False)
_of_thread = threading.local()


def parse(content: bytes, warn: Warn | None = None, *, verbatim: bool = False, comments: bool = False) -> Element:
    """The root element. `verbatim` keeps the layout and leaves doubly encoded text as it is.

    With `comments`, not every child is an element, which the other functions here do not expect.
    """
    text, remark = decode(content)
    if remark and warn:
        warn(Concern.ENCODING, remark)
    if not verbatim:
        text, garbled = mend_double_encoding(_with_characters(text))
        if garbled and warn:
            warn(Concern.ENCODING, f"doubly encoded text such as {quoted(garbled)} was restored")
    if declaration := _DECLARATION.match(text):
        # Its line breaks stay, so that errors name the right line.
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    text = text.rstrip("\x00\x1a \t\r\n")
    if not text:
        raise DocumentError("the document is empty")
    data = text.encode("utf-8", "replace")
    try:
        return _parse(data, "internal", verbatim, comments)
    except etree.XMLSyntaxError as error:
        if "<!DOCTYPE" not in text or "not defined" not in error.msg:
            raise _refusal(error) from error
    return _parse_without_entities(data, warn, verbatim)


def _with_characters(text: str) -> str:
    """Doubly encoded text also comes as character references, such as `&#195;&#177;`."""
    if "&#" not in text or not _LEAD_BYTE.search(text):
        return text
    return _REFERENCE.sub(_beyond_ascii, text)


def _beyond_ascii(reference: re.Match[str]) -> str:
    code = int(reference[1]) if reference[1] else int(reference[2], 16)
    return chr(code) if 0x80 <= code < 0xD800 else reference[0]


def _parse(data: bytes, entities: Literal["internal", False], verbatim: bool, comments: bool = False) -> Element:
    large = len(data) > _LARGE
    # A parser serves one thread at a time, and is slow on its first document.
    parsers, kind = vars(_of_thread), f"{entities} {large} {verbatim} {comments}"
    if kind not in parsers:
        parsers[kind] = etree.XMLParser(
            encoding="utf-8",
            resolve_entities=entities,
            load_dtd=False,
            no_network=True,
            huge_tree=large,
            remove_blank_text=not verbatim,
            remove_comments=not comments,
            remove_pis=not comments,
        )
    root: Element = etree.fromstring(data, parsers[kind])
    if large and _reaches_too_deep(root):
        raise DocumentError(_TOO_DEEP)
    return root


def _parse_without_entities(data: bytes, warn: Warn | None, verbatim: bool) -> Element:
    try:
        root = _parse(data, False, verbatim)
    except etree.XMLSyntaxError as error:
        raise _refusal(error) from error
    for name in dict.fromkeys(str(entity.text) for entity in root.iter(etree.Entity)):
        if warn:
            warn(Concern.OTHER, f"the entity {quoted(name)} was left out; outside entities are never read")
    etree.strip_elements(root, etree.Entity, with_tail=False)
    return root


def _refusal(error: etree.XMLSyntaxError) -> DocumentError:
    if "Excessive depth" in error.msg:
        return DocumentError(_TOO_DEEP)
    cause = re.sub(r",\s*line \d+, column \d+$", "", error.msg).strip()
    return DocumentError(f"not well-formed XML at line {error.lineno}: {cause}")


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def namespace(element: Element) -> str:
    return str(element.tag).rpartition("}")[0][1:]


def attribute(element: Element | None, name: str) -> str:
    """An attribute's value, in whichever namespace it is."""
    if element is not None:
        for key, value in element.items():
            if key.rpartition("}")[2] == name:
                return clean(value)
    return ""


@lru_cache(maxsize=2000)
def _steps(path: str) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple("{*}" + name for name in step.split("|") if name != "*") for step in path.split("/"))


class Branch:
    """Stands in for an element in which many paths are looked up; those that it lacks then cost next to nothing."""

    __slots__ = ("children", "element")

    def __init__(self, element: Element | None) -> None:
        self.element = element
        self.children: dict[str, list[Element]] = {}
        for child in () if element is None else element[:]:
            self.children.setdefault("{*}" + local_name(child), []).append(child)


Parent: TypeAlias = Element | Branch | None


def find_all(element: Parent, path: str) -> list[Element]:
    """The elements at a path of local names, such as `a/*/b|c`, whatever their namespaces."""
    steps = _steps(path)
    if not isinstance(element, Branch):
        found = [] if element is None else [element]
    elif len(steps[0]) != 1:
        return find_all(element.element, path)
    elif children := element.children.get(steps[0][0]):
        found, steps = children[:], steps[1:]
    else:
        return []
    for names in steps:
        if not found:
            break
        parents, found = found, []
        for parent in parents:
            found += parent.iterchildren(*names) if names else parent[:]
    return found


def find(element: Parent, path: str) -> Element | None:
    found = find_all(element, path)
    return found[0] if found else None


def descendants(element: Element, *names: str) -> Iterator[Element]:
    """The elements of these local names at or below an element."""
    return element.iter(*_steps("|".join(names))[0])


def text_of(element: Element | None, skip: Iterable[str] = ()) -> str:
    """All the text in an element, but for that in children named in `skip`."""
    if element is None:
        return ""
    return clean("".join(_pieces(element, frozenset(skip))) if len(element) else element.text)


def _leading_text(element: Element) -> str:
    text = element.text or ""
    return raised(text) if str(element.tag).endswith(("superscript", "sup")) else text


def _pieces(element: Element, skip: frozenset[str]) -> Iterator[str]:
    yield _leading_text(element)
    for child in element:
        name = local_name(child)
        gap = "" if name in _INLINE else " "
        yield gap
        if name not in skip:
            yield from _pieces(child, skip)
        yield gap + (child.tail or "")


def prose_of(element: Element | None, skip: Iterable[str] = ()) -> str:
    """Like `text_of`, but with the line breaks, paragraphs and lists that `Draft` makes into tidy prose."""
    return "" if element is None else "".join(_prose(element, frozenset(skip))).strip()


def _prose(element: Element, skip: frozenset[str]) -> Iterator[str]:
    text = _leading_text(element)
    yield re.sub(r"\r?\n", LINE_BREAK, text) if local_name(element) in ("literalLayout", "pre") else text
    for child in element:
        name = local_name(child)
        if name in ("listitem", "li"):
            yield f"{LINE_BREAK}- {clean(prose_of(child, skip))}{LINE_BREAK}"
        else:
            gap = "" if name in _INLINE else " " if name in _IN_A_LINE else LINE_BREAK if name == "br" else "\n\n"
            yield from () if name in skip else (gap, *_prose(child, skip), gap)
        if name == "ulink" and (url := child.get("url")) and url not in text_of(child):
            yield f"({url})"
        # Between elements, a line break is only the file's layout.
        yield tail if (tail := child.tail or "").strip() else " "[: len(tail)]


def texts(element: Parent, path: str) -> list[str]:
    """The text of each element at a path, leaving out the empty ones."""
    return [text for found in find_all(element, path) if (text := text_of(found))]


def first_text(element: Parent, path: str) -> str:
    return next(filter(None, map(text_of, find_all(element, path))), "")


def all_text(element: Element) -> str:
    """Every piece of text in a document, for searching."""
    return " ".join(_text_nodes(element))
