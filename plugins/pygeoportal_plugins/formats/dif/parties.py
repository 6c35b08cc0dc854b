"""The people and organisations of a DIF."""

from pygeoportal.plugin import Draft, xml
from pygeoportal.plugin.xml import Branch, find_all, first_text, texts
from pygeoportal_plugins.formats.fgdc.parties import ORGANISATION

_ORGANISATION_ROLES = {"ARCHIVER": "custodian", "PROCESSOR": "processor", "ORIGINATOR": "resourceProvider"}


def read_parties(root: Branch, citations: list[xml.Element], draft: Draft) -> None:
    creators = [name for citation in citations for name in texts(citation, "Dataset_Creator") if draft.stated(name)]
    for name in (name for listed in creators for name in listed.split(";")):
        _add_named("author", name, draft)
    for citation in citations:
        _add_named("editor", first_text(citation, "Dataset_Editor"), draft)
        draft.add_party("publisher", organisation=first_text(citation, "Dataset_Publisher"))
    # Where the citation names its creators, an investigator must not become a further author.
    investigator = "collaborator" if creators else "principalInvestigator"
    for personnel in find_all(root, "Personnel"):
        for role in texts(personnel, "Role") or [""]:
            _add_personnel(investigator if role.upper() == "INVESTIGATOR" else "pointOfContact", personnel, "", draft)
    for centre in find_all(root, "Data_Center|Organization"):
        names = (first_text(centre, f"Data_Center_Name|Organization_Name/{kind}_Name") for kind in ("Long", "Short"))
        name, url = next(filter(draft.stated, names), ""), first_text(centre, "Data_Center_URL|Organization_URL")
        for kind in texts(centre, "Organization_Type") or [""]:
            role = _ORGANISATION_ROLES.get(kind.upper(), "distributor")
            draft.add_party(role, organisation=name, url=draft.stated(url))
        for personnel in find_all(centre, "Personnel"):
            _add_personnel("pointOfContact", personnel, name, draft)
    draft.add_party("resourceProvider", organisation=first_text(root, "Originating_Center"))


def _add_named(role: str, name: str, draft: Draft) -> None:
    if ORGANISATION.search(name):
        draft.add_party(role, organisation=name)
    else:
        draft.add_party(role, person=name.strip())


def _add_personnel(role: str, personnel: xml.Element, organisation: str, draft: Draft) -> None:
    """DIF 9 has the names in the element itself."""
    for contact in find_all(personnel, "Contact_Person|Contact_Group") or [personnel]:
        email = first_text(contact, "Email")
        if group := first_text(contact, "Name"):
            draft.add_party(role, organisation=group, email=email)
        else:
            names = (draft.stated(first_text(contact, f"{part}_Name")) for part in ("First", "Middle", "Last"))
            draft.add_party(role, " ".join(filter(None, names)), organisation, email)
