"""The parties of a resource, whose role is mostly the name of their element."""

from collections.abc import Collection, Iterator

from pygeoportal.plugin import xml
from pygeoportal.plugin.editing import Refusal, Values, read_orcid, remove, set_text
from pygeoportal.plugin.xml import Element, find, find_all
from pygeoportal_plugins.formats.eml.editing.document import EmlDocument, EmlSection, is_reference
from pygeoportal_plugins.formats.eml.parties import ASSOCIATED_ROLES, PARTY_ROLES, role_of, user_id
from pygeoportal_plugins.formats.eml.texts import own_text

_ELEMENTS = {role: name for name, role in PARTY_ROLES.items()}
_DEMANDED = {"creator": "an originator", "contact": "a point of contact"}


class People(EmlSection):
    roles = ("originator", *sorted(ASSOCIATED_ROLES))

    def __init__(self, document: EmlDocument) -> None:
        super().__init__(document)
        names = _DEMANDED if document.is_dataset else ["creator"]
        self._demanded = [name for name in names if find(document.resource, name) is not None]

    def rows(self) -> Iterator[tuple[Element, Values]]:
        for party in find_all(self.document.resource, "|".join(PARTY_ROLES)):
            values = {"name": _name(party), "organisation": own_text(find(party, "organizationName"))}
            if any(values.values()) and not is_reference(party) and len(find_all(party, "individualName")) < 2:
                values |= {"role": role_of(party)[0], "email": own_text(find(party, "electronicMailAddress"))}
                yield party, values | {"orcid": _orcid(party)[1]}

    def add(self, values: Values) -> None:
        self._fill(self._new_party(values["role"]), values, [name for name in values if values[name]])

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        if "role" in changed:
            element = self._recast(element, values["role"])
        self._fill(element, values, changed)

    def remove(self, element: Element) -> None:
        self.document.discard(element)

    def finish(self) -> None:
        for name in self._demanded:
            if find(self.document.resource, name) is None:
                raise Refusal(f"EML needs {_DEMANDED[name]}")

    def _element_name(self, role: str) -> str:
        if not role:
            raise Refusal("EML needs a role for each party", "role")
        name, resource = _ELEMENTS.get(role, "associatedParty"), self.document.resource
        has_room = self.document.is_dataset and (name == "contact" or find(resource, "publisher") is None)
        return "associatedParty" if name in ("contact", "publisher") and not has_room else name

    def _new_party(self, role: str) -> Element:
        party = self.document.add(self.document.resource, self._element_name(role))
        if xml.local_name(party) == "associatedParty":
            self.document.add(party, "role", role)
        return party

    def _recast(self, party: Element, role: str) -> Element:
        if xml.local_name(party) == self._element_name(role) == "associatedParty":
            self.document.put(party, "role", role)
            return party
        new = self._new_party(role)
        new.attrib.update(dict(party.items()))
        for child in list(party):
            if xml.local_name(child) != "role":
                self.document.move(child, new)
        remove(party)
        return new

    def _fill(self, party: Element, values: Values, changed: Collection[str]) -> None:
        if "name" in changed:
            self._set_name(party, values["name"])
        for field, name in (("organisation", "organizationName"), ("email", "electronicMailAddress")):
            if field in changed:
                self._set(party, name, values[field])
        if "orcid" in changed:
            old = _orcid(party)[0]
            if old is None:
                self.document.add(party, "userId", values["orcid"], directory="https://orcid.org")
            elif values["orcid"]:
                set_text(old, values["orcid"])
            else:
                remove(old)

    def _set(self, parent: Element, name: str, text: str) -> None:
        if not text:
            self.document.put(parent, name, "")
        elif own_text(element := self.document.ensure(parent, name)) != text:
            set_text(element, text, keep=["value"])

    def _set_name(self, party: Element, name: str) -> None:
        if not name:
            self.document.put(party, "individualName", "")
            return
        person = self.document.ensure(party, "individualName")
        old_given = find_all(person, "givenName")
        before = " ".join(filter(None, map(own_text, old_given)))
        given, surname = _split(name, before, own_text(find(person, "surName")))
        self._set(person, "surName", surname)
        if given != before:
            for further in old_given[1:]:
                remove(further)
            self._set(person, "givenName", given)


def _name(party: Element) -> str:
    parts = find_all(party, "individualName/givenName") + find_all(party, "individualName/surName")
    return " ".join(filter(None, map(own_text, parts)))


def _split(name: str, given: str, surname: str) -> tuple[str, str]:
    """The given names and the surname. A part that was not edited shows where they meet."""
    if surname and f" {name}".endswith(f" {surname}"):
        return name.removesuffix(surname).strip(), surname
    if given and name.startswith(f"{given} "):
        return given, name.removeprefix(f"{given} ")
    first, _, last = name.rpartition(" ")
    return ("", name) if "," in name else (first, last)


def _orcid(party: Element) -> tuple[Element | None, str]:
    found = ((element, read_orcid(user_id(element))) for element in find_all(party, "userId"))
    return next(((element, orcid) for element, orcid in found if orcid), (None, ""))
