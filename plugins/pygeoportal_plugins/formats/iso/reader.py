"""ISO 19139, with gmi and national profiles. Elements are matched by local name, so GML versions are alike."""

from pygeoportal.plugin import DateKind, Document, Draft, Format, xml
from pygeoportal.plugin.text import clean, quoted
from pygeoportal.plugin.time import Position

GMD = "http://www.isotc211.org/2005/gmd"
_DATE_KINDS: dict[str, DateKind] = {"publication": "issued", "released": "issued", "creation": "created"}
_BOUNDS = ("westBoundLongitude", "southBoundLatitude", "eastBoundLongitude", "northBoundLatitude")


class Iso19139(Format):
    def accepts(self, document: Document) -> bool:
        if not document.root_name.endswith(("MD_Metadata", "MI_Metadata")):
            return False
        if document.root_namespace == GMD:
            return True
        # A profile has a root of its own but keeps the children.
        namespaces = {document.root_namespace, *map(xml.namespace, document.root.iterchildren("*"))}
        return GMD in namespaces or "http://www.isotc211.org/2005/gmi" in namespaces

    def read(self, document: Document, draft: Draft) -> None:
        root, record = xml.Branch(document.root), draft.record
        record.format_id = GMD
        record.id = value(root, "fileIdentifier")
        record.parent_id = value(root, "parentIdentifier")
        record.type = value(root, "hierarchyLevel")
        record.language = value(root, "language")
        draft.set_modified(value(root, "dateStamp"))
        read_body(document, root, draft)


def value_of(holder: xml.Element) -> str:
    """The text or code in a property, which ISO wraps in one more element."""
    try:
        inner = holder[0]
    except IndexError:
        return clean(holder.text)
    if code := inner.get("codeListValue"):
        return code.strip()
    if len(inner):
        return next(filter(None, map(clean, inner.itertext())), "")
    if text := clean(inner.text):
        return text
    return next(filter(None, map(xml.text_of, xml.descendants(holder, "LocalisedCharacterString"))), "")


def values(element: xml.Parent, path: str) -> list[str]:
    return [text for holder in xml.find_all(element, path) if (text := value_of(holder))]


def value(element: xml.Parent, path: str) -> str:
    for holder in xml.find_all(element, path):
        if text := value_of(holder):
            return text
    return ""


def _children(element: xml.Element, skip: str = "") -> dict[str, str]:
    """The first value of each simple property; quicker than a search for each."""
    return {name: value_of(child) for child in element[::-1] if (name := xml.local_name(child)) != skip}


def read_body(document: Document, root: xml.Branch, draft: Draft) -> None:
    """All that the versions of ISO 19115 write alike."""
    record = draft.record
    for position, element in enumerate(xml.find_all(root, "identificationInfo/*")):
        info = xml.Branch(element)
        if position == 0:
            _read_description(info, draft)
        _read_keywords(info, draft)
        _read_extents(xml.find_all(info, "extent"), draft, repeated=position > 0)
        _read_parties(xml.find_all(info, "citation/*/citedResponsibleParty/*"), draft)
        _read_parties(xml.find_all(info, "pointOfContact/*"), draft)
        if "ServiceIdentification" in xml.local_name(element):
            _read_service(info, draft, main=position == 0)
    _read_further_extents(document.root, draft)
    _read_parties(xml.find_all(root, "contact/*"), draft)
    for distribution in xml.find_all(root, "distributionInfo"):
        _read_distribution(distribution, draft)
    statement = "dataQualityInfo/*/lineage/*/statement"
    record.lineage = value(root, statement) or value(root, "resourceLineage/*/statement")
    record.type = record.type or "dataset"
    for content in xml.find_all(root, "contentInfo"):
        record.attribute_names += [value(name, "aName") for name in xml.descendants(content, "MemberName")]
    for result in xml.find_all(root, "dataQualityInfo/*/report/*/result/DQ_ConformanceResult"):
        _read_conformance(result, draft)
    draft.add_extra("crs", *values(root, "referenceSystemInfo/*/referenceSystemIdentifier/*/code"))


def _read_description(info: xml.Branch, draft: Draft) -> None:
    record, citation = draft.record, xml.Branch(xml.find(info, "citation/*"))
    record.title = value(citation, "title")
    translated = xml.texts(citation, "title/PT_FreeText/textGroup")
    record.alternative_titles = values(citation, "alternateTitle") + [t for t in translated if t != record.title]
    record.edition = value(citation, "edition")
    record.abstract = value(info, "abstract")
    record.purpose = value(info, "purpose")
    record.topics = values(info, "topicCategory")
    for date in xml.find_all(citation, "date/*"):
        parts = _children(date)
        draft.add_date(_DATE_KINDS.get(parts.get("dateType", ""), "other"), parts.get("date", ""))
        if parts.get("dateType") == "revision" and record.dates[-1].start is not None:
            draft.add_extra("revisionDate", str(record.dates[-1].start))
    for constraints in xml.find_all(info, "resourceConstraints/*"):
        for holder in xml.find_all(constraints, "accessConstraints|useLimitation|otherConstraints|classification"):
            name, text = xml.local_name(holder), value_of(holder)
            record.rights += [text] * (name != "classification")
            draft.add_extra(name, text)
    draft.add_extra("resourceLanguage", *values(info, "language"))
    for resolution in xml.find_all(info, "spatialResolution/*"):
        draft.add_extra("denominator", *values(resolution, "equivalentScale/*/denominator"))
        for distance in xml.find_all(resolution, "distance/*"):
            draft.add_extra("distanceValue", xml.text_of(distance))
            draft.add_extra("distanceUnit", distance.get("uom", ""))
    for identifier in values(citation, "identifier/*/code"):
        draft.add_identifier(identifier)
    for link in xml.find_all(citation, "onlineResource/*"):
        _read_link(link, draft)


def _read_conformance(result: xml.Element, draft: Draft) -> None:
    draft.add_extra("degree", *({"1": "true", "0": "false"}.get(text, text) for text in values(result, "pass")))
    draft.add_extra("specificationTitle", *values(result, "specification/*/title"))
    for parts in map(_children, xml.find_all(result, "specification/*/date/*")):
        draft.add_extra("specificationDateType", parts.get("dateType", ""))
        if (start := draft.instant(parts.get("date", ""))) is not None:
            draft.add_extra("specificationDate", str(start))


def _read_keywords(info: xml.Branch, draft: Draft) -> None:
    record = draft.record
    for group in xml.find_all(info, "descriptiveKeywords|keywords/*"):
        holders = xml.find_all(group, "keyword")
        words, kind = [value_of(holder) for holder in holders], value(group, "type")
        record.keywords += words
        record.keyword_uris += [xml.attribute(inner, "href") for h in holders for inner in h[:1] if inner.keys()]
        if kind == "place":
            record.places += words
        elif kind == "project":
            record.projects += words
        elif kind == "taxon":
            record.scientific_names += words
        draft.add_extra("keywordType", kind)


def _read_parties(parties: list[xml.Element], draft: Draft) -> None:
    for party in parties:
        parts = _children(party, skip="contactInfo")
        role = parts.get("role") or "pointOfContact"
        email = next(map(value_of, xml.descendants(party, "electronicMailAddress")), "")
        draft.add_party(role, parts.get("individualName", ""), parts.get("organisationName", ""), email)
        # ISO 19115-3 has parties within the role, and people within an organisation.
        for member in xml.find_all(party, "party/*") if "party" in parts else ():
            if "Individual" in xml.local_name(member):
                draft.add_party(role, value(member, "name"), "", email)
            else:
                for person in values(member, "individual/*/name") or [""]:
                    draft.add_party(role, person, value(member, "name"), email)


def _read_distribution(distribution: xml.Element, draft: Draft) -> None:
    for holder in xml.descendants(distribution, "onLine"):
        for link in holder.iterchildren("*"):
            _read_link(link, draft)
    for data_format in xml.descendants(distribution, "MD_Format"):
        draft.record.data_formats += values(data_format, "name")
        draft.record.data_formats += values(data_format, "formatSpecificationCitation/*/title")
    _read_parties(xml.find_all(distribution, "*/distributor/*/distributorContact/*"), draft)


def _read_link(link: xml.Element, draft: Draft) -> None:
    parts = _children(link)
    draft.add_link(*[parts.get(name, "") for name in ("linkage", "protocol", "name", "description")])


def _read_service(info: xml.Branch, draft: Draft, main: bool) -> None:
    if main:
        draft.record.type = "service"
    for name in ("serviceType", "serviceTypeVersion", "couplingType"):
        draft.add_extra(name, *values(info, name))
    draft.add_extra("operation", *values(info, "containsOperations/*/operationName"))
    draft.add_extra("operatesOnIdentifier", *values(info, "coupledResource/*/identifier"))
    draft.add_extra("operatesOnName", *values(info, "coupledResource/*/operationName"))
    served = xml.find_all(info, "operatesOn")
    draft.add_extra("operatesOn", *(xml.attribute(data, "uuidref") or xml.attribute(data, "href") for data in served))
    for operation in xml.find_all(info, "containsOperations/*"):
        for link in xml.find_all(operation, "connectPoint/*"):
            _read_link(link, draft)


def _read_further_extents(root: xml.Element, draft: Draft) -> None:
    """The scope of a quality report or a lineage is a part of the resource; the extent of a source is not."""
    _read_extents(xml.find_all(root, "dataQualityInfo|resourceLineage/*/scope/*/extent"), draft, repeated=True)
    sources = list(xml.descendants(root, "sourceExtent"))
    for name in ("EX_GeographicBoundingBox", "EX_TemporalExtent") if sources else ():
        found = [element for source in sources for element in xml.descendants(source, name)]
        if found and len(found) == len(list(xml.descendants(root, name))):
            draft.warn(f"{quoted(xml.text_of(found[0]))} is the extent of a source, so it is not indexed")


def _read_extents(extents: list[xml.Element], draft: Draft, repeated: bool) -> None:
    for extent in extents:
        names = (
            "EX_GeographicBoundingBox",
            "EX_GeographicDescription",
            "polygon",
            "TimePeriod",
            "TimeInstant",
        )
        for element in xml.descendants(extent, *names):
            match xml.local_name(element):
                case "EX_GeographicBoundingBox":
                    bounds = _children(element)
                    if not _excludes(bounds.get("extentTypeCode", "")):
                        draft.add_box(*[bounds.get(name, "") for name in _BOUNDS])
                case "EX_GeographicDescription":
                    draft.record.places += values(element, "geographicIdentifier/*/code")
                case "polygon" if len(element) and not _excludes(value(element.getparent(), "extentTypeCode")):
                    draft.add_gml(element)
                case "TimePeriod":
                    ends = xml.Branch(element)
                    draft.add_period(_end(ends, "begin"), _end(ends, "end"), once=repeated)
                case "TimeInstant" if not _ends_a_period(element):
                    draft.add_period(_position(xml.find(element, "timePosition")), once=repeated)


def _excludes(extent_type: str) -> bool:
    """Whether an area of this type is one that the data leave out."""
    return extent_type.lower() in ("false", "0")


def _ends_a_period(instant: xml.Element) -> bool:
    parent = instant.getparent()
    return parent is not None and xml.local_name(parent) in ("begin", "end")


def _end(period: xml.Branch, which: str) -> Position:
    found = xml.find_all(period, f"{which}Position") or xml.find_all(period, f"{which}/*/timePosition")
    return _position(found[0] if found else None)


def _position(element: xml.Element | None) -> Position:
    return Position(xml.text_of(element), indeterminate=xml.attribute(element, "indeterminatePosition"))
