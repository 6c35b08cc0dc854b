"""An XML document as a tree that is written back with its own bytes wherever it was not changed."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.sax.saxutils import escape, quoteattr

from pygeoportal.errors import DocumentError
from pygeoportal.model.text import xml
from pygeoportal.model.text.xml import Element

_QUOTED = r""""[^"]*"|'[^']*'"""
_REMARK = r"<!--.*?-->|<\?.*?\?>"
_CDATA = r"<!\[CDATA\[.*?\]\]>"
# A DOCTYPE ends at its `[`, after which each declaration is a token of its own.
_TOKEN = re.compile(
    rf"""{_REMARK}|{_CDATA}|<!(?:{_QUOTED}|[^"'>\[])*[>\[]|(?P<end></[^>]*>)|(?P<start><(?:{_QUOTED}|[^"'>])*>)""", re.S
)
_REMARK_OR_CDATA = re.compile(rf"{_CDATA}|({_REMARK})", re.S)
_ATTRIBUTE = re.compile(rf"\s+([^\s=]+)\s*=\s*(?:{_QUOTED})")
_DECLARED = re.compile(r"<\?xml[^>]*encoding\s*=\s*[\"']\s*([^\"'\s]+)")
_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_SPACE = " \t\r\n"


@dataclass
class _Original:
    """An element as it was written. Comments are not in the tree; they lie in the gaps between tags."""

    start: str
    attributes: dict[str, str]
    namespaces: dict[str | None, str]
    text: tuple[str, str]
    gaps_before: dict[Element, str] = field(default_factory=dict)
    last_gap: str = ""
    end: str = ""


class XmlSource:
    """Change `root` in any way but by moving an element, for which a copy must stand. Raises DocumentError."""

    def __init__(self, content: bytes) -> None:
        self.root = xml.parse(content, verbatim=True)
        self._codec = _codec(content)
        text = content.decode(self._codec)
        self._originals: dict[Element, _Original] = {}
        self._prolog, self._epilog = self._pair(text)
        first_gap = next(iter(self._originals[self.root].gaps_before.values()), "")
        self._step = _line_start(first_gap).lstrip("\r\n")

    def as_bytes(self) -> bytes:
        newline = _line_start(next(iter(self._originals[self.root].gaps_before.values()), "")).rstrip(" \t")
        return "".join([self._prolog, *self._written(self.root, newline), self._epilog]).encode(self._codec)

    def _pair(self, text: str) -> tuple[str, str]:
        """Find each element's tags in the text. Gives what lies before and after the root."""
        elements, prolog, position = self.root.iter("*"), "", 0
        ancestors: list[_Original] = []
        for token in _TOKEN.finditer(text):
            if not token.lastgroup:
                continue
            gap, position = text[position : token.start()], token.end()
            if token["end"] and ancestors:
                closed = ancestors.pop()
                closed.last_gap, closed.end = gap, token[0]
                continue
            if (element := next(elements, None)) is None:
                break
            original = _Original(token[0], dict(element.items()), element.nsmap, _own_text(element))
            self._originals[element] = original
            if ancestors:
                ancestors[-1].gaps_before[element] = gap
            else:
                prolog = gap
            if not token[0].endswith("/>"):
                ancestors.append(original)
        if ancestors or next(elements, None) is not None:
            raise DocumentError("it cannot be edited in place, as its entities or its encoding hide some of its tags")
        return prolog, text[position:]

    def _written(self, element: Element, line: str) -> Iterator[str]:
        """`line` is the line break and the indentation before the element, if it has a line of its own."""
        original = self._originals.get(element)
        start = self._start_tag(element, original)
        if original and original.text == _own_text(element):
            content = list(self._as_before(element, original, line))
        else:
            content = [*_remarks(original), *self._anew(element, line)]
        if original and original.end:
            yield from (start, *content, original.end)
        elif any(content):
            yield from (start[:-2].rstrip(), ">", *content, f"</{_name(element)}>")
        else:
            yield start

    def _as_before(self, element: Element, original: _Original, line: str) -> Iterator[str]:
        gaps = original.gaps_before
        inner = _line_start(next(iter(gaps.values()))) if gaps else line and line + self._step
        waiting = iter(gaps)
        for child in element:
            if child not in gaps:
                yield from (inner, *self._written(child, inner))
                continue
            for removed in iter(waiting.__next__, child):
                yield _without_layout(gaps[removed])
            yield gaps[child]
            yield from self._written(child, _line_start(gaps[child]))
        yield from (_without_layout(gaps[removed]) for removed in waiting)
        yield original.last_gap or (line if len(element) and not gaps else "")

    def _anew(self, element: Element, line: str) -> Iterator[str]:
        is_laid_out = len(element) > 0 and not _own_text(element)[1]
        inner = line + self._step if line and is_laid_out else ""
        yield "" if is_laid_out else self._encodable(escape(element.text or ""))
        for child in element:
            yield from (inner, *self._written(child, inner))
            yield "" if is_laid_out else self._encodable(escape(child.tail or ""))
        yield line if is_laid_out else ""

    def _start_tag(self, element: Element, original: _Original | None) -> str:
        if original is None:
            parent = element.getparent()
            original = _Original(f"<{_name(element)}/>", {}, {} if parent is None else parent.nsmap, ("", ""))
        elif original.attributes == dict(element.items()):
            return original.start
        before = {_attribute_name(element, name): value for name, value in original.attributes.items()}
        now = {_attribute_name(element, name): value for name, value in element.items()}
        declared = {
            f"xmlns:{prefix}" if prefix else "xmlns": namespace
            for prefix, namespace in element.nsmap.items()
            if original.namespaces.get(prefix) != namespace
        }
        changed = declared | {name: value for name, value in now.items() if before.get(name) != value}

        def written(name: str) -> str:
            return f" {name}={self._encodable(quoteattr(changed.pop(name)))}"

        def revised(match: re.Match[str]) -> str:
            if match[1] in changed:
                return written(match[1])
            return "" if match[1] in before and match[1] not in now else match[0]

        tag = _ATTRIBUTE.sub(revised, original.start)
        at = len(tag) - (2 if tag.endswith("/>") else 1)
        return tag[:at] + "".join(map(written, list(changed))) + tag[at:]

    def _encodable(self, text: str) -> str:
        return text.encode("ascii", "xmlcharrefreplace").decode() if self._codec == "latin-1" else text


def _codec(content: bytes) -> str:
    """Any other encoding passes through Latin-1 unharmed, and takes new text as character references."""
    for codec in _WIDE:
        if content.startswith(("\ufeff".encode(codec), "<".encode(codec))):
            return codec
    try:
        declared = _DECLARED.search(content.decode("utf-8")[:300])
        return "utf-8" if not declared or codecs.lookup(declared[1]).name == "utf-8" else "latin-1"
    except (ValueError, LookupError):
        return "latin-1"


def _own_text(element: Element) -> tuple[str, str]:
    """Its first text, and all the words that lie directly in it."""
    first = element.text or ""
    return first.strip(_SPACE), "".join("".join([first, *(child.tail or "" for child in element)]).split())


def _remarks(original: _Original | None) -> list[str]:
    gaps = [*original.gaps_before.values(), original.last_gap] if original else []
    return [remark for gap in gaps for remark in _REMARK_OR_CDATA.findall(gap)]


def _without_layout(gap: str) -> str:
    return gap.rstrip(_SPACE) if _line_start(gap) else gap


def _line_start(gap: str) -> str:
    """The line break and the indentation with which a gap ends."""
    head, newline, indentation = gap.rpartition("\n")
    if not newline or indentation.strip(_SPACE):
        return ""
    return ("\r\n" if head.endswith("\r") else "\n") + indentation


def _name(element: Element) -> str:
    return f"{element.prefix}:{xml.local_name(element)}" if element.prefix else xml.local_name(element)


def _attribute_name(element: Element, name: str) -> str:
    namespace, _, local = name[1:].rpartition("}")
    if not namespace:
        return name
    prefixes = (prefix for prefix, known in element.nsmap.items() if prefix and known == namespace)
    return f"{next(prefixes, 'xml')}:{local}"
