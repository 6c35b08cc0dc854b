"""A Dublin Core document that is being edited."""

from pygeoportal.plugin import DocumentError, xml
from pygeoportal.plugin.editing import Layout, Section, parent_of, remove
from pygeoportal.plugin.xml import NAMESPACES, Element
from pygeoportal_plugins.formats.dublincore.terms import Terms

_SUMMARY = "identifier title type subject format relation modified abstract spatial BoundingBox"
_OF_TERMS = (NAMESPACES["dc"], NAMESPACES["dct"])


class DcDocument(Layout):
    def __init__(self, root: Element) -> None:
        self.root, self.terms = root, Terms(root)
        self.is_csw = xml.namespace(root) in (NAMESPACES["csw"], NAMESPACES["csw30"])
        ows = NAMESPACES["ows20" if xml.namespace(root) == NAMESPACES["csw30"] else "ows"]
        orders = dict.fromkeys(("BriefRecord", "SummaryRecord"), _SUMMARY)
        super().__init__(orders, NAMESPACES | {"ows": ows})
        own = [one for one in root.iterdescendants("*") if xml.namespace(one) in _OF_TERMS]
        if not own:
            raise DocumentError("it cannot be edited, as it has none of Dublin Core's terms")
        # Some schemas wrap the simple terms and the qualified ones apart.
        outermost = [one for one in own if not any(xml.namespace(up) in _OF_TERMS for up in one.iterancestors())]
        self._homes = {xml.namespace(one): parent_of(one) for one in reversed(outermost or own)}
        self.is_qualified = self.is_csw or NAMESPACES["dct"] in self._homes

    def plain(self, *names: str) -> list[Element]:
        """The terms that hold only text. In RDF the others describe or point to a resource."""
        terms = self.terms.elements(*names)
        return [term for term in terms if not len(term) and not xml.attribute(term, "resource")]

    def add_term(self, name: str, text: str = "", /, **attributes: str) -> Element:
        """After the last of its name, or else after the last term."""
        prefix, _, local = name.partition(":")
        home = self._homes.get(NAMESPACES[prefix], next(iter(self._homes.values())))
        terms = [child for child in home if xml.namespace(child) in _OF_TERMS]
        before = [term for term in terms if xml.local_name(term) == local] or terms
        term = self.add(home, name, text, **attributes)
        if before and xml.local_name(home) not in ("BriefRecord", "SummaryRecord"):
            before[-1].addnext(term)
        return term


class DcSection(Section):
    def __init__(self, document: DcDocument) -> None:
        self.document = document

    def remove(self, element: Element) -> None:
        remove(element)
