"""The title, the abstract, the provenance and the licence."""

from abc import abstractmethod
from collections.abc import Collection, Iterator

from pygeoportal.plugin import xml
from pygeoportal.plugin.codes import known_licence
from pygeoportal.plugin.editing import Values, as_typed, remove, set_text, share_out
from pygeoportal.plugin.text import distinct, language_code
from pygeoportal.plugin.xml import Element
from pygeoportal_plugins.formats.dublincore.editing.document import DcDocument, DcSection
from pygeoportal_plugins.formats.dublincore.languages import language_of
from pygeoportal_plugins.formats.dublincore.terms import URL, address_of, value_of
from pygeoportal_plugins.formats.licence_text import licence_in, with_licence


class Title(DcSection):
    def rows(self) -> Iterator[tuple[Element, Values]]:
        return ((term, {"text": xml.text_of(term)}) for term in _in_own_language(self.document, "title"))

    def add(self, values: Values) -> None:
        self.document.add_term("dc:title", values["text"])

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        set_text(element, values["text"])


class _Prose(DcSection):
    """Several terms as one text. One that repeats another is edited with it."""

    @abstractmethod
    def terms(self) -> list[Element]: ...

    def rows(self) -> Iterator[tuple[Element, Values]]:
        if groups := self._groups():
            yield groups[0][0], {"text": "\n\n".join(_typed(group[0]) for group in groups)}

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        groups = self._groups()
        before = [_typed(group[0]) for group in groups]
        for group, old, new in zip(groups, before, share_out(before, values["text"]), strict=True):
            for term in group if new != old else ():
                if new:
                    set_text(term, new)
                else:
                    remove(term)

    def remove(self, element: Element) -> None:
        self.change(element, {"text": ""}, ())

    def _groups(self) -> list[list[Element]]:
        groups: dict[str, list[Element]] = {}
        for term in self.terms():
            groups.setdefault("".join(xml.text_of(term).split()), []).append(term)
        return list(groups.values())


class Abstract(_Prose):
    def terms(self) -> list[Element]:
        return _in_own_language(self.document, "abstract", "description")

    def add(self, values: Values) -> None:
        self.document.add_term("dct:abstract" if self.document.is_qualified else "dc:description", values["text"])


class Lineage(_Prose):
    def terms(self) -> list[Element]:
        return _in_own_language(self.document, "provenance")

    def add(self, values: Values) -> None:
        self.document.add_term("dct:provenance", values["text"])


class Licence(DcSection):
    """Its name and its address are often a term each, and are often repeated among the rights."""

    def rows(self) -> Iterator[tuple[Element, Values]]:
        if terms := self._licences():
            texts = [text for term in terms for text in (value_of(term), address_of(term)) if text]
            name = next((text for text in texts if not URL.fullmatch(text)), "")
            yield terms[0], {"name": name, "url": next(filter(URL.fullmatch, texts), "")}
        for term in self.document.plain("rights"):
            yield term, licence_in(_typed(term))

    def add(self, values: Values) -> None:
        if not self.document.is_qualified:
            self.document.add_term("dc:rights", with_licence("", values))
            return
        for text in distinct([values["url"], values["name"]]):
            self.document.add_term("dct:license", text)

    def change(self, element: Element, values: Values, changed: Collection[str]) -> None:
        self.add(values)
        self.remove(element)

    def remove(self, element: Element) -> None:
        is_term = xml.local_name(element) == "license"
        terms = self._licences() if is_term else []
        old = known_licence(" ".join(value_of(term) for term in terms or [element]))
        for term in terms:
            remove(term)
        for term in self.document.plain("rights"):
            if term is element or (old and known_licence(_typed(term)) == old):
                if rest := with_licence(_typed(term), None):
                    set_text(term, rest)
                else:
                    remove(term)

    def _licences(self) -> list[Element]:
        """The first, and the second if that is its other half."""
        terms = [term for term in self.document.terms.elements("license") if value_of(term) and not len(term)]
        is_pair = len(terms) == 2 and bool(URL.fullmatch(value_of(terms[0]))) != bool(URL.fullmatch(value_of(terms[1])))
        return terms if is_pair else terms[:1]


def _typed(term: Element) -> str:
    return as_typed(xml.prose_of(term))


def _in_own_language(document: DcDocument, *names: str) -> list[Element]:
    """As the reader chooses them. The others are translations."""
    terms = [term for term in document.plain(*names) if xml.text_of(term)]
    stated = language_code(next(iter(document.terms.texts("language")), "").partition(";")[0])
    own = stated if len(stated) in (2, 3) else next(map(language_of, document.terms.elements("title")), "")
    languages = list(map(language_of, terms))
    main = own if own in languages or not languages else languages[0]
    return [term for term in terms if language_of(term) in (main, "")]
