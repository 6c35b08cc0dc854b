"""A record's links, conditions of use and relations in DCAT-AP."""

from pygeoportal.plugin import Link, Publication, Record
from pygeoportal.plugin.text import distinct
from pygeoportal_plugins.formats import output_values as values
from pygeoportal_plugins.formats.access_levels import access_level, is_access_condition
from pygeoportal_plugins.formats.dcat.writing_rdf import Literal, Node, reference
from pygeoportal_plugins.formats.link_output import media_type_of
from pygeoportal_plugins.formats.output_values import address

AUTHORITY = "http://publications.europa.eu/resource/authority/"
_MEDIA_TYPES = "http://www.iana.org/assignments/media-types/"
_ACCESS = {"restricted public": "RESTRICTED", "non-public": "NON_PUBLIC"}
_FILE_CODES = "CSV GEOJSON GEOTIFF GML GPKG HTML JSON KML KMZ NETCDF PDF SHP TIFF XLSX XML ZIP".split()
_FILE_TYPES = {
    **{code: code for code in _FILE_CODES},
    "SHAPEFILE": "SHP",
    "ESRI SHAPEFILE": "SHP",
    "GEOPACKAGE": "GPKG",
    **{f"OGC:{name}": f"{name}_SRVC" for name in ("WMS", "WFS", "WCS", "WMTS")},
}
_STANDARDS = {
    f"OGC:{name}": f"http://www.opengis.net/def/serviceType/ogc/{name.lower()}"
    for name in ("WMS", "WFS", "WCS", "WMTS")
}
# The objects of dct:source, dct:hasVersion and dcat:inSeries must be described in full, and harvesters would take them
# for records.
_RELATIONS = {
    "IsPartOf": "dct:isPartOf",
    "HasPart": "dct:hasPart",
    "IsDerivedFrom": "prov:wasDerivedFrom",
    "IsVersionOf": "dct:isVersionOf",
    "HasVersion": "pav:hasVersion",
    "Requires": "dct:requires",
    "IsRequiredBy": "dct:isRequiredBy",
    **dict.fromkeys(["Obsoletes", "IsNewVersionOf"], "dct:replaces"),
    **dict.fromkeys(["IsObsoletedBy", "IsPreviousVersionOf"], "dct:isReplacedBy"),
    **dict.fromkeys(["References", "Cites"], "dct:references"),
    **dict.fromkeys(["IsReferencedBy", "IsCitedBy"], "dct:isReferencedBy"),
}
_PAGES = {"page": "dcat:landingPage", "documentation": "foaf:page", "thumbnail": "foaf:depiction"}


def add_links(resource: Node, publication: Publication) -> None:
    record, links = publication.record, values.safe_links(publication)
    for link in links:
        if link.role in _PAGES:
            page = Node("foaf:Document", link.url).add("dct:title", link.name).add("dct:description", link.description)
            resource.add(_PAGES[link.role], page)
    offered = [link for link in links if link.role not in _PAGES]
    if resource.kind == "dcat:DataService":
        _add_endpoints(resource, record, offered)
    else:
        resource.add("dcat:distribution", *(_distribution(link, record) for link in offered))
    resource.add("dct:format", *map(_file_type, record.data_formats))


def add_rights(resource: Node, publication: Publication) -> None:
    record = publication.record
    resource.add("dct:license", _licence(record))
    for text in record.rights:
        if not is_access_condition(text):
            statement = Node("dct:RightsStatement", address(record.anchors.get(text, "")))
            resource.add("dct:rights", statement.add("rdfs:label", text))
    # That a record may be read here does not show that its data are open.
    if code := _ACCESS.get(access_level(publication)):
        resource.add("dct:accessRights", Node("dct:RightsStatement", f"{AUTHORITY}access-right/{code}"))


def add_relations(resource: Node, record: Record) -> None:
    # Of several wholes, readers take the first for the parent.
    for relation in sorted(values.relations(record), key=lambda one: one.target != record.parent_id):
        url = address(relation.target)
        other = Node("rdfs:Resource", url).add("dct:identifier", "" if url else relation.target)
        other.add("rdfs:label", relation.title)
        resource.add(_RELATIONS.get(relation.kind, "dct:relation"), other if other.properties else reference(url))


def _add_endpoints(service: Node, record: Record, links: list[Link]) -> None:
    operations = record.service.operations if record.service else ()
    urls = [link.url for link in links if link.role == "service"]
    urls += [address(url) for operation in operations for url in operation.urls]
    service.add("dcat:endpointURL", *map(reference, distinct(urls)))
    service.add(
        "dcat:endpointDescription", *(reference(url) for url in distinct(urls) if "capabilities" in url.lower())
    )
    service.add("dct:conformsTo", *map(_standard, distinct(link.protocol for link in links if link.role == "service")))
    service.add("foaf:page", *(Node("foaf:Document", link.url) for link in links if link.role != "service"))
    if record.service and record.service.type:
        kind = Node("skos:Concept").add("skos:prefLabel", record.service.type)
        service.add("geodcatap:serviceType", kind).add("schema:version", *record.service.versions)


def _distribution(link: Link, record: Record) -> Node:
    distribution = Node("dcat:Distribution").add("dct:title", link.name or link.layer)
    distribution.add("dct:description", link.description).add("dcat:accessURL", reference(link.url))
    if link.role == "download":
        distribution.add("dcat:downloadURL", reference(link.url))
    else:
        service = Node("dcat:DataService").add("dct:title", link.name or link.protocol)
        service.add("dcat:endpointURL", reference(link.url)).add("dct:conformsTo", _standard(link.protocol))
        distribution.add("dcat:accessService", service).add("dct:identifier", link.layer)
    if media_type := media_type_of(link):
        distribution.add("dcat:mediaType", Node("dct:MediaType", _MEDIA_TYPES + media_type))
    if link.size is not None and link.size >= 0:
        distribution.add("dcat:byteSize", Literal(str(link.size), datatype="xsd:nonNegativeInteger"))
    known = link.protocol if link.role == "service" else link.suffix
    distribution.add("dct:format", _file_type(link.format or (known if known.upper() in _FILE_TYPES else "")))
    return distribution.add("dct:license", _licence(record))


def _file_type(name: str) -> Node:
    code = _FILE_TYPES.get(name.upper())
    return Node("dct:MediaTypeOrExtent", f"{AUTHORITY}file-type/{code}" if code else "").add("rdfs:label", name)


def _standard(protocol: str) -> Node | None:
    if protocol.upper().startswith("WWW:"):
        return None
    return Node("dct:Standard", _STANDARDS.get(protocol, "")).add("dct:title", protocol)


def _licence(record: Record) -> Node | None:
    if (licence := record.licence) is None:
        return None
    return Node("dct:LicenseDocument", address(licence.url)).add("rdfs:label", licence.name)
