"""Responsible parties."""

from collections.abc import Collection, Iterator

from pygeoportal.plugin import xml
from pygeoportal.plugin.codes import ROLES
from pygeoportal.plugin.editing import Values, parent_of, prune, read_orcid, remove, set_text
from pygeoportal.plugin.xml import Element, find, find_all
from pygeoportal_plugins.formats.iso.codes import AUTHOR_ROLES
from pygeoportal_plugins.formats.iso.editing.document import IsoSection, remove_object
from pygeoportal_plugins.formats.iso.reading.properties import code, href, value_of

_PLACES = (
    "identificationInfo/*/citation/*/citedResponsibleParty",
    "identificationInfo/*/pointOfContact",
    "contact",
    "distributionInfo/*/distributor/*/distributorContact",
)
_HREF = xml.qualified("xlink:href")


class People(IsoSection):
    def rows(self) -> Iterator[tuple[Element, Values]]:
        for element in (found for path in _PLACES for found in find_all(self.document.root, f"{path}/*")):
            # ISO 19115-3 lets several share one role, which could not be changed for one of them.
            if len(find_all(element, "party/*")) > 1 or len(find_all(element, "party/*/individual/*")) > 1:
                continue
            person, organisation = _names(element)
            if value_of(person) or value_of(organisation):
                values = {"name": value_of(person), "organisation": value_of(organisation)}
                values |= {"email": value_of(_email(element)), "orcid": _orcid(element)[1]}
                yield element, values | {"role": code(element, "role", ROLES)}

    def add(self, values: Values) -> None:
        document = self.document
        if values["role"] in (*AUTHOR_ROLES, "publisher"):
            holder = document.add(document.citation, "cit:citedResponsibleParty")
        else:
            holder = document.add(document.info, "mri:pointOfContact")
        element = document.add(holder, "cit:CI_Responsibility" if document.is_part_3 else "cit:CI_ResponsibleParty")
        self.change(element, values, [name for name, text in values.items() if text or name == "role"])

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        document = self.document
        if "role" in changed:
            document.code(document.ensure(element, "cit:role"), "cit:CI_RoleCode", values["role"])
        if "organisation" in changed:
            self._set_organisation(element, values["organisation"])
        if "name" in changed:
            self._set_person(element, values["name"])
        if "email" in changed:
            self._set_email(element, values["email"])
        # An ORCID that was the link of a name has gone with the old name.
        if _orcid(element)[1] != values["orcid"]:
            self._set_orcid(element, values["orcid"])

    def remove(self, element: Element) -> None:
        holder = parent_of(element)
        name = xml.local_name(holder)
        if name in ("contact", "distributorContact") and len(find_all(parent_of(holder), f"{name}/*")) == 1:
            self.document.unknown(holder)
        else:
            remove_object(element)

    def _set_organisation(self, element: Element, name: str) -> None:
        document = self.document
        if not document.is_part_3:
            document.optional(element, "cit:organisationName", name)
            return
        party = document.object(element, "cit:party/CI_Organisation")
        if _is_person(party):
            person, party = party, document.add(parent_of(party), "cit:CI_Organisation")
            document.move(person, document.add(party, "individual"))
        document.optional(party, "cit:name", name)

    def _set_person(self, element: Element, name: str) -> None:
        document = self.document
        if not document.is_part_3:
            document.optional(element, "cit:individualName", name)
            return
        party = document.object(element, "cit:party/CI_Individual")
        person = party if _is_person(party) else document.object(party, "cit:individual/CI_Individual")
        document.optional(person, "cit:name", name)
        if not len(person):
            prune(person)

    def _set_email(self, element: Element, email: str) -> None:
        document, holder = self.document, _email(element)
        if holder is None:
            contact = document.object(_parties(element)[0], "cit:contactInfo/CI_Contact")
            holder = document.ensure(document.object(contact, "cit:address/CI_Address"), "cit:electronicMailAddress")
        if email:
            document.write(holder, email)
        else:
            prune(holder)

    def _set_orcid(self, element: Element, orcid: str) -> None:
        holder, _ = _orcid(element)
        if holder is None or holder in _names(element):
            holder = next(name for name in (holder, *_names(element)) if name is not None and value_of(name))
            self.document.write(holder, value_of(holder), orcid)
        elif not orcid:
            remove(parent_of(holder, 2))
        else:
            inner = holder[0] if len(holder) else holder
            set_text(inner, orcid)
            if inner.get(_HREF):
                inner.set(_HREF, orcid)


def _is_person(party: Element) -> bool:
    return "Individual" in xml.local_name(party)


def _parties(element: Element) -> list[Element]:
    """What has the details, a person before an organisation."""
    return find_all(element, "party/*/individual/*") + find_all(element, "party/*") or [element]


def _names(element: Element) -> tuple[Element | None, Element | None]:
    if find(element, "party") is None:
        return find(element, "individualName"), find(element, "organisationName")
    names = {_is_person(party): find(party, "name") for party in _parties(element)}
    return names.get(True), names.get(False)


def _email(element: Element) -> Element | None:
    holders = (one for party in _parties(element) for one in xml.descendants(party, "electronicMailAddress"))
    return next((holder for holder in holders if value_of(holder)), None)


def _orcid(element: Element) -> tuple[Element | None, str]:
    """The property that has it, which is a name, an identifier or a web page."""
    names = [(holder, href(holder)) for holder in _names(element)]
    others = [(one, text) for one in xml.descendants(element, "code", "linkage") for text in (value_of(one), href(one))]
    return next(((holder, orcid) for holder, text in names + others if (orcid := read_orcid(text))), (None, ""))
