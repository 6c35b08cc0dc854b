"""The people and organisations of an FGDC document."""

import re

from pygeoportal.plugin import Draft
from pygeoportal.plugin.xml import Branch, find_all, first_text, texts

_CONTACTS = (
    ("pointOfContact", "idinfo/ptcontac/cntinfo"),
    ("distributor", "distinfo/distrib/cntinfo"),
    ("pointOfContact", "metainfo/metc/cntinfo"),
    ("processor", "dataqual/lineage/procstep/proccont/cntinfo"),
)
_MERCURY_CONTACTS = (
    ("principalInvestigator", "mercury/Principal_Investigator"),
    ("pointOfContact", "mercury/Contact_Person"),
)
ORGANISATION = re.compile(
    r"\b(?:administration|agency|association|authority|bureau|cent(?:er|re)|collection|college|commission|committee"
    r"|company|conservancy|consortium|corporation|council|county|department|dept|district|division|foundation"
    r"|government|group|inc|institut\w*|laboratory|library|llc|ltd|ministry|museum|national|network|observatory|office"
    r"|organi[sz]ation|program(?:me)?|project|services?|society|staff|survey|systems?|team|universit\w+"
    r"|(?:city|state) of|(?<=& )co|gmbh|participants|esri|nasa|noaa|usda|usgs)\b",
    re.I,
)


def read_parties(root: Branch, citation: Branch, draft: Draft) -> None:
    contacts = [(role, Branch(contact)) for role, path in _CONTACTS for contact in find_all(root, path)]
    organisations = {name for _, contact in contacts for name in texts(contact, "*/cntorg")}

    def add_named(role: str, name: str, email: str = "") -> None:
        """FGDC does not say whether an originator is a person."""
        if name in organisations or ORGANISATION.search(name):
            draft.add_party(role, organisation=name, email=email)
        else:
            draft.add_party(role, person=name, email=email)

    for name in texts(citation, "origin"):
        add_named("originator", name)
    for name in texts(citation, "pubinfo/publish"):
        draft.add_party("publisher", organisation=name)
    for role, contact in contacts:
        person, organisation = first_text(contact, "*/cntper"), first_text(contact, "*/cntorg")
        email, position = first_text(contact, "cntemail"), first_text(contact, "cntpos")
        draft.add_party(role, person, organisation, email, position=position)
    for role, path in _MERCURY_CONTACTS:
        for party in find_all(root, path):
            add_named(role, first_text(party, "Name"), first_text(party, "Email"))
