"""Any record written as ISO 19139."""

from pygeoportal.plugin import Identifier, Party, Publication, Service
from pygeoportal.plugin.codes import doi_url
from pygeoportal.plugin.xml import NAMESPACES, Element
from pygeoportal_plugins.formats.iso.codes import code_list_address
from pygeoportal_plugins.formats.iso.generating import content, description, quality, service
from pygeoportal_plugins.formats.iso.generating.builder import GML_3_2, Builder
from pygeoportal_plugins.formats.iso.generating.constraints import LEGAL_CONSTRAINTS, add_conditions
from pygeoportal_plugins.formats.iso.generating.distribution import add_distribution, add_thumbnails
from pygeoportal_plugins.formats.iso.generating.extent import add_extent
from pygeoportal_plugins.formats.iso.generating.keywords import add_keywords
from pygeoportal_plugins.formats.iso.schema import as_uri

_DECLARED = ("gmd", "gco", "gmx", "srv", "gml", "xlink", "xsi")
# ISO 19115-3 split gmd into many namespaces.
_NAMESPACES = (
    {prefix: NAMESPACES[prefix] for prefix in _DECLARED}
    | dict.fromkeys("cit gex lan mcc mco mdb mdq mrc mrd mri mrl mrs".split(), NAMESPACES["gmd"])
    | {"gcx": NAMESPACES["gmx"]}
)


class _Gmd(Builder):
    free_text_type = "gmd:PT_FreeText_PropertyType"

    def party(self, parent: Element, path: str, party: Party) -> None:
        element = self.add(parent, f"{path}/gmd:CI_ResponsibleParty")
        of_person, of_organisation = self.party_addresses(party)
        self.text(element, "gmd:individualName", party.person, of_person)
        self.text(element, "gmd:organisationName", party.organisation, of_organisation)
        self.text(element, "gmd:positionName", party.position)
        self.contact_info(element, party)
        self.code(element, "gmd:role/CI_RoleCode", party.role, required=True)

    def linkage(self, resource: Element, url: str) -> None:
        self.add(resource, "gmd:linkage/URL", as_uri(url))

    def data_format(self, parent: Element, name: str) -> None:
        element = self.add(parent, "gmd:distributionFormat/MD_Format")
        self.anchored(element, "gmd:name", name)
        self.missing(element, "gmd:version")

    def code_list(self, name: str, value: str) -> str:
        return code_list_address(name, value)

    def identifier_class(self, identifier: Identifier) -> str:
        return "gmd:RS_Identifier" if identifier.scheme else "gmd:MD_Identifier"


def generate_iso(publication: Publication) -> Element:
    """GML has its old namespace, which CKAN's validator demands, unless the caller wants documents as stored."""
    out = _Gmd(publication, _NAMESPACES | ({"gml": GML_3_2} if publication.as_stored else {}))
    root, record = out.root(_DECLARED), publication.record
    _add_header(out, root)
    if not out.is_brief:
        description.add_reference_systems(out, root, "gmd:RS_Identifier")
    _add_identification(out, root)
    if out.is_brief:
        return root
    for name, attributes in content.tables_of(record).items() if publication.element_set == "full" else ():
        table = content.add_table(out, root, name)
        out.missing(table, "gmd:contentType")
        for attribute in attributes:
            content.add_attribute(out, out.add(table, "gmd:dimension/MD_Band"), attribute, "gmd:descriptor")
    add_distribution(out, root, formats_of_links=False)
    if record.conformance or quality.has_lineage(record):
        element = out.add(root, "gmd:dataQualityInfo/DQ_DataQuality")
        out.code(element, "gmd:scope/DQ_Scope/level/MD_ScopeCode", description.scope_of(record)[0])
        quality.add_conformance(out, element)
        quality.add_lineage(out, element, "gmd:lineage")
    return root


def _add_header(out: Builder, root: Element) -> None:
    record = out.record
    scope, scope_name = description.scope_of(record)
    out.text(root, "gmd:fileIdentifier", out.publication.id)
    out.code(root, "gmd:language/LanguageCode", record.language)
    out.anchored(root, "gmd:parentIdentifier", record.parent_id)
    out.code(root, "gmd:hierarchyLevel/MD_ScopeCode", scope)
    # ISO 19115 demands a name for every level but that of a data set.
    out.text(root, "gmd:hierarchyLevelName", scope_name if scope == "dataset" else scope)
    description.add_contact(out, root)
    out.date_stamp(root, "gmd:dateStamp")
    out.text(root, "gmd:metadataStandardName", "ISO 19115:2003/19139")
    out.text(root, "gmd:dataSetURI", doi_url(out.publication.doi))
    for language, name in out.locale_ids.items():
        locale = out.add(root, "gmd:locale/PT_Locale", id=name)
        out.code(locale, "gmd:languageCode/LanguageCode", language)
        out.code(locale, "gmd:characterEncoding/MD_CharacterSetCode", "utf8")


def _add_identification(out: Builder, root: Element) -> None:
    record, is_service = out.record, out.record.type == "service"
    info = out.add(
        root, service.SERVICE_IDENTIFICATION if is_service else "gmd:identificationInfo/MD_DataIdentification"
    )
    description.add_description(out, info)
    add_thumbnails(out, info)
    if not out.is_brief:
        add_keywords(out, info, with_topics=is_service)
        _add_licence(out, info)
        add_conditions(out, info)
        description.add_relations(out, info, "gmd:aggregationInfo/MD_AggregateInformation", "gmd:aggregateDataSetName")
    if not is_service:
        description.add_resolutions(out, info)
        for language in record.data_languages or [""]:
            out.code(info, "gmd:language/LanguageCode", language, required=True)
        description.add_topics(out, info)
        add_extent(out, info, "gmd:extent")
        if out.is_brief or not record.service:
            return
        info = service.add_offering_service(out, root)
    service.add_service_type(out, info, record.service or Service(), "gco:LocalName")
    if is_service:
        add_extent(out, info, "srv:extent")
    service.add_operations(out, info, record.service or Service(), "srv:DCP")


def _add_licence(out: Builder, info: Element) -> None:
    if licence := out.record.licence:
        legal = out.add(info, LEGAL_CONSTRAINTS)
        for code in ("license", "otherRestrictions"):
            out.code(legal, "gmd:useConstraints/MD_RestrictionCode", code)
        url = licence.url and as_uri(licence.url)
        out.add(legal, "gmd:otherConstraints/gmx:Anchor", licence.wording or licence.name, xlink__href=url)
