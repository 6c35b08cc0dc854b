"""The record of a service, or of one of its layers, from a part of its capabilities."""

import re
from collections.abc import Iterable

from pygeoportal.plugin import (
    Attribute,
    Document,
    DocumentError,
    Draft,
    Format,
    Identifier,
    Part,
    Relation,
    Resolution,
    Service,
    xml,
)
from pygeoportal.plugin.text import distinct, quoted
from pygeoportal.plugin.xml import Element, find, find_all, first_text, texts
from pygeoportal_plugins.formats.capabilities import boxes, description, links, times
from pygeoportal_plugins.formats.capabilities.addresses import layer_identifier, public_endpoint_of
from pygeoportal_plugins.formats.capabilities.kinds import (
    ABOUT,
    WFS,
    WMS,
    Kind,
    address_in,
    kind_of,
    operation_elements,
    operations_of,
)
from pygeoportal_plugins.formats.capabilities.layers import Layer, layers_of
from pygeoportal_plugins.formats.capabilities.parts import ADDRESS, LAYER, SERVICE, TITLE, Division
from pygeoportal_plugins.formats.capabilities.scales import scale_limits

_EPSG = re.compile(r"EPSG\b.*[:/#](\d+)$", re.I)


class Capabilities(Format):
    title = "WMS, WMTS or WFS capabilities"
    syntaxes = ("xml",)

    def accepts(self, document: Document) -> bool:
        return kind_of(document.element) is not None

    def split(self, document: Document) -> Iterable[Part] | None:
        if document.root.get(SERVICE):
            return None
        return Division(document.root, _kind(document), file_name=document.name).parts()

    def read(self, document: Document, draft: Draft) -> None:
        root, kind = document.root, _kind(document)
        layers = [layer for layer in layers_of(root, kind) if layer.name]
        draft.record.language = "".join([xml.text_of(one) for one in xml.descendants(root, "ResponseLanguage")][:1])
        description.read_contacts(root, draft)
        description.read_conditions(root, draft)
        if (name := root.get(LAYER)) is None:
            _read_service(root, kind, layers, draft)
        elif layer := next((one for one in layers if one.name == name), None):
            _read_layer(root, layer, draft)
        else:
            raise DocumentError(f"it is to describe the layer {quoted(name)}, but has none of that name")


def _kind(document: Document) -> Kind:
    if not (kind := kind_of(document.element)):
        raise DocumentError("it is not the capabilities of a WMS, a WMTS or a WFS")
    return kind


def _read_service(root: Element, kind: Kind, layers: list[Layer], draft: Draft) -> None:
    record, address = draft.record, root.get(ADDRESS, "")
    record.id, record.type, record.title = root.get(SERVICE, ""), "service", root.get(TITLE, "")
    for holder in find_all(root, ABOUT) + find_all(root, "Capability/Layer"):
        description.read_texts(holder, draft)
        description.read_keywords(holder, draft)
        description.read_attribution(holder, draft)
    if record.title in ("", kind.name):
        record.title = f"{kind.name} {address}"
    record.service = Service(
        type=kind.protocol,
        versions=tuple(distinct([root.get("version", ""), *texts(root, f"{ABOUT}/ServiceTypeVersion")])),
        coupling="tight",
        operations=operations_of(root),
        operates_on=tuple(Identifier(layer_identifier(record.id, layer.name)) for layer in layers),
    )
    record.data_formats = _formats(root, kind)
    record.reference_systems = _systems(code for layer in layers for code in layer.systems)
    boxes.read_whole_place([layer.element for layer in layers], draft)
    for extension in xml.descendants(root, "ExtendedCapabilities"):
        description.read_inspire(extension, draft)
        links.read_named_links(extension, draft)
    home = address_in(find(root, "Service/OnlineResource"))
    if public_endpoint_of(home) != public_endpoint_of(address):
        draft.add_link(home, name="Provider")
    links.add_service_link(draft, kind, address)


def _read_layer(root: Element, layer: Layer, draft: Draft) -> None:
    record, element = draft.record, layer.element
    _read_relations(root, layer, draft)
    description.read_texts(element, draft)
    description.read_keywords(element, draft)
    description.read_attribution(element, draft)
    record.type, record.title = "dataset", record.title or layer.name
    record.alternative_titles = [layer.name] if layer.name != record.title else []
    record.data_formats = distinct(texts(element, "Format") + texts(element, "OutputFormats/Format"))
    record.data_formats = record.data_formats or _formats(root, layer.kind)
    record.reference_systems = _systems([*layer.systems, *texts(root, "Contents/TileMatrixSet/SupportedCRS")])
    record.resolutions = [Resolution(scale) for scale in scale_limits(element) if scale]
    for dimension in find_all(element, "Dimension"):
        if (name := times.name_of(dimension)) != "time":
            record.attributes.append(Attribute(name, unit=dimension.get("units") or first_text(dimension, "UOM")))
    times.read_periods(element, draft)
    box = boxes.read_place(element, draft, find_all(root, "Contents/TileMatrixSet/BoundingBox"))
    _read_links(root, layer, box, draft)


def _read_relations(root: Element, layer: Layer, draft: Draft) -> None:
    record, service = draft.record, root.get(SERVICE, "")
    record.id = layer_identifier(service, layer.name)
    above = [Relation("IsPartOf", layer_identifier(service, one.name), one.title) for one in layer.lineage if one.name]
    record.related = [*above[-2:-1], Relation("IsPartOf", service, root.get(TITLE, ""))]
    record.parent_id = record.related[0].target
    for identifier in find_all(layer.element, "Identifier") if layer.kind is WMS else ():
        draft.add_identifier(xml.text_of(identifier), identifier.get("authority", ""))


def _read_links(root: Element, layer: Layer, box: boxes.Bounds | None, draft: Draft) -> None:
    address = root.get(ADDRESS, "")
    links.read_named_links(layer.element, draft)
    links.read_legends(layer.element, draft)
    if address and box and layer.kind is WMS:
        links.add_thumbnail(draft, root, layer.element, address, box)
    if address and layer.kind is WFS:
        links.add_features_link(draft, address, root.get("version", ""), layer.name)
    links.add_service_link(draft, layer.kind, address, layer.name)


def _formats(root: Element, kind: Kind) -> list[str]:
    operation = operation_elements(root).get(kind.operation)
    # Versions 1.0 have an empty element for each.
    found = texts(operation, "Format") + list(map(xml.local_name, find_all(operation, "Format|ResultFormat/*")))
    for parameter in find_all(operation, "Parameter"):
        if parameter.get("name", "").lower() == "outputformat":
            found += map(xml.text_of, xml.descendants(parameter, "Value"))
    return found


def _systems(codes: Iterable[str]) -> list[Identifier]:
    return [Identifier(f"EPSG:{epsg[1]}" if (epsg := _EPSG.search(code)) else code) for code in distinct(codes)]
