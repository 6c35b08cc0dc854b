"""DataCite's controlled lists, by the codes of a record."""

import re

from pygeoportal.plugin import DateKind
from pygeoportal.plugin.codes import SCOPES
from pygeoportal.plugin.text import is_safe
from pygeoportal_plugins.formats.output_values import REVISIONS

UNAVAILABLE = "(:unav)"
# The schema demands four digits, and so refuses that code. The calendar has no year 0.
NO_YEAR = "0000"

# A record that states no type is taken for a data set, as ISO 19115 has it. Dryad has packages and files of data.
RESOURCE_TYPES = dict.fromkeys(["", "map", "package", "file", *SCOPES], "Dataset") | {
    "series": "Collection",
    "collection": "Collection",
    "aggregate": "Collection",
    "repository": "Collection",
    "service": "Service",
    "software": "Software",
    "application": "Software",
    "model": "Model",
    "document": "Text",
    "text": "Text",
    "article": "JournalArticle",
    "book": "Book",
    "report": "Report",
    "thesis": "Dissertation",
    "image": "Image",
    "movingImage": "Audiovisual",
    "sound": "Sound",
    "interactiveResource": "InteractiveResource",
    "event": "Event",
    "fieldSession": "Event",
    "collectionSession": "Event",
    "collectionHardware": "Instrument",
    "physicalObject": "PhysicalObject",
    "sample": "PhysicalObject",
    "initiative": "Project",
}
CONTRIBUTOR_TYPES = {
    "pointOfContact": "ContactPerson",
    "custodian": "DataManager",
    "distributor": "Distributor",
    "editor": "Editor",
    "originator": "Producer",
    "principalInvestigator": "ProjectLeader",
    "collaborator": "ProjectMember",
    "owner": "RightsHolder",
    "rightsHolder": "RightsHolder",
    "sponsor": "Sponsor",
    "funder": "Sponsor",
}
# No contributor is an author, so a producer and a project's leader get weaker roles than those written as such.
CONTRIBUTOR_ROLES = {
    "ContactPerson": "pointOfContact",
    "DataCurator": "custodian",
    "DataManager": "custodian",
    "Distributor": "distributor",
    "Editor": "editor",
    "Funder": "funder",
    "HostingInstitution": "resourceProvider",
    "ProjectLeader": "collaborator",
    "ProjectManager": "collaborator",
    "ProjectMember": "collaborator",
    "Researcher": "collaborator",
    "RightsHolder": "rightsHolder",
    "Sponsor": "sponsor",
}
RECORD_TYPES = {"Audiovisual": "movingImage", "Film": "movingImage", "JournalArticle": "article"}
RECORD_TYPES |= {"Dissertation": "thesis", "Project": "initiative", "Instrument": "collectionHardware"}
DATE_KINDS: dict[str, tuple[DateKind, str]] = {
    "Issued": ("issued", ""),
    "Created": ("created", ""),
    "Copyrighted": ("copyright", ""),
    "Updated": ("other", "revision"),
    "Withdrawn": ("other", "unavailable"),
}
# By a date's kind or event.
DATE_TYPES = dict.fromkeys(REVISIONS, "Updated") | {
    "issued": "Issued",
    "created": "Created",
    "copyright": "Copyrighted",
    "available": "Available",
    "released": "Available",
    "distribution": "Available",
    "accepted": "Accepted",
    "adopted": "Accepted",
    "submitted": "Submitted",
    "collected": "Collected",
    "valid": "Valid",
    "validityBegins": "Valid",
    "inForce": "Valid",
    "unavailable": "Withdrawn",
}
RELATION_TYPES = frozenset(
    "IsCitedBy Cites IsSupplementTo IsSupplementedBy IsContinuedBy Continues IsNewVersionOf IsPreviousVersionOf "
    "IsPartOf HasPart IsPublishedIn IsReferencedBy References IsDocumentedBy Documents IsCompiledBy Compiles "
    "IsVariantFormOf IsOriginalFormOf IsIdenticalTo HasMetadata IsMetadataFor Reviews IsReviewedBy IsDerivedFrom "
    "IsSourceOf Describes IsDescribedBy HasVersion IsVersionOf Requires IsRequiredBy Obsoletes IsObsoletedBy "
    "Collects IsCollectedBy HasTranslation IsTranslationOf".split()
)
# Every relation must have a type, and this one claims the least.
ANY_RELATION = "References"
# By a link's role: the type of the relation, and that of what it leads to.
LINK_TYPES = {
    "download": ("HasPart", None),
    "documentation": ("IsDocumentedBy", None),
    "page": (ANY_RELATION, None),
    "service": (ANY_RELATION, "Service"),
    "thumbnail": (ANY_RELATION, "Image"),
}
_IDENTIFIER_TYPES = {"urn:lsid:": "LSID", "urn:": "URN", "ark:": "ARK", "hdl:": "Handle", "arxiv:": "arXiv"}
_FUNDER_TYPES = {r"\bror\.org/": "ROR", r"\b10\.13039/": "Crossref Funder ID", r"\bisni\b": "ISNI", r"\bgrid\.": "GRID"}
_NO_VALUE = re.compile(r"\(?:(?:unac|unal|unap|unas|unav|unkn|none|null|tba|etal)\)?(?: [a-z ]+)?")


def known(text: str) -> str:
    """Nothing for one of DataCite's codes for a missing value."""
    return "" if _NO_VALUE.fullmatch(text) else text


def identifier_type(text: str) -> str:
    """Of an identifier that is no DOI, if its form tells."""
    if is_safe(text):
        return "URL"
    return next((kind for prefix, kind in _IDENTIFIER_TYPES.items() if text.lower().startswith(prefix)), "")


def funder_identifier_type(text: str) -> str:
    return next((kind for sign, kind in _FUNDER_TYPES.items() if re.search(sign, text, re.I)), "Other")
