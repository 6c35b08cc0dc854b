"""ISO's codes for what a Record names otherwise, for reading and for writing."""

from pygeoportal.plugin import DateKind, LinkRole

DATE_TYPES: dict[DateKind, str] = {"issued": "publication", "created": "creation", "copyright": "copyright"}
AUTHOR_ROLES = ("originator", "author", "coAuthor", "principalInvestigator")
FUNDER_ROLES = ("funder", "sponsor")
# DataCite's relation type for each type of association. Of several for one relation, the first is written.
ASSOCIATIONS = {
    "largerWorkCitation": "IsPartOf",
    "partOfSeamlessDatabase": "IsPartOf",
    "collectiveTitle": "IsPartOf",
    "series": "IsPartOf",
    "crossReference": "References",
    "source": "IsDerivedFrom",
    "isComposedOf": "HasPart",
    "revisionOf": "IsNewVersionOf",
    "dependency": "Requires",
}
# Parts of the addresses of INSPIRE's conditions, which are no licences.
INSPIRE_ACCESS, INSPIRE_USE = "/LimitationsOnPublicAccess", "/ConditionsApplyingToAccessAndUse"
# Roles of links for which ISO has no function code, so that they are named in the application profile.
PROFILE_ROLES: tuple[LinkRole, ...] = ("documentation", "service")
MEGABYTE = 1_000_000
CODE_LISTS = "https://standards.iso.org/iso/19115/resources/Codelists/cat/codelists.xml#"
_CODE_LISTS_OF_2005 = "http://standards.iso.org/iso/19139/resources/gmxCodelists.xml#"
# The values that the lists of 2005 have, of those lists that have grown since.
_CODES_OF_2005 = {
    "CI_DateTypeCode": "creation publication revision".split(),
    "CI_RoleCode": "resourceProvider custodian owner user distributor originator pointOfContact principalInvestigator "
    "processor publisher author".split(),
    "DS_AssociationTypeCode": "crossReference largerWorkCitation source".split(),
    "MD_KeywordTypeCode": "discipline place stratum temporal theme".split(),
    "MD_ProgressCode": "completed historicalArchive obsolete onGoing planned required underDevelopment".split(),
    "MD_ScopeCode": "attribute attributeType collectionHardware collectionSession dataset series nonGeographicDataset "
    "dimensionGroup feature featureType propertyType fieldSession software service model tile".split(),
}


def code_list_address(name: str, value: str) -> str:
    """For ISO 19139: that of the oldest list of that name that has the value."""
    return (_CODE_LISTS_OF_2005 if value in _CODES_OF_2005.get(name, [value]) else CODE_LISTS) + name
