"""People, organisations and who paid."""

import re

from pygeoportal.plugin import Draft, Funding, xml
from pygeoportal.plugin.codes import ROLES
from pygeoportal.plugin.text import is_placeholder
from pygeoportal_plugins.formats.iso.codes import AUTHOR_ROLES, FUNDER_ROLES
from pygeoportal_plugins.formats.iso.reading.properties import anchored, code_of, href, properties, value_of

_IDENTIFIER = re.compile(r"orcid\.org/|ror\.org/")
_FUNDING_LABEL = re.compile(
    r"(?:^(funded by|funding (?:was |is )?provided by|funding:|financé par|gefördert (?:durch|von))"
    r"|\b(award number|award title|award url|funder identifier):)\s+",
    re.I,
)


def read_parties(root: xml.Branch, infos: list[xml.Branch], draft: Draft) -> None:
    record = draft.record
    for info in infos:
        for party in xml.find_all(info, "citation/*/citedResponsibleParty/*") + xml.find_all(info, "pointOfContact/*"):
            _read_responsibility(party, draft)
    of_resource = len(record.parties)
    authors = set(record.names(*AUTHOR_ROLES))
    for party in xml.find_all(root, "contact/*"):
        # Whoever wrote the record did not thereby make the resource, where that has parties of its own.
        _read_responsibility(party, draft, authors if of_resource else None)
    for party in xml.find_all(root, "distributionInfo/*/distributor/*/distributorContact/*"):
        _read_responsibility(party, draft)


def _read_responsibility(element: xml.Element, draft: Draft, authors: set[str] | None = None) -> None:
    """With `authors`, no one else becomes an author."""
    parts = properties(element)
    role = code_of(parts.get("role"), ROLES) or "pointOfContact"
    if "party" not in parts:
        _add(role, parts.get("individualName"), parts.get("organisationName"), [element], draft, authors)
    # ISO 19115-3 has parties within the role, and people within an organisation.
    for party in xml.find_all(element, "party/*") if "party" in parts else ():
        name = xml.find(party, "name")
        if "Individual" in xml.local_name(party):
            _add(role, name, None, [party], draft, authors)
        elif people := xml.find_all(party, "individual/*"):
            for person in people:
                _add(role, xml.find(person, "name"), name, [person, party], draft, authors)
        else:
            _add(role, None, name, [party], draft, authors)


def _add(
    role: str,
    person_name: xml.Element | None,
    organisation_name: xml.Element | None,
    holders: list[xml.Element],
    draft: Draft,
    authors: set[str] | None,
) -> None:
    """`holders` have its details: a person's own come before those of the organisation."""
    person, organisation = _name(person_name, draft), _name(organisation_name, draft)
    found: dict[str, list[str]] = {"electronicMailAddress": [], "linkage": [], "positionName": [], "code": []}
    for holder in holders:
        for part in xml.find_all(holder, "contactInfo|positionName|partyIdentifier"):
            for element in xml.descendants(part, *found):
                found[xml.local_name(element)] += filter(None, (value_of(element), href(element)))
    email, position = (next(iter(found[name]), "") for name in ("electronicMailAddress", "positionName"))
    pages = [url for url in found["linkage"] if not _IDENTIFIER.search(url)]
    identifiers = [href(person_name), href(organisation_name), *found["code"], *found["linkage"]]
    if role in AUTHOR_ROLES and authors is not None and (person or organisation) not in authors:
        role = "pointOfContact"
    if role == "pointOfContact" and not (person or organisation):
        # A contact may be named by a post alone, such as "Data manager".
        person, position = position, ""
    url = pages[0] if pages else ""
    draft.add_party(
        role, person, organisation, email, identifiers=filter(None, identifiers), position=position, url=url
    )


def _name(holder: xml.Element | None, draft: Draft) -> str:
    """An ORCID or a ROR identifier is that of one party, and not of all that have its name."""
    return value_of(holder) if _IDENTIFIER.search(href(holder)) else anchored(holder, draft)


def read_funding(info: xml.Branch, draft: Draft) -> None:
    record = draft.record
    record.funding += filter(None, map(_credited, xml.find_all(info, "credit")))
    credited = {funding.funder for funding in record.funding}
    for party in record.parties:
        name = party.organisation or party.person
        if party.role in FUNDER_ROLES and name not in credited and not is_placeholder(name):
            record.funding.append(Funding(name, funder_id=party.ror))


def _credited(credit: xml.Element) -> Funding | None:
    """Only a credit that begins as `Funded by …` or `Award number: …` does. Most are citations or thanks."""
    text = value_of(credit)
    if not _FUNDING_LABEL.match(text):
        return None
    pieces = _FUNDING_LABEL.split(text)
    facts = {
        (label or "funder").lower(): fact.strip(" ;") for label, fact in zip(pieces[2::3], pieces[3::3], strict=True)
    }
    funder, award, title = (facts.get(label, "") for label in ("funder", "award number", "award title"))
    return Funding(funder, award, title, facts.get("award url") or href(credit), facts.get("funder identifier", ""))
