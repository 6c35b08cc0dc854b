"""Any record written as ISO 19115-3."""

from pygeoportal.plugin import Identifier, Party, Publication, Service
from pygeoportal.plugin.xml import NAMESPACES, Element
from pygeoportal_plugins.formats.iso.generating import content, description, quality, service
from pygeoportal_plugins.formats.iso.generating.builder import GML_3_2, Builder
from pygeoportal_plugins.formats.iso.generating.constraints import LEGAL_CONSTRAINTS, add_conditions
from pygeoportal_plugins.formats.iso.generating.distribution import add_distribution, add_thumbnails
from pygeoportal_plugins.formats.iso.generating.extent import add_extent
from pygeoportal_plugins.formats.iso.generating.keywords import add_keywords

_MODULES = (
    "mdb/2.0 cit/2.0 gco/1.0 gcx/1.0 gex/1.0 lan/1.0 mcc/1.0 mco/1.0 mrc/2.0 mrd/1.0 mri/1.0 mrl/2.0 mrs/1.0 srv/2.1"
)
_NAMESPACES = {module[:3]: f"http://standards.iso.org/iso/19115/-3/{module}" for module in _MODULES.split()} | {
    "mdq": "http://standards.iso.org/iso/19157/-2/mdq/1.0",
    "gml": GML_3_2,
    "xlink": NAMESPACES["xlink"],
    "xsi": NAMESPACES["xsi"],
}
MDB = _NAMESPACES["mdb"]


class _Mdb(Builder):
    free_text_type = "lan:PT_FreeText_PropertyType"

    def party(self, parent: Element, path: str, party: Party) -> None:
        holder = self.add(parent, f"{path}/cit:CI_Responsibility")
        self.code(holder, "cit:role/CI_RoleCode", party.role, required=True)
        of_person, of_organisation = self.party_addresses(party)
        if party.organisation:
            holder = self.add(holder, "cit:party/CI_Organisation")
            self.text(holder, "cit:name", party.organisation, of_organisation)
            if not party.person:
                self.contact_info(holder, party)
        if party.person or party.position:
            person = self.add(holder, f"cit:{'individual' if party.organisation else 'party'}/CI_Individual")
            self.text(person, "cit:name", party.person, of_person)
            if party.person:
                self.contact_info(person, party)
            self.text(person, "cit:positionName", party.position)

    def linkage(self, resource: Element, url: str) -> None:
        self.text(resource, "cit:linkage", url)

    def data_format(self, parent: Element, name: str) -> None:
        path = "mrd:distributionFormat/MD_Format/formatSpecificationCitation"
        self.citation(parent, path, name, self.record.anchors.get(name, ""))


def generate_iso19115_3(publication: Publication) -> Element:
    out = _Mdb(publication, _NAMESPACES)
    root, record = out.root(_NAMESPACES), publication.record
    _add_header(out, root)
    if not out.is_brief:
        description.add_reference_systems(out, root, "mcc:MD_Identifier")
    _add_identification(out, root)
    if out.is_brief:
        return root
    for name, attributes in content.tables_of(record).items() if publication.element_set == "full" else ():
        group = out.add(content.add_table(out, root, name), "mrc:attributeGroup/MD_AttributeGroup")
        out.missing(group, "mrc:contentType")
        for attribute in attributes:
            content.add_attribute(out, out.add(group, "mrc:attribute/MD_SampleDimension"), attribute, "mrc:description")
    add_distribution(out, root, formats_of_links=True)
    if record.conformance:
        element = out.add(root, "mdb:dataQualityInfo/mdq:DQ_DataQuality")
        out.code(element, "mdq:scope/mcc:MD_Scope/level/MD_ScopeCode", description.scope_of(record)[0])
        quality.add_conformance(out, element)
    quality.add_lineage(out, root, "mdb:resourceLineage")
    return root


def _add_header(out: Builder, root: Element) -> None:
    record = out.record
    out.identifier(root, "mdb:metadataIdentifier", Identifier(out.publication.id))
    _add_locale(out, root, "mdb:defaultLocale", record.language)
    if record.parent_id:
        parent = Identifier(record.parent_id, url=record.anchors.get(record.parent_id, ""))
        out.identifier(out.citation(root, "mdb:parentMetadata", ""), "cit:identifier", parent)
    scope, scope_name = description.scope_of(record)
    element = out.add(root, "mdb:metadataScope/MD_MetadataScope")
    out.code(element, "mdb:resourceScope/mcc:MD_ScopeCode", scope)
    out.text(element, "mdb:name", scope_name)
    description.add_contact(out, root)
    stamp = out.add(root, "mdb:dateInfo/cit:CI_Date")
    out.date_stamp(stamp, "cit:date")
    out.code(stamp, "cit:dateType/CI_DateTypeCode", "revision")
    out.citation(root, "mdb:metadataStandard", "ISO 19115-3")
    for language, name in out.locale_ids.items():
        _add_locale(out, root, "mdb:otherLocale", language, name)


def _add_locale(out: Builder, parent: Element, path: str, language: str, name: str = "") -> None:
    if language:
        locale = out.add(parent, f"{path}/lan:PT_Locale", id=name)
        out.code(locale, "lan:language/LanguageCode", language)
        # That of this document is known, and that of the data is not.
        encoding = "utf8" if path.startswith("mdb:") else ""
        out.code(locale, "lan:characterEncoding/MD_CharacterSetCode", encoding, required=True)


def _add_identification(out: Builder, root: Element) -> None:
    record, is_service = out.record, out.record.type == "service"
    path = service.SERVICE_IDENTIFICATION if is_service else "mdb:identificationInfo/mri:MD_DataIdentification"
    info = out.add(root, path)
    description.add_description(out, info)
    description.add_resolutions(out, info)
    description.add_topics(out, info)
    add_extent(out, info, "mri:extent")
    add_thumbnails(out, info)
    if not out.is_brief:
        add_keywords(out, info)
        _add_licence(out, info)
        add_conditions(out, info)
        description.add_relations(out, info, "mri:associatedResource/MD_AssociatedResource", "mri:name")
    if not is_service:
        for number, language in enumerate(record.data_languages):
            _add_locale(out, info, "mri:otherLocale" if number else "mri:defaultLocale", language)
        if out.is_brief or not record.service:
            return
        info = service.add_offering_service(out, root)
    service.add_service_type(out, info, record.service or Service(), "gco:ScopedName")
    service.add_operations(out, info, record.service or Service(), "srv:distributedComputingPlatform")


def _add_licence(out: Builder, info: Element) -> None:
    if licence := out.record.licence:
        legal = out.add(info, LEGAL_CONSTRAINTS)
        citation = out.citation(legal, "mco:reference", licence.wording or licence.name)
        if licence.url:
            out.online_resource(citation, "cit:onlineResource", licence.url)
        out.code(legal, "mco:useConstraints/MD_RestrictionCode", "licence")
