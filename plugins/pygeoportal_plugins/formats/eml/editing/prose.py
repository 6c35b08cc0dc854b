"""Editing EML's running text, so that only the paragraphs that were changed are touched."""

import re
from collections.abc import Iterator
from textwrap import dedent

from pygeoportal.plugin import xml
from pygeoportal.plugin.editing import as_typed, likest, paragraphs_of, parent_of, remove, set_text, share_out
from pygeoportal.plugin.xml import Element, find_all
from pygeoportal_plugins.formats.eml.editing.document import EmlDocument
from pygeoportal_plugins.formats.eml.texts import prose

_BLOCKS = "para|section|markdown"


class Prose:
    """The text of some elements of EML's TextType, as one."""

    def __init__(self, document: EmlDocument, elements: list[Element]) -> None:
        self._document, self._elements = document, elements
        self._blocks = [block for element in elements for block in _blocks(element) if self._text(block)]

    @property
    def text(self) -> str:
        return "\n\n".join(map(self._text, self._blocks))

    def write(self, text: str) -> None:
        if not self._blocks:
            paragraphs = find_all(self._elements[0], "para")
            self._write(paragraphs[0] if paragraphs else self._document.add(self._elements[0], "para"), "", text)
            return
        before = list(map(self._text, self._blocks))
        for block, old, new in zip(self._blocks, before, share_out(before, text), strict=True):
            if new != old:
                self._write(block, old, new)

    def _text(self, block: Element) -> str:
        if xml.local_name(block) == "markdown":
            return "\n\n".join(paragraphs_of(dedent(block.text or "").strip()))
        return as_typed(prose([block], self._document.language))

    def _write(self, block: Element, old: str, new: str) -> None:
        kind, parts = xml.local_name(block), paragraphs_of(new)
        if not new:
            self._clear(block)
        elif kind == "markdown":
            set_text(block, new)
        elif kind in ("para", "title") and len(parts) > 1 and len(paragraphs_of(old)) < 2:
            own = likest(old, parts) if kind == "para" else 0
            for part in parts[:own]:
                block.addprevious(self._document.add(parent_of(block), "para", part))
            for part in parts[:own:-1]:
                block.addnext(self._document.add(parent_of(block), "para", part))
            self._write(block, old, parts[own])
        elif new != old and not self._mend(block, old, new):
            self._document.write(block, new)

    def _clear(self, block: Element) -> None:
        """A section must keep one paragraph."""
        parent = parent_of(block)
        if block in self._elements or (xml.local_name(block) != "title" and len(find_all(parent, _BLOCKS)) == 1):
            set_text(block, "")
        else:
            remove(block)

    def _mend(self, block: Element, old: str, new: str) -> bool:
        """Whether the change could be made within one run of text, so that emphasis, lists and links stay."""
        start = _shared_start(old, new)
        end = _shared_start(old[start:][::-1], new[start:][::-1])
        # A neighbouring character on one side or the other places an insertion.
        for left, right in ((min(start, 1), 0), (0, min(end, 1))) if len(block) else ():
            before, after = (text[start - left : len(text) - end + right] for text in (old, new))
            pattern = re.compile(r"\s+".join(map(re.escape, re.split(r"\s+", before))))
            for element, side in _runs(block) if before else ():
                run = getattr(element, side) or ""
                for match in pattern.finditer(run):
                    setattr(element, side, run[: match.start()] + after + run[match.end() :])
                    if self._text(block) == new:
                        return True
                    setattr(element, side, run)
        return False


def _blocks(element: Element) -> Iterator[Element]:
    """Text that lies outside any paragraph makes the whole element one block."""
    names = f"{_BLOCKS}|title"
    if xml.text_of(element, skip=names.split("|")):
        yield element
        return
    for child in find_all(element, names):
        yield from _blocks(child) if xml.local_name(child) == "section" else [child]


def _runs(block: Element) -> Iterator[tuple[Element, str]]:
    yield block, "text"
    for element in block.iterdescendants("*"):
        yield from ((element, "text"), (element, "tail"))


def _shared_start(one: str, other: str) -> int:
    shorter = min(len(one), len(other))
    return next((at for at in range(shorter) if one[at] != other[at]), shorter)
