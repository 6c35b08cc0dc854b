"""Originators and the publisher, who have only a name, and contacts."""

from collections.abc import Collection, Iterator

from pygeoportal.plugin import xml
from pygeoportal.plugin.editing import Refusal, Values, parent_of, remove, set_text
from pygeoportal.plugin.xml import Element, find, find_all, first_text
from pygeoportal_plugins.formats.fgdc.editing.document import CITATION, LAYOUT, FgdcSection, add_unknown
from pygeoportal_plugins.formats.fgdc.parties import ORGANISATION

_CONTACTS = {"idinfo/ptcontac": "pointOfContact", "distinfo/distrib": "distributor", "metainfo/metc": "pointOfContact"}
# By its name, a party of which the standard allows one.
_ONLY_ONE = {"idinfo/ptcontac": "point of contact for the data", f"{CITATION}/pubinfo": "publisher"}


class People(FgdcSection):
    fields = ("name", "organisation", "role", "email")
    roles = ("originator", "pointOfContact", "publisher", "distributor")

    def __init__(self, root: Element) -> None:
        super().__init__(root)
        self._before = {path: len(find_all(root, path)) for path in (*_ONLY_ONE, f"{CITATION}/origin")}

    def rows(self) -> Iterator[tuple[Element, Values]]:
        for origin in find_all(self.root, f"{CITATION}/origin"):
            name = xml.text_of(origin)
            yield origin, {"organisation" if ORGANISATION.search(name) else "name": name, "role": "originator"}
        for publisher in find_all(self.root, f"{CITATION}/pubinfo/publish"):
            yield publisher, {"organisation": xml.text_of(publisher), "role": "publisher"}
        for path, role in _CONTACTS.items():
            for contact in find_all(self.root, f"{path}/cntinfo"):
                names = {"name": first_text(contact, "*/cntper"), "organisation": first_text(contact, "*/cntorg")}
                if any(names.values()):
                    yield contact, names | {"role": role, "email": xml.text_of(find(contact, "cntemail"))}

    def add(self, values: Values) -> None:
        match values["role"]:
            case "originator":
                element = LAYOUT.add(LAYOUT.ensure(self.root, CITATION), "origin")
            case "publisher":
                publication = self._vacant(LAYOUT.ensure(self.root, CITATION), "pubinfo", "publish")
                add_unknown(publication, "pubplace")
                element = LAYOUT.ensure(publication, "publish")
            case "pointOfContact":
                holder = self._vacant(LAYOUT.ensure(self.root, "idinfo"), "ptcontac", "*/*/cntper|cntorg")
                element = _contact(holder)
            case "distributor":
                element = _contact(LAYOUT.add(self.root, "distinfo/distrib"))
                add_unknown(parent_of(element, 2), "distliab")
            case _:
                raise Refusal("FGDC needs a role for each party", "role")
        self.change(element, values, ("name", "organisation", "email"))

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        if "role" in changed:
            raise Refusal("in FGDC each role has other details; remove this party and add it in the new role", "role")
        if xml.local_name(element) != "cntinfo":
            if values["email"] or (values["name"] and values["organisation"]):
                field = "email" if values["email"] else "organisation"
                raise Refusal(f"FGDC has room for one name and nothing else for each {values['role']}", field)
            set_text(element, values["name"] or values["organisation"])
            return
        if "name" in changed or "organisation" in changed:
            _set_names(element, {"cntper": values["name"], "cntorg": values["organisation"]})
        if "email" in changed:
            LAYOUT.put(element, "cntemail", values["email"])

    def remove(self, element: Element) -> None:
        holder = parent_of(element)
        match xml.local_name(holder):
            case "citeinfo":
                remove(element)
            case "metc":
                raise Refusal("FGDC needs the contact for the metadata; it can be changed, but not removed")
            case "distrib" if len(find_all(parent_of(holder), "distrib|distliab")) < len(parent_of(holder)):
                raise Refusal("FGDC needs the distributor for its terms of order; it can be changed, but not removed")
            case "distrib":
                remove(parent_of(holder))
            case _:
                remove(holder)

    def finish(self) -> None:
        if self._before[f"{CITATION}/origin"] and find(self.root, f"{CITATION}/origin") is None:
            raise Refusal("FGDC needs an originator")
        for path, name in _ONLY_ONE.items():
            if len(find_all(self.root, path)) > max(1, self._before[path]):
                raise Refusal(f"FGDC has room for only one {name}")

    def _vacant(self, parent: Element, name: str, path_of_name: str) -> Element:
        """One that a template left without a name, or else a new one."""
        found = (holder for holder in find_all(parent, name) if not first_text(holder, path_of_name))
        vacant = next(found, None)
        return LAYOUT.add(parent, name) if vacant is None else vacant


def _contact(holder: Element) -> Element:
    contact = LAYOUT.ensure(holder, "cntinfo")
    add_unknown(contact, *(f"cntaddr/{name}" for name in ("addrtype", "city", "state", "postal")), "cntvoice")
    return contact


def _set_names(contact: Element, names: dict[str, str]) -> None:
    """Either the person or the organisation comes first, and that one must have a name."""
    primary = find(contact, "cntperp|cntorgp")
    if primary is not None and not names[xml.local_name(primary).removesuffix("p")]:
        remove(primary)
        primary = None
    if primary is None:
        primary = LAYOUT.ensure(contact, "cntperp" if names["cntper"] else "cntorgp")
    for name, text in names.items():
        if first_text(primary, name) != text:
            LAYOUT.put(primary, name, text)
