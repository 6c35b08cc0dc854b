"""Addresses, and the attributes of entities."""

from collections.abc import Collection, Iterator

from pygeoportal.plugin import xml
from pygeoportal.plugin.editing import Values, parent_of, remove, set_text
from pygeoportal.plugin.text import is_placeholder
from pygeoportal.plugin.xml import Element, find, find_all, first_text
from pygeoportal_plugins.formats.fgdc.editing.document import CITATION, LAYOUT, UNKNOWN, FgdcSection, add_unknown
from pygeoportal_plugins.formats.free_text import addresses_in

_ADDRESSES = (
    f"{CITATION}/onlink",
    "distinfo/stdorder/digform/digtopt/onlinopt/computer/networka/networkr",
    "idinfo/browse/browsen",
)


class Links(FgdcSection):
    fields = ("url",)

    def rows(self) -> Iterator[tuple[Element, Values]]:
        for element in (found for path in _ADDRESSES for found in find_all(self.root, path)):
            text = xml.text_of(element)
            if " " not in text and len(addresses_in(text)) == 1:
                yield element, {"url": text}

    def add(self, values: Values) -> None:
        LAYOUT.add(LAYOUT.ensure(self.root, CITATION), "onlink", values["url"])

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        set_text(element, values["url"])

    def remove(self, element: Element) -> None:
        name = xml.local_name(element)
        if name == "networkr" and len(find_all(parent_of(element), name)) == 1:
            # What is said of the format and the fees stays, and cannot stand without it.
            set_text(element, UNKNOWN)
        else:
            remove(parent_of(element) if name == "browsen" else element)


class Attributes(FgdcSection):
    def rows(self) -> Iterator[tuple[Element, Values]]:
        for column in find_all(self.root, "eainfo/detailed/attr"):
            definition = first_text(column, "attrdef")
            values = {"name": first_text(column, "attrlabl"), "unit": first_text(column, "attrdomv/rdom/attrunit")}
            yield column, values | {"definition": "" if is_placeholder(definition) else definition}

    def add(self, values: Values) -> None:
        """To the last entity."""
        if find(self.root, "eainfo/detailed") is None:
            add_unknown(self.root, *(f"eainfo/detailed/enttyp/enttyp{part}" for part in ("l", "d", "ds")))
        column = LAYOUT.add(find_all(self.root, "eainfo/detailed")[-1], "attr")
        self.change(column, values, values)
        add_unknown(column, "attrdefs", *(() if values["unit"] else ("attrdomv/udom",)))

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        if "name" in changed:
            LAYOUT.put(element, "attrlabl", values["name"])
        if "definition" in changed:
            LAYOUT.put(element, "attrdef", values["definition"] or UNKNOWN)
        if "unit" in changed:
            # Only a range of values has a unit.
            if values["unit"] and find(element, "attrdomv/rdom") is None:
                add_unknown(LAYOUT.add(element, "attrdomv/rdom"), "rdommin", "rdommax")
            for domain in find_all(element, "attrdomv/rdom"):
                LAYOUT.put(domain, "attrunit", values["unit"])

    def remove(self, element: Element) -> None:
        remove(element)
