"""The three kinds of service, and where their versions keep the same things."""

from dataclasses import dataclass

from pygeoportal.plugin import Operation, xml
from pygeoportal.plugin.text import distinct
from pygeoportal.plugin.xml import Element, find, find_all, first_text, local_name

ABOUT = "Service|ServiceIdentification"
LAYERS = "Capability|Contents|FeatureTypeList/Layer|FeatureType"
# WMS 1.0 calls them so.
_OLD_OPERATIONS = {"Map": "GetMap", "Capabilities": "GetCapabilities", "FeatureInfo": "GetFeatureInfo"}


@dataclass(frozen=True)
class Kind:
    name: str
    # The operation that gives a layer's data.
    operation: str
    # The elements that list the layers, that are one, and that name one.
    list_tag: str
    layer_tag: str
    name_tag: str

    @property
    def protocol(self) -> str:
        return f"OGC:{self.name}"


WMS = Kind("WMS", "GetMap", "Capability", "Layer", "Name")
WMTS = Kind("WMTS", "GetTile", "Contents", "Layer", "Identifier")
WFS = Kind("WFS", "GetFeature", "FeatureTypeList", "FeatureType", "Name")


def kind_of(root: Element | None) -> Kind | None:
    if root is None:
        return None
    name = local_name(root)
    if name == "Capabilities" and "/wmts" in xml.namespace(root):
        return WMTS
    return {"WMS_Capabilities": WMS, "WMT_MS_Capabilities": WMS, "WFS_Capabilities": WFS}.get(name)


def title_of(root: Element) -> str:
    """Where the service has none, or only the name of its kind, its top layer often has one."""
    own = first_text(root, f"{ABOUT}/Title")
    tops = find_all(root, "Capability/Layer")
    return (first_text(tops[0], "Title") if own in ("", "WMS") and len(tops) == 1 else "") or own


def address_in(element: Element | None) -> str:
    """In an attribute, in an `OnlineResource`, or as text."""
    if (inner := find(element, "OnlineResource|URL")) is not None:
        element = inner
    stated = xml.attribute(element, "href") or xml.attribute(element, "onlineResource")
    return stated or ("" if element is None or len(element) else xml.text_of(element))


def operation_elements(root: Element) -> dict[str, Element]:
    found = find_all(root, "Capability/Request/*") + find_all(root, "OperationsMetadata/Operation")
    return {one.get("name") or _OLD_OPERATIONS.get(local_name(one), local_name(one)): one for one in found}


def operations_of(root: Element) -> tuple[Operation, ...]:
    return tuple(
        Operation(name, tuple(distinct(map(address_in, xml.descendants(element, "Get", "Post")))))
        for name, element in operation_elements(root).items()
    )


def stated_address(root: Element, kind: Kind) -> str:
    """Where the document tells clients to go: an endpoint, or the capabilities of a RESTful WMTS."""
    operations = operation_elements(root)
    # Tiles may come from a host that answers nothing else.
    names = ("GetCapabilities", kind.operation) if kind is WMTS else (kind.operation, "GetCapabilities")
    ways = [way for name in names for way in find_all(operations.get(name), "DCPType|DCP/HTTP/Get")]
    by_parameters = [way for way in ways if "rest" not in xml.text_of(way).lower() or "KVP" in xml.text_of(way)]
    documents = [way for way in ways if address_in(way).lower().endswith(".xml")]
    found = [*by_parameters, *find_all(root, "ServiceMetadataURL"), *documents]
    return next(filter(None, map(address_in, found)), "")
