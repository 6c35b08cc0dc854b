"""What was done to a document, in words for its owner."""

from pygeoportal.plugin import Concern
from pygeoportal.plugin.text import quoted
from pygeoportal.plugin.xml import Element, local_name, text_of


class Changes:
    def __init__(self) -> None:
        self._mended: dict[str, None] = {}
        self._lost: dict[str, None] = {}

    def mended(self, element: Element, how: str) -> None:
        self._mended[f"in ISO output, {_place(element)} {how}"] = None

    def lost(self, element: Element, what: str, why: str) -> None:
        self._lost[f"ISO output leaves out {what} in {_place(element)}: {why}; iso=original keeps it"] = None

    def remove(self, element: Element, why: str) -> None:
        if (parent := element.getparent()) is None:
            return
        if value := text_of(element) or " ".join(filter(None, (part.get("codeListValue") for part in element.iter()))):
            self.lost(parent, f"{local_name(element)} {quoted(value, 60)}", why)
        else:
            self.mended(element, f"is left out: it is empty, and {why}")
        parent.remove(element)

    def warnings(self) -> list[tuple[Concern, str]]:
        lost = [(Concern.LOST_IN_OUTPUT, message) for message in self._lost]
        return lost + [(Concern.MENDED_OUTPUT, message) for message in self._mended]


def _place(element: Element) -> str:
    parent = element.getparent()
    return local_name(element) if parent is None else f"{local_name(parent)}/{local_name(element)}"
