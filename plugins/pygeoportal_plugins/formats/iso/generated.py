"""Any record written as ISO 19139 that is valid by the gmd schema alone, with GML 3.1's namespace, as CKAN demands."""

from decimal import Decimal
from hashlib import sha256

import shapely

from pygeoportal.plugin import Party, Publication, Record
from pygeoportal.plugin.codes import TOPICS
from pygeoportal.plugin.place import Geometry
from pygeoportal.plugin.time import date_text, interval_ends, timestamp
from pygeoportal.plugin.xml import Element, add, new_root, set_attributes
from pygeoportal_plugins.formats.iso.schema import as_uri

_CODE_LISTS = "http://standards.iso.org/iso/19139/resources/gmxCodelists.xml#"
_DATE_TYPES = {"issued": "publication", "created": "creation"}
_ROLES = set(
    "resourceProvider custodian owner user distributor originator pointOfContact principalInvestigator processor "
    "publisher author".split()
)
_CITED = ("originator", "author", "coAuthor", "principalInvestigator", "publisher")
_SIDES = {"westBoundLongitude": 0, "eastBoundLongitude": 2, "southBoundLatitude": 1, "northBoundLatitude": 3}


def gml_prefix(publication: Publication) -> str:
    """Identifiers in GML must be unique in a whole page of records."""
    return f"r{sha256(publication.id.encode(errors='replace')).hexdigest()[:12]}"


def iso_root() -> Element:
    return new_root("gmd:MD_Metadata", "gmd", "gco", "gml", "xlink", "xsi")


def generate_iso(publication: Publication) -> Element:
    root, record, brief = iso_root(), publication.record, publication.element_set == "brief"
    _text(root, "fileIdentifier", publication.id)
    _text(root, "language", record.language)
    _text(root, "parentIdentifier", record.parent_id)
    _code(root, "hierarchyLevel", "MD_ScopeCode", _scope(record))
    _text(root, "hierarchyLevelName", record.type if record.type != _scope(record) else "")
    contacts = [party for party in record.parties if party.role == "pointOfContact"] or record.parties
    if contacts:
        _party(root, "contact", contacts[0])
    else:
        _missing(root, "contact")
    add(root, "gmd:dateStamp/gco:DateTime", timestamp(publication.modified))
    _text(root, "metadataStandardName", "ISO 19115:2003/19139")
    _identification(_add(root, "identificationInfo/MD_DataIdentification"), publication, brief)
    if not brief:
        _distribution(root, publication)
    if record.lineage and not brief:
        quality = _add(root, "dataQualityInfo/DQ_DataQuality")
        _code(quality, "scope/DQ_Scope/level", "MD_ScopeCode", _scope(record))
        _text(quality, "lineage/LI_Lineage/statement", record.lineage)
    return root


def _scope(record: Record) -> str:
    kind = record.type.rpartition("/")[2].lower()
    known = {"service": "service", "series": "series", "collection": "series", "software": "software"}
    return record.type if record.format.startswith("iso") and record.type else known.get(kind, "dataset")


def _identification(about: Element, publication: Publication, brief: bool) -> None:
    record = publication.record
    _citation(_add(about, "citation/CI_Citation"), publication, brief)
    _text(about, "abstract", "" if brief else record.abstract, required=True)
    if not brief:
        _text(about, "purpose", record.purpose)
        for party in record.parties:
            if party.role not in _CITED:
                _party(about, "pointOfContact", party)
        others = [word for word in record.keywords if word not in record.places]
        others += [topic for topic in record.topics if topic not in TOPICS]
        _keywords(about, others, "theme")
        _keywords(about, record.places, "place")
        for rights in record.rights:
            _text(about, "resourceConstraints/MD_Constraints/useLimitation", rights)
    _text(about, "language", record.language, required=True)
    for topic in record.topics:
        if topic in TOPICS:
            _add(about, "topicCategory/MD_TopicCategoryCode", topic)
    if record.footprint or record.period.intervals:
        _extent(_add(about, "extent/EX_Extent"), publication, brief)


def _citation(citation: Element, publication: Publication, brief: bool) -> None:
    record = publication.record
    _text(citation, "title", publication.title)
    for title in record.alternative_titles:
        _text(citation, "alternateTitle", title)
    for kind, code in _DATE_TYPES.items():
        if (date := record.date(kind)) and date.start is not None and 1 <= date.year <= 9999:  # type: ignore[arg-type]
            element = _add(citation, "date/CI_Date")
            add(element, "gmd:date/gco:Date", date_text(date.start).partition("T")[0])
            _code(element, "dateType", "CI_DateTypeCode", code)
    if citation.find("{*}date") is None:
        _missing(citation, "date")
    _text(citation, "edition", record.edition)
    for identifier in record.identifiers:
        _text(citation, "identifier/MD_Identifier/code", identifier.value)
    for party in () if brief else record.parties:
        if party.role in _CITED:
            _party(citation, "citedResponsibleParty", party)


def _keywords(about: Element, words: list[str], kind: str) -> None:
    if words:
        group = _add(about, "descriptiveKeywords/MD_Keywords")
        for word in words:
            _text(group, "keyword", word)
        _code(group, "type", "MD_KeywordTypeCode", kind)


def _party(parent: Element, name: str, party: Party) -> None:
    element = _add(parent, f"{name}/CI_ResponsibleParty")
    _text(element, "individualName", party.person)
    _text(element, "organisationName", party.organisation)
    _text(element, "contactInfo/CI_Contact/address/CI_Address/electronicMailAddress", party.email)
    role = party.role if party.role in _ROLES else "author" if party.role == "coAuthor" else "resourceProvider"
    _code(element, "role", "CI_RoleCode", role)


def _extent(extent: Element, publication: Publication, brief: bool) -> None:
    record, name = publication.record, gml_prefix(publication)
    for box in record.footprint.all_boxes():
        element = _add(extent, "geographicElement/EX_GeographicBoundingBox")
        for side, position in _SIDES.items():
            add(element, f"gmd:{side}/gco:Decimal", format(Decimal(repr(box[position])), "f"))
    parts = [] if brief else shapely.get_parts(shapely.get_parts(record.footprint.shape_geometries()))
    for number, part in enumerate(parts):
        _shape(_add(extent, "geographicElement/EX_BoundingPolygon/polygon"), part, f"{name}-shape-{number}")
    for number, interval in enumerate(record.period.intervals):
        period = add(_add(extent, "temporalElement/EX_TemporalExtent/extent"), "gml:TimePeriod")
        set_attributes(period, {"gml__id": f"{name}-period-{number}"})
        for tag, text in zip(("beginPosition", "endPosition"), interval_ends(interval), strict=True):
            vague = {"now": "now", "": "unknown"}.get(text)
            add(period, f"gml:{tag}", None if vague else text, indeterminatePosition=vague)


def _shape(parent: Element, shape: Geometry, name: str) -> None:
    def positions(path: Geometry) -> str:
        return " ".join(map(str, shapely.get_coordinates(path).ravel().tolist()))

    element = add(parent, f"gml:{shape.geom_type}", gml__id=name, srsName="urn:ogc:def:crs:OGC:1.3:CRS84")
    if shape.geom_type != "Polygon":
        add(element, "gml:pos" if shape.geom_type == "Point" else "gml:posList", positions(shape))
    for number, ring in enumerate(shapely.get_rings(shape)):
        add(element, f"gml:{'interior' if number else 'exterior'}/gml:LinearRing/gml:posList", positions(ring))


def _distribution(root: Element, publication: Publication) -> None:
    record = publication.record
    if not (record.data_formats or record.links):
        return
    distribution = _add(root, "distributionInfo/MD_Distribution")
    for name in record.data_formats:
        element = _add(distribution, "distributionFormat/MD_Format")
        _text(element, "name", name)
        _missing(element, "version")
    options = _add(distribution, "transferOptions/MD_DigitalTransferOptions")
    for link in publication.links:
        resource = _add(options, "onLine/CI_OnlineResource")
        _add(resource, "linkage/URL", as_uri(link.url))
        for name in ("protocol", "name", "description"):
            _text(resource, name, getattr(link, name))


def _add(parent: Element, path: str, text: str | None = None) -> Element:
    return add(parent, "gmd:" + path.replace("/", "/gmd:"), text)


def _missing(parent: Element, name: str) -> None:
    add(parent, f"gmd:{name}", gco__nilReason="missing")


def _text(parent: Element, path: str, value: str, required: bool = False) -> None:
    if value:
        add(_add(parent, path), "gco:CharacterString", value)
    elif required:
        _missing(parent, path)


def _code(parent: Element, path: str, code_list: str, value: str) -> None:
    add(_add(parent, path), f"gmd:{code_list}", value, codeList=_CODE_LISTS + code_list, codeListValue=as_uri(value))
