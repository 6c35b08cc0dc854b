"""Dividing capabilities into small ones: of the service, and of each layer."""

from collections.abc import Iterable, Iterator
from copy import deepcopy
from typing import Any

from lxml import etree

from pygeoportal.plugin import Part, limits, xml
from pygeoportal.plugin.text import quoted, xml_safe
from pygeoportal.plugin.xml import Element, find, find_all, first_text, local_name
from pygeoportal_plugins.formats.capabilities import addresses
from pygeoportal_plugins.formats.capabilities.kinds import (
    ABOUT,
    WMS,
    WMTS,
    Kind,
    operation_elements,
    stated_address,
    title_of,
)
from pygeoportal_plugins.formats.capabilities.layers import SYSTEMS, Layer, layers_of

_OURS = "urn:pygeoportal:capabilities"
# On the root of a part: the service's identifier, address and title, and the layer's name if it describes one.
SERVICE, ADDRESS, TITLE, LAYER = (f"{{{_OURS}}}{name}" for name in ("service", "address", "title", "layer"))
_SERVICE_LABEL = "for the service"
_NOT_OF_A_LAYER = ("Abstract", "Keywords", "KeywordList", "Profile")
_LEFT_OUT = ("Filter_Capabilities", "Themes", "Capability", "Contents", "FeatureTypeList")


class Division:
    """`harvested` is the address that answered with the document, whose links are then mended in place."""

    def __init__(self, root: Element, kind: Kind, *, harvested: str = "", file_name: str = "") -> None:
        self._root, self._kind, self._title = root, kind, title_of(root)
        self.warnings: list[str] = []
        self._identifier, self._address = self._locate(harvested) if harvested else self._locate_file(file_name)
        self._shared = self._shared_sections()
        self._matrix_sets = {first_text(one, "Identifier"): one for one in find_all(root, "Contents/TileMatrixSet")}
        self.tree = list(layers_of(root, kind))
        self.layers = self._named_layers()

    def parts(self) -> Iterator[Part]:
        yield self.service_part()
        yield from map(self.layer_part, self.layers)

    def service_part(self) -> Part:
        """All that it says of itself, and of each layer only the name and the place."""
        root = self._new_root()
        _copy(root, (section for section in self._root if local_name(section) not in _LEFT_OUT))
        holder = self._add(root, self._kind.list_tag)
        if self._kind is WMS:
            _copy(holder, (one for one in find_all(self._root, "Capability/*") if local_name(one) != "Layer"))
            holder = self._add(holder, "Layer")
            for top in self.tree[:1]:
                _copy(holder, find_all(top.element, "Title" if top.name else "Title|Abstract|KeywordList|Attribution"))
                self._add_systems(holder, top)
        for layer in self.layers:
            brief = self._add_layer(holder, layer)
            _copy(brief, find_all(layer.element, f"{self._kind.name_tag}|Title"))
            # The boxes of WFS 1.0 are in this system.
            _copy(brief, [] if self._kind is WMS else find_all(layer.element, "SRS|DefaultSRS|DefaultCRS"))
            _copy(brief, layer.boxes)
        return Part(_SERVICE_LABEL, xml.serialised(root), tuple(self.warnings))

    def layer_part(self, layer: Layer) -> Part:
        """The layer with all that it inherits, inside the names and titles of those above it."""
        root = self._new_root()
        root.set(LAYER, layer.name)
        _copy(root, self._shared)
        holder = find(root, self._kind.list_tag)
        parent = holder = self._add(root, self._kind.list_tag) if holder is None else holder
        for above in layer.lineage[:-1]:
            parent = self._add(parent, "Layer")
            _copy(parent, find_all(above.element, "Name|Title"))
        own = self._add_layer(parent, layer)
        own.attrib.update(layer.flags)
        _copy(own, (one for one in layer.element if local_name(one) not in ("Layer", *SYSTEMS)))
        self._add_systems(own, layer)
        _copy(own, layer.inherited())
        if self._kind is WMTS:
            self._add_matrix_sets(holder, own)
        return Part(layer.name, xml.serialised(root))

    def _locate(self, harvested: str) -> tuple[str, str]:
        """Two services may state one address, so the identifier always comes from that which was harvested."""
        stated, stand_in = stated_address(self._root, self._kind), ""
        if addresses.is_wrong(stated, harvested):
            stand_in = addresses.public_endpoint_of(harvested)
            fault = f"the address {quoted(addresses.public_endpoint_of(stated), 200)}" if stated else "no address"
            self.warnings.append(f"the service states {fault}; the links use the one that was harvested instead")
        if addresses.public_endpoint_of(harvested) != addresses.endpoint_of(harvested):
            self.warnings.append("the key or password in the site's address is left out of the records' links")
        addresses.mend_addresses(self._root, stated, harvested, stand_in)
        address = stand_in or addresses.endpoint_of(stated_address(self._root, self._kind))
        return addresses.service_identifier(self._kind, harvested), address

    def _locate_file(self, file_name: str) -> tuple[str, str]:
        stated = stated_address(self._root, self._kind)
        address = addresses.endpoint_of(stated) if addresses.parts_of(stated).netloc else ""
        if not addresses.is_local(stated):
            return addresses.service_identifier(self._kind, stated), address
        fault = f"the local address {quoted(stated, 200)}" if address else "no address"
        self.warnings.append(
            f"the service states {fault}, so it is known by its title and its file's name; harvest it to get links"
        )
        return addresses.service_identifier(self._kind, stated, self._title, file_name), address

    def _named_layers(self) -> list[Layer]:
        found: dict[str, Layer] = {}
        repeated = [one.name for one in self.tree if one.name and found.setdefault(one.name, one) is not one]
        if repeated:
            self.warnings.append(
                f"where layers share a name, the first has the record: {quoted(', '.join(repeated), 200)}"
            )
        if nameless := [one.title for one in self.tree if not one.name and find(one.element, "Layer") is None]:
            self.warnings.append(f"layers with no name have no record: {quoted(', '.join(nameless), 200)}")
        if any(len(one.own_systems) > limits.LAYER_VALUES for one in self.tree):
            self.warnings.append(
                f"of a list of more than {limits.LAYER_VALUES} reference systems, only the usual ones are kept"
            )
        return list(found.values())

    def _shared_sections(self) -> list[Element]:
        """What holds for each layer: the provider, the conditions, and how to ask for data."""
        root = self._new_root()
        for about in find_all(self._root, ABOUT):
            _copy(etree.SubElement(root, about.tag), (one for one in about if local_name(one) not in _NOT_OF_A_LAYER))
        _copy(root, find_all(self._root, "ServiceProvider"))
        operation = operation_elements(self._root).get(self._kind.operation)
        languages = list(xml.descendants(self._root, "ResponseLanguage"))[:1]
        if operation is not None:
            holder = root
            for step in [*reversed(list(operation.iterancestors())), operation][1:]:
                holder = etree.SubElement(holder, step.tag, dict(step.items()))
            # Its other parameters may list every layer.
            _copy(holder, (one for one in operation if one.get("name", "").lower() in ("", "outputformat")))
        _copy(root, languages)
        return list(root)

    def _new_root(self) -> Element:
        """Without the `updateSequence` and the namespaces of other layers, which would change every part."""
        used: dict[Any, str] = {prefix: uri for prefix, uri in self._root.nsmap.items() if prefix in ("ows", "xlink")}
        used |= {None: space} if (space := xml.namespace(self._root)) else {}
        marks = {SERVICE: self._identifier, ADDRESS: xml_safe(self._address), TITLE: self._title}
        version = {"version": self._root.get("version", "")}
        return etree.Element(self._root.tag, version | marks, nsmap=used | {"part": _OURS})

    def _add(self, parent: Element, name: str) -> Element:
        return etree.SubElement(parent, etree.QName(xml.namespace(self._root) or None, name))

    def _add_layer(self, parent: Element, layer: Layer) -> Element:
        prefix = layer.name.partition(":")[0]
        uri = layer.element.nsmap.get(prefix) if ":" in layer.name else None
        return etree.SubElement(parent, layer.element.tag, nsmap={prefix: uri} if uri else None)

    def _add_systems(self, parent: Element, layer: Layer) -> None:
        if self._kind is not WMS:
            kept = set(layer.systems)
            stated = find_all(layer.element, "|".join(SYSTEMS))
            _copy(parent, (one for one in stated if xml.text_of(one) in kept or local_name(one).startswith("Default")))
            return
        tag = "CRS" if local_name(self._root) == "WMS_Capabilities" else "SRS"
        for code in layer.systems:
            self._add(parent, tag).text = code

    def _add_matrix_sets(self, contents: Element, layer: Element) -> None:
        """Without their levels, which are most of such a document."""
        etree.strip_elements(layer, "{*}TileMatrixSetLimits")
        for name in xml.texts(layer, "TileMatrixSetLink/TileMatrixSet"):
            if (whole := self._matrix_sets.get(name)) is not None:
                _copy(self._add(contents, "TileMatrixSet"), find_all(whole, "Identifier|BoundingBox|SupportedCRS"))


def _copy(parent: Element, elements: Iterable[Element]) -> None:
    for element in elements:
        parent.append(copy := deepcopy(element))
        copy.tail = None
