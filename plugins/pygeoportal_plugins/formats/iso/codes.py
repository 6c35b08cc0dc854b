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
