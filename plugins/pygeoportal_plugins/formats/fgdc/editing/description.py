"""The title, the abstract, the licence and the process steps."""

from collections.abc import Collection, Iterator

from pygeoportal.plugin import xml
from pygeoportal.plugin.editing import Refusal, Values, parent_of, remove, set_text, share_out
from pygeoportal.plugin.text import is_placeholder
from pygeoportal.plugin.xml import Element, find, find_all
from pygeoportal_plugins.formats.fgdc.editing.document import (
    CITATION,
    LAYOUT,
    UNKNOWN,
    FgdcSection,
    add_unknown,
    typed_text,
)
from pygeoportal_plugins.formats.licence_text import licence_in, with_licence


class Title(FgdcSection):
    path = f"{CITATION}/title"

    def rows(self) -> Iterator[tuple[Element, Values]]:
        return ((element, {"text": typed_text(element)}) for element in find_all(self.root, self.path))

    def add(self, values: Values) -> None:
        LAYOUT.put(self.root, self.path, values["text"])

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        set_text(element, values["text"])

    def remove(self, element: Element) -> None:
        raise Refusal(f"FGDC needs the {xml.local_name(element)}", "text")


class Abstract(Title):
    path = "idinfo/descript/abstract"


class Licence(FgdcSection):
    """It is a paragraph of the constraints on use."""

    def rows(self) -> Iterator[tuple[Element, Values]]:
        for element in find_all(self.root, "idinfo/accconst|useconst"):
            yield element, licence_in(typed_text(element))

    def add(self, values: Values) -> None:
        self.change(LAYOUT.ensure(self.root, "idinfo/useconst"), values, ())

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        text = typed_text(element)
        set_text(element, with_licence("" if is_placeholder(text) else text, values))

    def remove(self, element: Element) -> None:
        set_text(element, with_licence(typed_text(element), None) or UNKNOWN)


class Lineage(FgdcSection):
    """The descriptions of the process steps, as one text. Each keeps its date, its sources and its contact."""

    def rows(self) -> Iterator[tuple[Element, Values]]:
        for lineage in find_all(self.root, "dataqual/lineage"):
            yield lineage, {"text": "\n\n".join(map(typed_text, _descriptions(lineage)))}

    def add(self, values: Values) -> None:
        if find(self.root, "dataqual") is None:
            add_unknown(self.root, "dataqual/logic", "dataqual/complete")
        step = LAYOUT.ensure(self.root, "dataqual/lineage/procstep")
        LAYOUT.put(step, "procdesc", values["text"])
        add_unknown(step, "procdate")

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        descriptions = _descriptions(element)
        before = list(map(typed_text, descriptions))
        for description, old, new in zip(descriptions, before, share_out(before, values["text"]), strict=True):
            step = parent_of(description)
            is_bare = len(find_all(step, "procdesc|procdate|proctime")) == len(step)
            if not new and is_bare and len(find_all(element, "procstep")) > 1:
                remove(step)
            elif new != old:
                set_text(description, new or UNKNOWN)

    def remove(self, element: Element) -> None:
        self.change(element, {"text": ""}, ())


def _descriptions(lineage: Element) -> list[Element]:
    found = find_all(lineage, "procstep/procdesc")
    return [element for element in found if (text := xml.text_of(element)) and not is_placeholder(text)]
