"""Writing XML."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from lxml import etree

from pygeoportal.model.text.strings import xml_safe
from pygeoportal.model.text.xml import Element

NAMESPACES = {
    "atom": "http://www.w3.org/2005/Atom",
    "csw": "http://www.opengis.net/cat/csw/2.0.2",
    "csw30": "http://www.opengis.net/cat/csw/3.0",
    "datacite": "http://datacite.org/schema/kernel-4",
    "dc": "http://purl.org/dc/elements/1.1/",
    "dct": "http://purl.org/dc/terms/",
    "fes20": "http://www.opengis.net/fes/2.0",
    "gco": "http://www.isotc211.org/2005/gco",
    "geo": "http://a9.com/-/opensearch/extensions/geo/1.0/",
    "georss": "http://www.georss.org/georss",
    "geonet": "http://www.fao.org/geonetwork",
    "gmd": "http://www.isotc211.org/2005/gmd",
    "gmx": "http://www.isotc211.org/2005/gmx",
    "srv": "http://www.isotc211.org/2005/srv",
    "gml": "http://www.opengis.net/gml",
    "inspire_common": "http://inspire.ec.europa.eu/schemas/common/1.0",
    "inspire_ds": "http://inspire.ec.europa.eu/schemas/inspire_ds/1.0",
    "kml": "http://www.opengis.net/kml/2.2",
    "map": "urn:pygeoportal:map",
    "oai": "http://www.openarchives.org/OAI/2.0/",
    "oai_dc": "http://www.openarchives.org/OAI/2.0/oai_dc/",
    "ogc": "http://www.opengis.net/ogc",
    "os": "http://a9.com/-/spec/opensearch/1.1/",
    "ows": "http://www.opengis.net/ows",
    "ows11": "http://www.opengis.net/ows/1.1",
    "ows20": "http://www.opengis.net/ows/2.0",
    "sitemap": "http://www.sitemaps.org/schemas/sitemap/0.9",
    "time": "http://a9.com/-/opensearch/extensions/time/1.0/",
    "wfs": "http://www.opengis.net/wfs",
    "wms": "http://www.opengis.net/wms",
    "wmts": "http://www.opengis.net/wmts/1.0",
    "xlink": "http://www.w3.org/1999/xlink",
    "xsi": "http://www.w3.org/2001/XMLSchema-instance",
}


@lru_cache(maxsize=4096)
def qualified(name: str) -> str:
    """`dc:title` as lxml writes it."""
    prefix, colon, local = name.partition(":")
    return f"{{{NAMESPACES[prefix]}}}{local}" if colon else name


def new_root(name: str, *prefixes: str, **attributes: object) -> Element:
    """A new document's root, declaring these prefixes. `=wms` declares that namespace as the default."""
    declared = {None if prefix[0] == "=" else prefix: NAMESPACES[prefix.lstrip("=")] for prefix in prefixes}
    element = etree.Element(qualified(name), nsmap=declared)
    set_attributes(element, attributes)
    return element


def add(parent: Element, name: str, text: object = None, /, **attributes: object) -> Element:
    """A new child. A name with slashes makes a chain, of which the last is filled and returned."""
    for step in name.split("/"):
        parent = etree.SubElement(parent, qualified(step))
    if text is not None:
        try:
            parent.text = str(text)
        except ValueError:
            parent.text = xml_safe(str(text))
    if attributes:
        set_attributes(parent, attributes)
    return parent


def add_each(parent: Element, name: str, values: Iterable[object]) -> None:
    for value in values:
        if value:
            add(parent, name, value)


def set_attributes(element: Element, attributes: Mapping[str, object]) -> None:
    """Set those that are not None. `xlink__href` is written for `xlink:href`."""
    for name, value in attributes.items():
        if value is not None:
            element.set(qualified(name.replace("__", ":")), xml_safe(str(value)))


def serialised(element: Element) -> bytes:
    """An element as a document of its own."""
    return etree.tostring(element, encoding="UTF-8", xml_declaration=True, with_tail=False)


def element_name(text: str) -> str:
    return re.sub(r"^(?=[0-9.-])|[^A-Za-z0-9_.À-ÖØ-öø-˿Ͱ-ͽͿ-῿、-퟿-]", "_", text) or "_"
