"""What INSPIRE's discovery service adds to the capabilities."""

import datetime

from flask import request

from pygeoportal.model.text import xml
from pygeoportal.model.text.languages import language_code, three_letter_code
from pygeoportal.model.text.markup import NAMESPACES, add, add_each, new_root, qualified
from pygeoportal.model.text.strings import xml_safe
from pygeoportal.settings import Settings
from pygeoportal.settings.inspire import ConformitySettings, InspireSettings
from pygeoportal.web.protocols.csw.call import V2, Call

# The queryables that INSPIRE has beyond those of the ISO profile.
_ADDITIONAL = {
    "AccessConstraints",
    "Classification",
    "ConditionApplyingToAccessAndUse",
    "Degree",
    "Lineage",
    "OtherConstraints",
    "ResponsiblePartyRole",
    "SpecificationDate",
    "SpecificationDateType",
    "SpecificationTitle",
}
_NETWORK_SERVICES = ConformitySettings(
    title="Commission Regulation (EC) No 976/2009 of 19 October 2009 implementing Directive 2007/2/EC "
    "of the European Parliament and of the Council as regards the Network Services",
    published=datetime.date(2009, 10, 20),
)


def extend(capabilities: xml.Element, call: Call, settings: Settings, base: str) -> None:
    inspire, ows = settings.inspire, "ows" if call.version == V2 else "ows20"
    language = _response_language(call, inspire)
    for identification in xml.find_all(capabilities, "ServiceIdentification"):
        _translate(identification, inspire, language)
    for languages in xml.find_all(capabilities, "Languages"):
        languages.clear()
        add_each(languages, "ows20:Language", map(language_code, inspire.supported_languages))
    for operations in xml.find_all(capabilities, "OperationsMetadata"):
        _regroup_queryables(operations, ows)
        profiles = add(operations, f"{ows}:Constraint", name="IsoProfiles")
        add(profiles, "ows:Value" if ows == "ows" else "ows20:AllowedValues/ows20:Value", NAMESPACES["gmd"])
        # INSPIRE's element stands in for that of OWS 1.0, but not for that of 2.0.
        holder = operations if ows == "ows" else add(operations, "ows20:ExtendedCapabilities")
        holder.append(_extended_capabilities(settings, language, base))
        key, space = qualified("xsi:schemaLocation"), NAMESPACES["inspire_ds"]
        capabilities.set(key, f"{capabilities.get(key)} {space} {space}/inspire_ds.xsd")


def _response_language(call: Call, inspire: InspireSettings) -> str:
    """The first that is asked for and supported. CSW's XML has no place for `language`, so the address may hold it."""
    asked = [call.get("language"), *(value for name, value in request.args.items() if name.lower() == "language")]
    asked += call.names("acceptlanguages")
    if call.element is not None:
        asked += xml.texts(call.element, "AcceptLanguages/Language")
    codes = (three_letter_code(name[:100]) for name in asked if name)
    return next((code for code in codes if code in inspire.supported_languages), inspire.default_language)


def _translate(identification: xml.Element, inspire: InspireSettings, language: str) -> None:
    # These are the words that INSPIRE's rules have for it.
    texts = {"Fees": inspire.fees or "conditions unknown", "AccessConstraints": inspire.access_constraints}
    if translation := inspire.languages.get(language):
        texts["Title"], texts["Abstract"] = translation.title, translation.abstract
        texts["Fees"] = translation.fees or texts["Fees"]
        texts["AccessConstraints"] = translation.access_constraints or texts["AccessConstraints"]
    for name, text in texts.items():
        for element in xml.find_all(identification, name):
            element.text = xml_safe(text)


def _regroup_queryables(operations: xml.Element, ows: str) -> None:
    """INSPIRE's validator looks for the names without a prefix."""
    lists = {
        constraint.get("name"): constraint if ows == "ows" else constraint[0]
        for constraint in xml.find_all(operations, "Operation/Constraint")
    }
    iso, additional = lists["SupportedISOQueryables"], lists["AdditionalQueryables"]
    for value in list(iso):
        value.text = xml.text_of(value).removeprefix("apiso:")
        if value.text in _ADDITIONAL:
            additional.append(value)


def _extended_capabilities(settings: Settings, language: str, base: str) -> xml.Element:
    inspire = settings.inspire
    extended = new_root("inspire_ds:ExtendedCapabilities", "inspire_ds", "inspire_common")
    own_address = f"{base}/csw?service=CSW&request=GetCapabilities&version={V2}"
    if inspire.date:
        _add_locator(extended, "ResourceLocator", own_address, "application/xml")
        _embed_metadata(extended, settings)
    elif inspire.metadata_url:
        _add_locator(extended, "MetadataUrl", inspire.metadata_url, "application/xml")
    else:
        # The schema demands an address, and the capabilities are all the metadata that there are.
        _add_locator(extended, "MetadataUrl", own_address, "application/vnd.ogc.csw.capabilities.response_xml")
    supported = _add(extended, "SupportedLanguages")
    _add(supported, "DefaultLanguage/Language", inspire.default_language)
    for code in inspire.languages:
        _add(supported, "SupportedLanguage/Language", code)
    _add(extended, "ResponseLanguage/Language", language)
    if inspire.date and inspire.metadata_url:
        _add_locator(extended, "MetadataUrl", inspire.metadata_url, "application/xml")
    return extended


def _embed_metadata(extended: xml.Element, settings: Settings) -> None:
    inspire = settings.inspire
    _add(extended, "ResourceType", "service")
    dates = _add(extended, "TemporalReference")
    if inspire.published:
        _add(dates, "DateOfPublication", inspire.published)
    for result in inspire.conformity or [_NETWORK_SERVICES]:
        conformity = _add(extended, "Conformity")
        specification = _add(conformity, "Specification")
        _add(specification, "Title", result.title)
        _add(specification, "DateOfPublication", result.published)
        _add(conformity, "Degree", result.degree)
    contact = _add(extended, "MetadataPointOfContact")
    _add(contact, "OrganisationName", settings.service.provider)
    _add(contact, "EmailAddress", settings.service.email)
    _add(extended, "MetadataDate", inspire.date)
    _add(extended, "SpatialDataServiceType", "discovery")
    _add(extended, "MandatoryKeyword/KeywordValue", "infoCatalogueService")
    for keyword in inspire.keywords:
        _add(extended, "Keyword/KeywordValue", keyword)


def _add_locator(parent: xml.Element, name: str, url: str, media_type: str) -> None:
    locator = _add(parent, name)
    _add(locator, "URL", url)
    _add(locator, "MediaType", media_type)


def _add(parent: xml.Element, path: str, text: object = None) -> xml.Element:
    return add(parent, "/".join(f"inspire_common:{step}" for step in path.split("/")), text)
