"""Keywords, which share a group with the others of their thesaurus, and the names of places."""

from collections.abc import Collection, Iterator

from pygeoportal.plugin import xml
from pygeoportal.plugin.editing import Values, parent_of, prune, remove
from pygeoportal.plugin.xml import Element, find, find_all
from pygeoportal_plugins.formats.iso.editing.document import IsoSection, remove_object
from pygeoportal_plugins.formats.iso.reading.properties import code, href, value, value_of


class Keywords(IsoSection):
    kind = ""

    def rows(self) -> Iterator[tuple[Element, Values]]:
        for group in self.document.in_infos("descriptiveKeywords|keywords/*"):
            if (_kind(group) == "place") == (self.kind == "place"):
                thesaurus = _thesaurus(group)
                # Several texts in one keyword are against the schema, and would be no single row.
                for holder in find_all(group, "keyword"):
                    if len(find_all(holder, "CharacterString")) < 2:
                        text = self.document.locales.text(holder) or xml.attribute(find(holder, "Anchor"), "title")
                        yield holder, {"text": text, "uri": href(holder), "thesaurus": thesaurus}

    def add(self, values: Values) -> None:
        holder = self.document.add(self._group(values.get("thesaurus", ""), self.kind), "mri:keyword")
        self.document.write(holder, values["text"], values.get("uri", ""))

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        if "text" in changed or "uri" in changed:
            self.document.write(element, values["text"], values.get("uri", ""))
        if "thesaurus" in changed:
            old = parent_of(element)
            self.document.move(element, self._group(values["thesaurus"], _kind(old)))
            _drop_if_empty(old)

    def remove(self, element: Element) -> None:
        group = parent_of(element)
        remove(element)
        _drop_if_empty(group)

    def _group(self, thesaurus: str, kind: str) -> Element:
        document = self.document
        for group in find_all(document.info, "descriptiveKeywords/*"):
            # A thesaurus says what kind its words are; without one, only a theme suits any word.
            suits = _kind(group) != "place" if thesaurus else _kind(group) in ("", "theme")
            is_cited = bool(thesaurus) or find(group, "thesaurusName") is None
            if _thesaurus(group) == thesaurus and is_cited and (_kind(group) == kind if kind else suits):
                return group
        group = document.add(document.info, "mri:descriptiveKeywords/MD_Keywords")
        if kind:
            document.code(document.add(group, "type"), "MD_KeywordTypeCode", kind)
        if thesaurus:
            citation = document.add(group, "thesaurusName/cit:CI_Citation")
            document.write(document.add(citation, "title"), thesaurus)
            if not document.is_part_3:
                document.unknown(document.add(citation, "date"))
        return group


class Places(Keywords):
    """A new one is a keyword. Those that describe an extent are rows too."""

    kind = "place"

    def rows(self) -> Iterator[tuple[Element, Values]]:
        yield from super().rows()
        for holder in self.document.in_infos("extent/*/geographicElement/*/geographicIdentifier/*/code"):
            yield holder, {"text": value_of(holder)}

    def remove(self, element: Element) -> None:
        if xml.local_name(element) == "code":
            prune(parent_of(element, 3))
        else:
            super().remove(element)


def _kind(group: Element) -> str:
    return code(group, "type", ("place", "theme"))


def _thesaurus(group: Element) -> str:
    return value(group, "thesaurusName/*/title")


def _drop_if_empty(group: Element) -> None:
    if find(group, "keyword") is None:
        remove_object(group)
