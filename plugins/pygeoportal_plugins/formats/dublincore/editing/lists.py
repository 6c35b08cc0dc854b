"""People, subjects and links, which are a term each."""

from collections.abc import Collection, Iterator

from pygeoportal.plugin import xml
from pygeoportal.plugin.editing import Refusal, Values, read_orcid, remove, set_text
from pygeoportal.plugin.xml import Element
from pygeoportal_plugins.formats.dublincore.editing.document import DcDocument, DcSection
from pygeoportal_plugins.formats.dublincore.links import is_link
from pygeoportal_plugins.formats.dublincore.terms import ORCID, PARTY_ROLES, URL, address_of, scheme_of, value_of

_SIMPLE = {"originator": "dc:creator", "publisher": "dc:publisher", "contributor": "dc:contributor"}
_PARTIES = _SIMPLE | {"rightsHolder": "dct:rightsHolder", "mediator": "dct:mediator"}


class People(DcSection):
    fields = ("name", "organisation", "role", "orcid")

    def __init__(self, document: DcDocument) -> None:
        super().__init__(document)
        self.roles = tuple(_PARTIES if document.is_qualified else _SIMPLE)

    def rows(self) -> Iterator[tuple[Element, Values]]:
        for name, role in PARTY_ROLES.items():
            for term in self.document.plain(name):
                text = xml.text_of(term)
                orcid = next(filter(None, map(read_orcid, [*term.values(), *ORCID.findall(text)])), "")
                field = "organisation" if name in ("publisher", "rightsHolder") else "name"
                yield term, {field: ORCID.sub("", text).strip(" ,;") if orcid else text, "role": role, "orcid": orcid}

    def add(self, values: Values) -> None:
        self.change(self._new(values["role"]), values, ())

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        if values["name"] and values["organisation"]:
            raise Refusal("Dublin Core has room for one name: a person's or an organisation's", "organisation")
        if "role" in changed:
            old, element = element, self._new(values["role"])
            element.attrib.update(dict(old.items()))
            remove(old)
        for name, text in element.items():
            if read_orcid(text) not in ("", values["orcid"]):
                del element.attrib[name]
        name = values["name"] or values["organisation"]
        is_told = not values["orcid"] or any(map(read_orcid, element.values()))
        set_text(element, name if is_told else f"{name} ({values['orcid']})")

    def _new(self, role: str) -> Element:
        if not role:
            raise Refusal("Dublin Core needs a role for each party", "role")
        return self.document.add_term(_PARTIES[role])


class Keywords(DcSection):
    def __init__(self, document: DcDocument) -> None:
        super().__init__(document)
        # Only CSW's schema lets a term name its scheme.
        self.fields = ("text", "thesaurus") if document.is_csw else ("text",)

    def rows(self) -> Iterator[tuple[Element, Values]]:
        for term in self.document.plain("subject"):
            yield term, {"text": xml.text_of(term), "thesaurus": scheme_of(term)}

    def add(self, values: Values) -> None:
        self.document.add_term("dc:subject", values["text"], scheme=values["thesaurus"])

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        if "text" in changed:
            set_text(element, values["text"])
            _drop_attributes(element, address_of(element))
        if "thesaurus" in changed:
            element.attrib.pop(xml.qualified("xsi:type"), None)
            _drop_attributes(element, scheme_of(element))
            element.attrib.update({"scheme": values["thesaurus"]} if values["thesaurus"] else {})


class Links(DcSection):
    """Simple Dublin Core has them as further identifiers. The first is the record's own, so it is no row."""

    fields = ("url",)

    def rows(self) -> Iterator[tuple[Element, Values]]:
        document, own = self.document, self._own_identifier()
        references = filter(is_link, document.plain("references"))
        identifiers = (term for term in document.plain("identifier") if term is not own)
        for term in (*document.plain("URI"), *references, *identifiers):
            if URL.fullmatch(text := xml.text_of(term)):
                yield term, {"url": text}

    def add(self, values: Values) -> None:
        document = self.document
        if document.is_qualified:
            term = document.add_term("dct:references", scheme="WWW:LINK" if document.is_csw else "")
        elif self._own_identifier() is None:
            raise Refusal("a link would become the identifier of this record, which has none", "url")
        else:
            term = document.add_term("dc:identifier")
        self.change(term, values, ())

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        if not URL.fullmatch(values["url"]):
            raise Refusal("in Dublin Core a link begins with http, https or ftp, and has no spaces", "url")
        set_text(element, values["url"])

    def _own_identifier(self) -> Element | None:
        return next((term for term in xml.descendants(self.document.root, "identifier") if value_of(term)), None)


def _drop_attributes(term: Element, value: str) -> None:
    for name, text in term.items():
        if value and text.strip() == value:
            del term.attrib[name]
