"""The people and organisations of an EML resource, and who paid for it."""

import re

from pygeoportal.plugin import Funding, xml
from pygeoportal.plugin.codes import ROLES, in_words, known_code
from pygeoportal.plugin.text import distinct, is_placeholder
from pygeoportal.plugin.xml import find_all, first_text
from pygeoportal_plugins.formats.eml.package import DataPackage
from pygeoportal_plugins.formats.eml.texts import own_text, prose
from pygeoportal_plugins.formats.free_text import read_funding

PARTY_ROLES = {
    "creator": "originator",
    "associatedParty": "contributor",
    "metadataProvider": "custodian",
    "contact": "pointOfContact",
    "publisher": "publisher",
}
# EML cites its creators alone, so no associated party gets a role that would make it an author.
ASSOCIATED_ROLES = ROLES - {"originator", "author", "coAuthor", "principalInvestigator"}
_OTHER_SPELLINGS = {
    "contact": "pointOfContact",
    "contentprovider": "resourceProvider",
    "coowner": "owner",
    "custodiansteward": "custodian",
    "metadataprovider": "custodian",
    "fundingorganization": "funder",
    "associatedparty": "contributor",
}


def read_parties(package: DataPackage) -> None:
    for element in find_all(package.resource, "|".join(PARTY_ROLES)):
        _add_party(package, element, *role_of(element))
    for project in package.find_all(package.resource, "project"):
        # Their roles are in the project: its publisher need not be that of these data.
        for element in find_all(project, "personnel"):
            _add_party(package, element, "collaborator", first_text(element, "role"))


def role_of(element: xml.Element) -> tuple[str, str]:
    """A party's ISO code, and its role as written if that has no code."""
    written = first_text(element, "role") if xml.local_name(element) == "associatedParty" else ""
    code = known_code(ASSOCIATED_ROLES, written) or _OTHER_SPELLINGS.get(re.sub(r"[\W_]", "", written.lower()))
    return code or PARTY_ROLES[xml.local_name(element)], "" if code else written


def _add_party(package: DataPackage, element: xml.Element, role: str, task: str) -> None:
    """`task` is a role for which there is no code. It is kept beside the position."""
    party = xml.Branch(package.resolve(element))
    names = (find_all(name, "givenName") + find_all(name, "surName") for name in find_all(party, "individualName"))
    people = distinct(" ".join(filter(None, map(own_text, parts))) for parts in names)
    if role == PARTY_ROLES["creator"]:
        package.draft.add_extra("authorLastName", *map(own_text, find_all(party, "individualName/surName")))
    organisation, position = own_text(xml.find(party, "organizationName")), own_text(xml.find(party, "positionName"))
    if not (people or organisation):
        people, position = [position], ""
    first, *others = people or [""]
    task = "" if is_placeholder(task) else in_words(task) if re.fullmatch("[a-z]+[A-Z][a-z]\\w+", task) else task
    package.draft.add_party(
        role,
        first,
        organisation,
        first_text(party, "electronicMailAddress"),
        identifiers=map(user_id, find_all(party, "userId")),
        position=", ".join(distinct([position, task])),
        url=first_text(party, "onlineUrl"),
    )
    for person in others:
        package.draft.add_party(role, person, organisation)


def user_id(element: xml.Element) -> str:
    """An ORCID or a ROR identifier as an address. An ISNI looks like an ORCID, so the directory must tell."""
    text = xml.text_of(element).replace(" ", "")
    if re.search(r"orcid|ror\.org", text, re.I):
        return text
    registry = re.search(r"\b(?:orcid|ror)\b", xml.attribute(element, "directory").lower())
    return f"https://{registry[0]}.org/{text}" if registry else ""


def read_projects(package: DataPackage) -> None:
    record = package.draft.record
    for project in package.find_all(package.resource, "project"):
        record.projects += map(own_text, find_all(project, "title"))
        # Editors put each award after the first in a related project.
        for award in find_all(project, "award") + find_all(project, "relatedProject/award"):
            parts = ("funderName", "awardNumber", "title", "awardUrl", "funderIdentifier")
            if any(values := [package.text(award, part) for part in parts]):
                record.funding.append(Funding(*values))
        for paragraph in re.split(r"\n\s*\n|\u2028-", prose(find_all(project, "funding"), package.language)):
            record.funding += read_funding(paragraph)
