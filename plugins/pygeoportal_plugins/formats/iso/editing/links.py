"""Links and thumbnails."""

from collections.abc import Collection, Iterator

from pygeoportal.plugin import Link, xml
from pygeoportal.plugin.editing import Refusal, Values, prune, with_role
from pygeoportal.plugin.text import distinct, is_safe
from pygeoportal.plugin.xml import Element, find, find_all
from pygeoportal_plugins.formats.iso.codes import PROFILE_ROLES
from pygeoportal_plugins.formats.iso.editing.document import IsoSection, valid_address
from pygeoportal_plugins.formats.iso.reading.links import stated_role
from pygeoportal_plugins.formats.iso.reading.properties import href, properties, value, value_of

_PLACES = (
    "identificationInfo/*/citation/*/onlineResource/*",
    "distributionInfo/*/distributor/*/distributorTransferOptions/*/onLine/*",
    "distributionInfo/*/transferOptions/*/onLine/*",
)
_FUNCTIONS = {"download": "download", "thumbnail": "browseGraphic", "page": "information"}


class Links(IsoSection):
    def rows(self) -> Iterator[tuple[Element, Values]]:
        for link in (found for path in _PLACES for found in find_all(self.document.root, path)):
            if url := _url(link):
                yield link, {"url": url, "name": value(link, "name"), "role": _role(link)}
        for graphic in self.document.in_infos("graphicOverview/*"):
            name = find(graphic, "fileName")
            # One that also has its address elsewhere would keep that.
            if is_safe(url := value_of(name)) and not href(name) and find(graphic, "linkage") is None:
                yield graphic, {"url": url, "name": value(graphic, "fileDescription"), "role": "thumbnail"}

    def add(self, values: Values) -> None:
        document = self.document
        if values["role"] == "thumbnail" and is_safe(values["url"]):
            graphic = document.add(document.info, "mri:graphicOverview/mcc:MD_BrowseGraphic")
            self.change(graphic, values, ("url", "name"))
        else:
            self._add_link(values)

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        document, is_graphic = self.document, "BrowseGraphic" in xml.local_name(element)
        if is_graphic and "role" in changed:
            _check_role(values, _role(self._add_link(values)))
            self.remove(element)
            return
        if "url" in changed and (is_graphic or document.is_part_3):
            document.write(document.ensure(element, "mcc:fileName" if is_graphic else "cit:linkage"), values["url"])
        elif "url" in changed:
            document.typed(document.ensure(element, "cit:linkage"), "cit:URL", valid_address(values["url"], "url"))
        if "name" in changed:
            document.optional(element, "mcc:fileDescription" if is_graphic else "cit:name", values["name"])
        if "role" in changed:
            self._set_role(element, values["role"])
            _check_role(values, _role(element))

    def remove(self, element: Element) -> None:
        prune(element)

    def _add_link(self, values: Values) -> Element:
        link = self.document.add(self._options(), "mrd:onLine/cit:CI_OnlineResource")
        self.change(link, values, ("url", "name"))
        self._set_role(link, values["role"])
        return link

    def _options(self) -> Element:
        """A size or a format is that of all the links beside it, so a new link joins none that has one."""
        distribution = self.document.object(self.document.root, "mdb:distributionInfo/mrd:MD_Distribution")
        for options in find_all(distribution, "transferOptions/*")[-1:]:
            if all(xml.local_name(child) == "onLine" for child in options):
                return options
        return self.document.add(distribution, "mrd:transferOptions/MD_DigitalTransferOptions")

    def _set_role(self, link: Element, role: str) -> None:
        document, profile = self.document, value(link, "applicationProfile")
        first, _, rest = profile.partition(";")
        others = rest.strip() if first in PROFILE_ROLES else profile
        if (wanted := "; ".join(distinct([role if role in PROFILE_ROLES else "", others]))) != profile:
            document.optional(link, "cit:applicationProfile", wanted)
        if role not in _FUNCTIONS:
            document.optional(link, "cit:function", "")
            return
        holder = document.ensure(link, "cit:function")
        document.code(holder, "cit:CI_OnLineFunctionCode", _FUNCTIONS[role])
        # GeoNetwork's usual protocol for a download would overrule the function.
        if role == "page" and value(link, "protocol").startswith("WWW:DOWNLOAD"):
            document.optional(link, "cit:protocol", "WWW:LINK")


def _url(link: Element) -> str:
    return value(link, "linkage") or href(find(link, "linkage"))


def _role(link: Element) -> str:
    protocol = value(link, "protocol") or href(find(link, "protocol"))
    return with_role(Link(_url(link), protocol, value(link, "name")), stated_role(properties(link))).role


def _check_role(values: Values, role: str) -> None:
    if values["role"] not in ("", role):
        raise Refusal(f"its address, name or protocol shows this link to be a {role}", "role")
