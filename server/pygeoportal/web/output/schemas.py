"""The XML schemas in which CSW and OAI-PMH give any record."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from msgspec import structs

from pygeoportal.catalog.view import View
from pygeoportal.model.entry import Entry
from pygeoportal.model.record import Record
from pygeoportal.model.xml import Element
from pygeoportal.web import context
from pygeoportal.web.markup import NAMESPACES
from pygeoportal.web.output.atom import atom_entry
from pygeoportal.web.output.dublin_core import csw_record, oai_dc
from pygeoportal.web.output.iso import generate_iso
from pygeoportal.web.output.iso_original import full_iso

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Wanted:
    view: View
    element_set: str = "full"
    elements: Sequence[str] = ()


def _iso(entry: Entry, wanted: Wanted) -> Element:
    if wanted.element_set == "full":
        return full_iso(entry, wanted.view, context.catalog().reader)
    return generate_iso(entry, wanted.element_set)


_WRITERS: dict[str, Callable[[Entry, Wanted], Element]] = {
    NAMESPACES["csw"]: lambda entry, wanted: csw_record(entry, wanted.element_set, "csw", wanted.elements),
    NAMESPACES["csw30"]: lambda entry, wanted: csw_record(entry, wanted.element_set, "csw30", wanted.elements),
    NAMESPACES["gmd"]: _iso,
    NAMESPACES["atom"]: lambda entry, _: atom_entry(entry),
    NAMESPACES["oai_dc"]: lambda entry, _: oai_dc(entry),
}


def write_record(schema: str, entry: Entry, wanted: Wanted) -> Element:
    """Never fails for the sake of one record: a harvester would stop, or delete all that it had not seen."""
    for record in (entry.record, _without_original(entry.record)):
        try:
            return _WRITERS[schema](Entry(entry.facts, record, entry.number), wanted)
        except Exception:
            log.exception("the record %s cannot be written in full as %s", entry.id, schema)
    return _WRITERS[schema](Entry(entry.facts, Record(title=str(entry.title))), wanted)


def _without_original(record: Record) -> Record:
    return structs.replace(record, format="iso") if record.format == "iso19139" else record
