"""The licence, among the other constraints."""

import re
from collections.abc import Collection, Iterator

from pygeoportal.plugin import xml
from pygeoportal.plugin.codes import known_licence
from pygeoportal.plugin.editing import Values, parent_of, remove
from pygeoportal.plugin.text import clean
from pygeoportal.plugin.xml import Element, find
from pygeoportal_plugins.formats.iso.codes import INSPIRE_ACCESS, INSPIRE_USE
from pygeoportal_plugins.formats.iso.editing.document import IsoSection, remove_object
from pygeoportal_plugins.formats.iso.reading.properties import address, href, value, value_of, values

_LICENCE_WORD = re.compile(r"li[cs]en[cstz]|lizenz", re.I)
_LICENCE_CODES = {"license", "licence"}
# In characters. A longer text says more than a licence's name, so it is no row.
_LONGEST_NAME = 200


class Licence(IsoSection):
    def rows(self) -> Iterator[tuple[Element, Values]]:
        offers = []
        for holder in self.document.in_infos("resourceConstraints/*/useLimitation|otherConstraints|reference"):
            name, url = self._stated(holder)
            is_known, is_declared = bool(known_licence(url) or known_licence(name)), _is_declared(holder)
            is_cited = xml.local_name(holder) == "reference" or (is_declared and find(holder, "Anchor") is not None)
            if INSPIRE_ACCESS in url or INSPIRE_USE in url or (len(name) > _LONGEST_NAME and not (url or is_cited)):
                continue
            if is_known or is_cited or (url and _LICENCE_WORD.search(f"{name} {url}")):
                rank = not (url or is_cited), not is_known, not is_declared
                offers.append((rank, holder, {"name": name, "url": url}))
        return ((holder, found) for _, holder, found in sorted(offers, key=lambda offer: offer[0]))

    def add(self, values: Values) -> None:
        document = self.document
        group = document.add(document.info, "mri:resourceConstraints/mco:MD_LegalConstraints")
        for code in ("licence" if document.is_part_3 else "license", "otherRestrictions"):
            document.code(document.add(group, "useConstraints"), "MD_RestrictionCode", code)
        document.write(document.add(group, "otherConstraints"), values["name"], values["url"], is_anchor=True)

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        is_evident = _is_declared(element) or known_licence(values["url"])
        if is_evident and xml.local_name(element) != "reference":
            self.document.write(element, values["name"], values["url"], is_anchor=True)
        else:
            self.add(values)
            self.remove(element)

    def remove(self, element: Element) -> None:
        group = parent_of(element)
        remove(element)
        # These codes only pointed to the text.
        if all(value_of(child) in {*_LICENCE_CODES, "otherRestrictions"} for child in group):
            remove_object(group)

    def _stated(self, holder: Element) -> tuple[str, str]:
        if xml.local_name(holder) == "reference":
            return value(holder, "*/title"), value(holder, "*/onlineResource/*/linkage") or address(holder, "*/title")
        return clean(self.document.locales.text(holder)), href(holder)


def _is_declared(holder: Element) -> bool:
    return not _LICENCE_CODES.isdisjoint(values(parent_of(holder), "useConstraints"))
