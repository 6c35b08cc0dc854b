"""An ISO document that is being edited. Paths have the prefixes of ISO 19115-3, which stand for gmd in ISO 19139."""

import re
from itertools import count

from pygeoportal.plugin import xml
from pygeoportal.plugin.editing import Layout, Refusal, Section, parent_of, remove, set_text
from pygeoportal.plugin.text import quoted
from pygeoportal.plugin.xml import NAMESPACES, Element, find, find_all
from pygeoportal_plugins.formats.iso.codes import CODE_LISTS, code_list_address
from pygeoportal_plugins.formats.iso.editing.orders import OF_19139, OF_PART_3
from pygeoportal_plugins.formats.iso.generating.builder import GML_3_2
from pygeoportal_plugins.formats.iso.reading.locales import Locales
from pygeoportal_plugins.formats.iso.reading.properties import language_of
from pygeoportal_plugins.formats.iso.schema import as_uri

_MODULES = "cit gex mcc mco mdb mrc mrd mri mrl".split()
_PART_3 = re.compile(r"/19115/-3/(\w+)/")
_HREF = xml.qualified("xlink:href")


class IsoDocument(Layout):
    def __init__(self, root: Element) -> None:
        self.root = root
        self.is_part_3 = any(_PART_3.search(xml.namespace(element)) for element in (root, *root))
        super().__init__(OF_PART_3 if self.is_part_3 else OF_19139, _namespaces(root, self.is_part_3))
        language = find(root, "defaultLocale/*/language" if self.is_part_3 else "language")
        self.locales = Locales(xml.Branch(root), language_of(language))
        self._ids = {value for element in root.iter("*") for name, value in element.items() if name.endswith("id")}
        self._numbers = count(1)

    def in_infos(self, path: str) -> list[Element]:
        return find_all(self.root, f"identificationInfo/*/{path}")

    @property
    def info(self) -> Element:
        """The identification of the resource itself."""
        return self.object(self.root, "mdb:identificationInfo/mri:MD_DataIdentification")

    @property
    def citation(self) -> Element:
        return self.object(self.info, "mri:citation/cit:CI_Citation")

    def object(self, parent: Element, path: str) -> Element:
        """The first object in a property, of whichever class, or else a new one. `path` names both."""
        holder, _, kind = path.partition("/")
        found = find(parent, f"{holder.rpartition(':')[2]}/*")
        return self.add(_filled(self.ensure(parent, holder)), kind) if found is None else found

    def new_id(self, element: Element, kind: str) -> None:
        name = next(name for number in self._numbers if (name := f"{kind}-{number}") not in self._ids)
        element.set(f"{{{xml.namespace(element)}}}id", name)

    def unknown(self, holder: Element) -> None:
        """Empty a property that the schema demands."""
        set_text(holder, "")
        holder.attrib.pop(_HREF, None)
        holder.set(f"{{{self.namespaces['gco']}}}nilReason", "unknown")

    def write(self, holder: Element, text: str, url: str = "", *, is_anchor: bool = False) -> None:
        """A property's text, and the address that goes with it. Its translations stay."""
        _filled(holder).attrib.pop(_HREF, None)
        holder.text = holder.text if len(holder) else None
        for own in self.locales.own_strings(holder):
            set_text(own, text)
        inner = next((child for child in holder if xml.local_name(child) != "PT_FreeText"), None)
        is_anchor = is_anchor or bool(url)
        if inner is None or is_anchor != (xml.local_name(inner) == "Anchor"):
            if inner is not None:
                remove(inner)
            holder.insert(0, inner := self.add(holder, "gcx:Anchor" if is_anchor else "gco:CharacterString"))
        set_text(inner, text)
        if inner.get("codeListValue") is not None:
            inner.set("codeListValue", as_uri(text))
        if url and url != inner.get(_HREF):
            inner.attrib.pop(xml.qualified("xlink:title"), None)
            inner.set(_HREF, valid_address(url))
        elif not url:
            inner.attrib.pop(_HREF, None)

    def optional(self, parent: Element, name: str, text: str, url: str = "") -> None:
        """A property that is left out when it has no text."""
        if text:
            self.write(self.ensure(parent, name), text, url)
        elif (holder := find(parent, name.rpartition(":")[2])) is not None:
            remove(holder)

    def typed(self, holder: Element, kind: str, text: str) -> Element:
        """A value that is no string, such as a `gco:Decimal`."""
        inner = holder[0] if len(holder) else self.add(holder, kind)
        _filled(holder).text = None
        set_text(inner, text)
        return inner

    def code(self, holder: Element, kind: str, value: str) -> None:
        if not value:
            self.unknown(holder)
            return
        name, inner = kind.rpartition(":")[2], self.typed(holder, kind, value)
        if not inner.get("codeList"):
            inner.set("codeList", CODE_LISTS + name if self.is_part_3 else code_list_address(name, value))
        inner.set("codeListValue", value)


class IsoSection(Section):
    def __init__(self, document: IsoDocument) -> None:
        self.document = document


def remove_object(element: Element) -> None:
    """With the property that holds it, unless that has others too, against the schema."""
    remove(parent_of(element) if len(parent_of(element)) == 1 else element)


def valid_address(url: str, field: str = "") -> str:
    """Escaped as the schema demands, if it then still leads where it did."""
    if (escaped := as_uri(url)).partition(":")[0] != url.partition(":")[0] and ":" in url:
        raise Refusal(f"ISO's schema does not take {quoted(url)} for an address", field)
    return escaped


def _filled(holder: Element) -> Element:
    for name in [name for name in map(str, holder.attrib) if name.endswith("nilReason")]:
        del holder.attrib[name]
    return holder


def _namespaces(root: Element, is_part_3: bool) -> dict[str, str]:
    """The versions that the document uses, or else declares, or else that go with its root."""
    used = [*dict.fromkeys(map(xml.namespace, root.iter("*"))), *root.nsmap.values()]
    if not is_part_3:
        is_of_2006 = re.search("20060504|apiso", xml.attribute(root, "schemaLocation"))
        usual = NAMESPACES["gml"] if is_of_2006 else GML_3_2
        gml = next((one for one in used if one in (GML_3_2, NAMESPACES["gml"])), usual)
        others = {"gco": NAMESPACES["gco"], "gcx": NAMESPACES["gmx"], "srv": NAMESPACES["srv"], "gml": gml}
        return dict.fromkeys(_MODULES, NAMESPACES["gmd"]) | others
    found = {match[1]: one for one in reversed(used) if (match := _PART_3.search(one))}
    revised = () if found.get("mdb", "").endswith("/1.0") else ("cit", "mdb", "mrc", "mrl")
    usual_versions = {
        module: f"http://standards.iso.org/iso/19115/-3/{module}/{'2.0' if module in revised else '1.0'}"
        for module in (*_MODULES, "gco", "gcx")
    }
    return usual_versions | found | {"gml": GML_3_2}
