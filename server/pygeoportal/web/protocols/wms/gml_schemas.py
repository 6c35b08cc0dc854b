"""The XML schemas of features as GML. They need no other schema than GML's own."""

from collections.abc import Iterable
from urllib.parse import urlencode

from lxml import etree
from lxml.builder import ElementMaker

from pygeoportal.maps.layers.layer import Layer, PublicFootprints
from pygeoportal.model.text.markup import NAMESPACES, element_name
from pygeoportal.model.text.xml import Element
from pygeoportal.web import context

_XSD = "http://www.w3.org/2001/XMLSchema"
_GML_SCHEMA = "http://schemas.opengis.net/gml/2.1.2/feature.xsd"
_xs = ElementMaker(namespace=_XSD, nsmap={"xs": _XSD, **{name: NAMESPACES[name] for name in ("gml", "map", "wfs")}})


def locations(layers: Iterable[str]) -> str:
    """The `xsi:schemaLocation` of a collection of features from these layers."""
    names = list(layers)
    return f"{NAMESPACES['wfs']} {_address('collection', names)} {NAMESPACES['map']} {_address('features', names)}"


def property_names(attributes: Iterable[str]) -> list[str]:
    """A name for each. Two may come out alike in XML, and a column of the data may have the name of the shape."""
    names = {"geometry": None}
    for name in map(element_name, attributes):
        while name in names:
            name += "_"
        names[name] = None
    return list(names)[1:]


def collection_schema(layers: list[str]) -> Element:
    features = _xs("import", namespace=NAMESPACES["map"], schemaLocation=_address("features", layers))
    return _schema("wfs", features, *_declared("wfs", "FeatureCollection", "FeatureCollection"))


def feature_schema(layers: list[Layer]) -> Element:
    properties: dict[str, list[str]] = {}
    for layer in layers:
        link = ["url"] if isinstance(layer, PublicFootprints) else []
        properties.setdefault(element_name(layer.name), []).extend(property_names(layer.attributes() + link))
    return _schema("map", *(part for name, own in properties.items() for part in _feature(name, own)))


def _feature(name: str, properties: list[str]) -> tuple[Element, Element]:
    texts = (_xs.element(name=one, type="xs:string") for one in dict.fromkeys(properties))
    # The tables of one layer may each have some of the columns, in an order of their own.
    content = _xs.sequence(
        _xs.element(name="geometry", type="gml:GeometryPropertyType"),
        _xs.choice(*texts, minOccurs="0", maxOccurs="unbounded"),
    )
    return _declared("map", name, "Feature", content)


def _declared(prefix: str, name: str, kind: str, *content: Element) -> tuple[Element, Element]:
    """An element and its type, which extend GML's `Feature` or `FeatureCollection`."""
    element = _xs.element(name=name, type=f"{prefix}:{name}Type", substitutionGroup=f"gml:_{kind}")
    extension = _xs.extension(*content, base=f"gml:Abstract{kind}Type")
    return element, _xs.complexType(_xs.complexContent(extension), name=f"{name}Type")


def _schema(prefix: str, *content: Element) -> Element:
    gml = _xs("import", namespace=NAMESPACES["gml"], schemaLocation=_GML_SCHEMA)
    root = _xs.schema(gml, *content, targetNamespace=NAMESPACES[prefix], elementFormDefault="qualified")
    etree.indent(root)
    return root


def _address(schema: str, layers: list[str]) -> str:
    return f"{context.base_url()}/wms/{schema}.xsd?{urlencode({'layers': ','.join(layers)})}"
