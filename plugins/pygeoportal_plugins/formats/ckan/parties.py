"""People and organisations, given as names or as objects."""

import re

from pygeoportal.plugin import Draft
from pygeoportal.plugin.codes import ROLES, known_code
from pygeoportal.plugin.data import text_at
from pygeoportal_plugins.formats.ckan.package import Package, by_language

_ROLES = {"author": "originator", "creator": "originator", "maintainer": "pointOfContact"}
_ROLES |= dict.fromkeys(("contact", "contact_point", "contact_points"), "pointOfContact")
_ROLES |= {"publisher": "publisher", "contributor": "contributor"}
_ACCOUNT = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_EMAIL = re.compile(r"[^\s@]+@[^\s@]+")


def read_parties(package: Package, draft: Draft) -> None:
    owners = (Package(one, package.languages) for one in package.objects("organization"))
    owner = next((one.text("title_translated", "title", "name") for one in owners), package.text("organization"))
    for field, role in _ROLES.items():
        email, url = package.text(f"{field}_email"), package.text(f"{field}_url")
        objects = [one for one in package.objects(field) if not by_language(one)]
        for one in objects:
            _add_object(Package(one, package.languages), role, draft)
        for name in () if objects else package.texts(f"{field}_name", field) or [""]:
            _add_name(draft, role, name, email, url, owner)
    for party in map(Package, package.objects("responsible_party")):
        for role in party.texts("roles", "role") or [""]:
            draft.add_party(known_code(ROLES, role) or "pointOfContact", organisation=party.text("name"))
    draft.add_party("publisher", organisation=text_at(package.values("publication"), "publisher"))
    draft.add_party("owner" if draft.record.names("publisher") else "publisher", organisation=owner)


def _add_name(draft: Draft, role: str, name: str, email: str, url: str, owner: str) -> None:
    if _EMAIL.fullmatch(name):
        name, email = "", email or name
    if name and not _ACCOUNT.fullmatch(name):
        is_organisation = role == "publisher" or name == owner
        draft.add_party(role, *(("", name) if is_organisation else (name, "")), email, url=url)
    elif email:
        # An address without a name is a way to reach the site's organisation, and shows no authorship.
        draft.add_party("pointOfContact", organisation=owner or email, email=email)


def _add_object(party: Package, role: str, draft: Draft) -> None:
    name = party.text("name", "full_name", "author_name", "contact_name", "publisher_name", "family_name")
    name, organisation = f"{party.text('given_name')} {name}".strip(), party.text("affiliation", "organization")
    if role == "publisher":
        name, organisation = "", name or organisation
    identifiers = [party.text(key) for key in ("identifier", "orcid", "uri")]
    email = party.text("email", "author_email", "contact_email")
    draft.add_party(role, name, organisation, email, identifiers=identifiers, url=party.text("url"))
