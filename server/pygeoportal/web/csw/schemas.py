"""The output schemas of CSW, and how a record is written in each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from pygeoportal.catalog.view import View
from pygeoportal.model.entry import Entry
from pygeoportal.model.xml import Element
from pygeoportal.web.markup import NAMESPACES
from pygeoportal.web.output.dublin_core import add_csw_record


@dataclass(frozen=True)
class Wanted:
    view: View
    element_set: str
    elements: Sequence[str] = ()


Writer = Callable[[Element, Entry, Wanted], None]


def _dublin_core(prefix: str) -> Writer:
    return lambda parent, entry, wanted: add_csw_record(parent, entry, wanted.element_set, prefix, wanted.elements)


WRITERS: dict[str, Writer] = {
    NAMESPACES["csw"]: _dublin_core("csw"),
    NAMESPACES["csw30"]: _dublin_core("csw30"),
}
TYPE_NAMES = ["csw:Record", "csw30:Record", "gmd:MD_Metadata"]
FORMATS = ["application/xml", "text/xml", "application/json"]
