"""ISO's elements, in the namespaces of either version."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from hashlib import sha256
from typing import ClassVar

from lxml import etree

from pygeoportal.plugin import Date, Identifier, Party, Publication
from pygeoportal.plugin.text import distinct, xml_safe
from pygeoportal.plugin.xml import Element
from pygeoportal_plugins.formats.iso.codes import CODE_LISTS, DATE_TYPES
from pygeoportal_plugins.formats.iso.schema import as_uri

GML_3_2 = "http://www.opengis.net/gml/3.2"
_LANGUAGES = "http://www.loc.gov/standards/iso639-2/"
# XML Schema has no year 0.
_DATE = re.compile(r"-?(?!0000)\d{4}(-\d\d){0,2}")


class Builder(ABC):
    """Adds the elements of one document. A subclass says how its version writes those that differ."""

    free_text_type: ClassVar[str]

    def __init__(self, publication: Publication, namespaces: Mapping[str, str]) -> None:
        self.publication, self.record = publication, publication.record
        self.is_brief = publication.element_set == "brief"
        self._namespaces = namespaces
        # Identifiers in XML must be unique in a whole page of records.
        self._id_prefix = f"r{sha256(publication.id.encode(errors='replace')).hexdigest()[:12]}"
        self._id_count = 0
        languages = [one.language for one in self.record.translations]
        if not self.is_brief:
            languages += [language for word in self.record.keyword_details for language, _ in word.translations]
        self.locale_ids = {language: self.new_id("locale") for language in distinct(languages)}

    @abstractmethod
    def party(self, parent: Element, path: str, party: Party) -> None: ...

    @abstractmethod
    def linkage(self, resource: Element, url: str) -> None: ...

    @abstractmethod
    def data_format(self, parent: Element, name: str) -> None: ...

    def code_list(self, name: str, value: str) -> str:
        """The address of the list of that name that has the value."""
        return CODE_LISTS + name

    def identifier_class(self, identifier: Identifier) -> str:
        return "mcc:MD_Identifier"

    def new_id(self, kind: str) -> str:
        self._id_count += 1
        return f"{self._id_prefix}-{kind}-{self._id_count}"

    def root(self, prefixes: Iterable[str]) -> Element:
        declared = {prefix: self._namespaces[prefix] for prefix in prefixes}
        return etree.Element(self._tag("mdb", "MD_Metadata"), nsmap=declared)

    def add(self, parent: Element, path: str, text: str | None = None, /, **attributes: str) -> Element:
        """A chain of new elements, of which the last is filled. A step with no prefix has that of the one before."""
        prefix = ""
        for step in path.split("/"):
            stated, _, name = step.rpartition(":")
            prefix = stated or prefix
            parent = etree.SubElement(parent, self._tag(prefix, name))
        if text:
            parent.text = xml_safe(text)
        for name, value in attributes.items():
            if value:
                parent.set(self._tag(*name.split("__")) if "__" in name else name, xml_safe(value))
        return parent

    def missing(self, parent: Element, path: str) -> None:
        self.add(parent, path, gco__nilReason="missing")

    def text(
        self,
        parent: Element,
        path: str,
        text: str,
        url: str = "",
        translations: Iterable[tuple[str, str]] = (),
        *,
        required: bool = False,
    ) -> None:
        """With an address it is an anchor."""
        others = [(language, other) for language, other in translations if other and language in self.locale_ids]
        if not (text or url or others):
            if required:
                self.missing(parent, path)
            return
        holder = self.add(parent, path, xsi__type=self.free_text_type if others else "")
        if url:
            self.add(holder, "gcx:Anchor", text, xlink__href=as_uri(url))
        elif text:
            self.add(holder, "gco:CharacterString", text)
        if others:
            group = self.add(holder, "lan:PT_FreeText")
            for language, other in others:
                self.add(group, "lan:textGroup/LocalisedCharacterString", other, locale=f"#{self.locale_ids[language]}")

    def anchored(self, parent: Element, path: str, text: str) -> None:
        """With the address that the record gives for that text, if any."""
        self.text(parent, path, text, self.record.anchors.get(text, ""))

    def translated(self, parent: Element, path: str, name: str, *, required: bool = False) -> None:
        """The record's title, abstract, purpose or lineage, in all its languages."""
        text = self.publication.title if name == "title" else getattr(self.record, name)
        others = [(one.language, getattr(one, name)) for one in self.record.translations]
        self.text(parent, path, text, translations=others, required=required)

    def code(self, parent: Element, path: str, value: str, *, required: bool = False) -> None:
        """The path ends in the name of the list."""
        holder, _, last = path.rpartition("/")
        if value:
            name = last.rpartition(":")[2]
            address = _LANGUAGES if name == "LanguageCode" else self.code_list(name, value)
            self.add(parent, path, value, codeList=address, codeListValue=as_uri(value))
        elif required:
            self.missing(parent, holder)

    def date_stamp(self, parent: Element, path: str) -> None:
        stamp = self.publication.date_stamp
        self.add(parent, f"{path}/gco:{'DateTime' if 'T' in stamp else 'Date'}", stamp)

    def citation(self, parent: Element, path: str, title: str, url: str = "", date: Date | None = None) -> Element:
        citation = self.add(parent, f"{path}/cit:CI_Citation")
        self.text(citation, "cit:title", title, url, required=True)
        self.dates(citation, [date] if date else [])
        return citation

    def dates(self, citation: Element, dates: Iterable[Date]) -> None:
        usable = [date for date in dates if _DATE.fullmatch(date.iso)]
        for date in usable:
            element = self.add(citation, "cit:date/CI_Date")
            self.add(element, "cit:date/gco:Date", date.iso)
            self.code(element, "cit:dateType/CI_DateTypeCode", DATE_TYPES.get(date.kind, date.event), required=True)
        if not usable:
            self.missing(citation, "cit:date")

    def identifier(self, parent: Element, path: str, identifier: Identifier) -> None:
        self.identifier_parts(self.add(parent, f"{path}/{self.identifier_class(identifier)}"), identifier)

    def identifier_parts(self, element: Element, identifier: Identifier) -> None:
        self.text(element, "mcc:code", identifier.value, identifier.url, required=True)
        self.text(element, "mcc:codeSpace", identifier.scheme)

    def online_resource(self, parent: Element, path: str, url: str) -> Element:
        resource = self.add(parent, f"{path}/cit:CI_OnlineResource")
        self.linkage(resource, url)
        return resource

    def contact_info(self, parent: Element, party: Party) -> None:
        if party.email or party.url:
            contact = self.add(parent, "cit:contactInfo/CI_Contact")
            self.text(contact, "cit:address/CI_Address/electronicMailAddress", party.email)
            if party.url:
                self.online_resource(contact, "cit:onlineResource", party.url)

    def party_addresses(self, party: Party) -> tuple[str, str]:
        """Of the person and of the organisation. Where there is only one name, it takes either identifier."""
        anchors = self.record.anchors
        person = party.orcid or ("" if party.organisation else party.ror) or anchors.get(party.person, "")
        organisation = party.ror or ("" if party.person else party.orcid) or anchors.get(party.organisation, "")
        return person if party.person else "", organisation if party.organisation else ""

    def _tag(self, prefix: str, name: str) -> str:
        return f"{{{self._namespaces[prefix]}}}{name}"
