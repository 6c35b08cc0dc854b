"""The creators, contributors, publisher and funders of a DataCite resource."""

import re
from typing import Any

from pygeoportal.plugin import Draft, Funding
from pygeoportal.plugin.codes import doi_url
from pygeoportal.plugin.data import objects_at, text_at, texts_at
from pygeoportal_plugins.formats.datacite.vocabulary import CONTRIBUTOR_ROLES, known
from pygeoportal_plugins.formats.fgdc.parties import ORGANISATION

_INSTITUTIONS = ("HostingInstitution", "RegistrationAgency", "RegistrationAuthority", "ResearchGroup", "Funder")
_NO_FUNDER = re.compile(r"funding information not available\W*|no funding\W*", re.I)


def read_parties(fields: dict[str, Any], draft: Draft) -> None:
    for creator in _named(fields, "creators"):
        _add_party("author", creator, draft)
    for publisher in _named(fields, "publisher"):
        name, identifiers = known(text_at(publisher, "name")), texts_at(publisher, "publisherIdentifier")
        draft.add_party("publisher", organisation=name, identifiers=identifiers)
    for contributor in _named(fields, "contributors"):
        kind = text_at(contributor, "contributorType")
        _add_party(CONTRIBUTOR_ROLES.get(kind, "contributor"), contributor, draft)
        # Before kernel 4, funders were contributors.
        if kind == "Funder":
            award = text_at(contributor, "nameIdentifiers", "nameIdentifier")
            is_grant = award.startswith("info:eu-repo/grantAgreement/")
            _add_funding(Funding(text_at(contributor, "name"), award if is_grant else ""), draft)
    for grant in objects_at(fields, "fundingReferences"):
        funder, award, title = (known(text_at(grant, key)) for key in ("funderName", "awardNumber", "awardTitle"))
        _add_funding(Funding(funder, award, title, text_at(grant, "awardUri"), _funder_id(grant)), draft)


def _named(holder: dict[str, Any], key: str) -> list[dict[str, Any]]:
    """The REST API gives either names or objects, as it is asked."""
    return [{"name": name} for name in texts_at(holder, key)] + objects_at(holder, key)


def _add_party(role: str, party: dict[str, Any], draft: Draft) -> None:
    parts = texts_at(party, "familyName") + texts_at(party, "givenName")
    name = known(text_at(party, "name")) or ", ".join(parts)
    identifiers = [_identifier(one) for one in objects_at(party, "nameIdentifiers")]
    identifiers += texts_at(party, "nameIdentifiers")
    kind = text_at(party, "nameType")
    seems_institution = text_at(party, "contributorType") in _INSTITUTIONS or ORGANISATION.search(name)
    if kind == "Organizational" or (not kind and not parts and seems_institution):
        draft.add_party(role, organisation=name, identifiers=identifiers)
        return
    for affiliation in _named(party, "affiliation") or [{}]:
        stated = [*identifiers, *texts_at(affiliation, "affiliationIdentifier")]
        draft.add_party(role, name, known(text_at(affiliation, "name")), identifiers=stated)


def _identifier(holder: dict[str, Any]) -> str:
    """As an address where the scheme says so. An ISNI looks like an ORCID, and is none."""
    text, scheme = text_at(holder, "nameIdentifier"), text_at(holder, "nameIdentifierScheme").lower()
    if scheme in ("orcid", "ror") and text and scheme not in text.lower():
        return f"https://{scheme}.org/{text}"
    return "" if scheme == "isni" else text


def _funder_id(grant: dict[str, Any]) -> str:
    text = text_at(grant, "funderIdentifier")
    is_bare = text.isdigit() and text_at(grant, "funderIdentifierType") == "Crossref Funder ID"
    return doi_url(f"10.13039/{text}") if is_bare else text


def _add_funding(funding: Funding, draft: Draft) -> None:
    if funding != Funding() and not _NO_FUNDER.fullmatch(funding.funder):
        draft.record.funding.append(funding)
