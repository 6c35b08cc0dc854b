"""The capabilities of the WMTS. Its addresses keep the search that they were asked for with."""

from collections.abc import Collection, Iterable
from urllib.parse import quote, urlencode

from lxml import etree

from pygeoportal.maps.layers.layer import Layer
from pygeoportal.maps.render.legend import legend_size
from pygeoportal.maps.render.styles import DEFAULT, Style
from pygeoportal.maps.tile_matrices import TILE_MATRIX_SETS, TILE_PIXELS, WORLD_CRS84, TileMatrixSet
from pygeoportal.model.text.markup import NAMESPACES, add, add_each, qualified, set_attributes
from pygeoportal.model.text.xml import Element
from pygeoportal.settings import ServiceSettings
from pygeoportal.web import context
from pygeoportal.web.protocols.tiles import choices
from pygeoportal.web.protocols.tiles.tile import PICTURE_TYPES
from pygeoportal.web.protocols.wms import layer_metadata

VERSION = "1.0.0"
SECTIONS = ("ServiceIdentification", "ServiceProvider", "OperationsMetadata", "Contents", "Themes")
INFO_TYPES = {"json": "application/json", "html": "text/html", "gml": "application/vnd.ogc.gml", "txt": "text/plain"}

_SCHEMA = "http://www.opengis.net/wmts/1.0 http://schemas.opengis.net/wmts/1.0/wmtsGetCapabilities_response.xsd"
# QGIS finds elements by their prefixes, so these must be the usual ones.
_PREFIXES = {None: "wmts", "ows": "ows11", "xlink": "xlink", "xsi": "xsi"}


def write(layers: Iterable[Layer], sections: Collection[str]) -> Element:
    service, url = context.catalog().settings.service, f"{context.base_url()}/wmts"
    declared = {prefix: NAMESPACES[name] for prefix, name in _PREFIXES.items()}
    root = etree.Element(qualified("wmts:Capabilities"), nsmap=declared)
    set_attributes(root, {"version": VERSION, "xsi__schemaLocation": _SCHEMA})
    if "ServiceIdentification" in sections:
        identification = add(root, "ows11:ServiceIdentification")
        _describe(identification, service.title, service.abstract, service.keywords)
        add(identification, "ows11:ServiceType", "OGC WMTS")
        add(identification, "ows11:ServiceTypeVersion", VERSION)
    if "ServiceProvider" in sections:
        _write_provider(add(root, "ows11:ServiceProvider"), service)
    if "OperationsMetadata" in sections:
        _write_operations(add(root, "ows11:OperationsMetadata"), url)
    if "Contents" in sections:
        contents = add(root, "wmts:Contents")
        for layer in layers:
            _write_layer(add(contents, "wmts:Layer"), layer, url)
        for matrices in TILE_MATRIX_SETS.values():
            _write_matrix_set(add(contents, "wmts:TileMatrixSet"), matrices)
    itself = f"{url}/{VERSION}/WMTSCapabilities.xml{choices.kept(choices.SEARCH)}"
    add(root, "wmts:ServiceMetadataURL", xlink__href=itself)
    return root


def _describe(element: Element, title: str, abstract: str = "", keywords: Collection[str] = ()) -> None:
    add(element, "ows11:Title", title)
    add_each(element, "ows11:Abstract", [abstract])
    if keywords:
        add_each(add(element, "ows11:Keywords"), "ows11:Keyword", keywords)


def _write_provider(element: Element, service: ServiceSettings) -> None:
    contact = service.contact
    add(element, "ows11:ProviderName", service.provider or service.title)
    add(element, "ows11:ProviderSite", xlink__href=service.website or f"{context.base_url()}/")
    party = add(element, "ows11:ServiceContact")
    add_each(party, "ows11:IndividualName", [contact.name])
    add_each(party, "ows11:PositionName", [contact.position])
    add_each(details := add(party, "ows11:ContactInfo"), "ows11:Phone/ows11:Voice", [contact.phone])
    address = add(details, "ows11:Address")
    parts = {
        "DeliveryPoint": contact.address,
        "City": contact.city,
        "AdministrativeArea": contact.region,
        "PostalCode": contact.postcode,
        "Country": contact.country,
        "ElectronicMailAddress": service.email,
    }
    for name, text in parts.items():
        add_each(address, f"ows11:{name}", [text])


def _write_operations(element: Element, url: str) -> None:
    search = choices.kept(choices.SEARCH)
    for name in ("GetCapabilities", "GetTile", "GetFeatureInfo"):
        operation = add(element, "ows11:Operation", name=name)
        get = add(operation, "ows11:DCP/ows11:HTTP/ows11:Get", xlink__href=f"{url}{search}&" if search else f"{url}?")
        add(add(get, "ows11:Constraint", name="GetEncoding"), "ows11:AllowedValues/ows11:Value", "KVP")


def _write_layer(element: Element, layer: Layer, url: str) -> None:
    _describe(element, layer.title, layer.abstract, layer.provenance.keywords)
    west, south, east, north = WORLD_CRS84.bounds(layer.extent)
    add(box := add(element, "ows11:WGS84BoundingBox"), "ows11:LowerCorner", f"{west} {south}")
    add(box, "ows11:UpperCorner", f"{east} {north}")
    add(element, "ows11:Identifier", layer.name)
    add(element, "ows11:Metadata", xlink__href=layer_metadata.address(layer))
    for style in layer.styles.values():
        _write_style(add(element, "wmts:Style", isDefault=str(style.name == DEFAULT).lower()), style, layer)
    info_types = INFO_TYPES if layer.queryable else {}
    add_each(element, "wmts:Format", PICTURE_TYPES.values())
    add_each(element, "wmts:InfoFormat", info_types.values())
    add_each(element, "wmts:TileMatrixSetLink/wmts:TileMatrixSet", TILE_MATRIX_SETS)
    path = f"{url}/{VERSION}/{quote(layer.name)}/{{Style}}/{{TileMatrixSet}}/{{TileMatrix}}/{{TileRow}}/{{TileCol}}"
    search = choices.kept(choices.SEARCH if layer.follows_search else choices.FILTERS)
    for kind, start, types in (("tile", path, PICTURE_TYPES), ("FeatureInfo", f"{path}/{{J}}/{{I}}", info_types)):
        for ending, media_type in types.items():
            add(element, "wmts:ResourceURL", format=media_type, resourceType=kind, template=f"{start}.{ending}{search}")


def _write_style(element: Element, style: Style, layer: Layer) -> None:
    _describe(element, style.title)
    add(element, "ows11:Identifier", style.name)
    asked = {"service": "WMS", "request": "GetLegendGraphic", "layer": layer.name, "style": style.name}
    legend, (width, height) = f"{context.base_url()}/wms?{urlencode(asked)}", legend_size(style, layer.title)
    add(element, "wmts:LegendURL", format="image/png", xlink__href=legend, width=width, height=height)


def _write_matrix_set(element: Element, matrices: TileMatrixSet) -> None:
    authority, version, code = matrices.crs
    _describe(element, matrices.title)
    add(element, "ows11:Identifier", matrices.name)
    add(element, "ows11:SupportedCRS", f"urn:ogc:def:crs:{authority}:{'' if version == '0' else version}:{code}")
    if matrices.scale_set:
        add(element, "wmts:WellKnownScaleSet", f"urn:ogc:def:wkss:OGC:1.0:{matrices.scale_set}")
    for level in range(matrices.levels):
        add(matrix := add(element, "wmts:TileMatrix"), "ows11:Identifier", level)
        add(matrix, "wmts:ScaleDenominator", matrices.scale_denominator(level))
        add(matrix, "wmts:TopLeftCorner", f"{matrices.extent.west} {matrices.extent.north}")
        add(matrix, "wmts:TileWidth", TILE_PIXELS)
        add(matrix, "wmts:TileHeight", TILE_PIXELS)
        add(matrix, "wmts:MatrixWidth", matrices.columns(level))
        add(matrix, "wmts:MatrixHeight", matrices.rows(level))
