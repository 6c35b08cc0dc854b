"""What form CSW's records are to have."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from pygeoportal.errors import RequestError, quoted
from pygeoportal.formats.writer import Writer
from pygeoportal.formats.writers import write_element
from pygeoportal.model.entry import Entry
from pygeoportal.model.text import xml
from pygeoportal.model.text.markup import NAMESPACES
from pygeoportal.model.text.strings import distinct
from pygeoportal.query.fields import BY_NAME, find_field
from pygeoportal.query.tree import EVERYTHING, Query
from pygeoportal.search.related import having
from pygeoportal.search.view import View
from pygeoportal.web import context
from pygeoportal.web.protocols import atom_feed
from pygeoportal.web.protocols.csw.call import Call
from pygeoportal.web.protocols.csw.choices import ELEMENT_SETS, FORMATS
from pygeoportal.web.publishing import publish, shipped_writer

_STORED_SCHEMA = "metadataSchema"
_GEONETWORK_SCHEMAS = {"csw:Record": NAMESPACES["csw"], "csw:IsoRecord": NAMESPACES["gmd"]}


@dataclass(frozen=True)
class RecordForm:
    schema: str
    writer: Writer
    element_set: str
    elements: list[str]

    @classmethod
    def asked_in(cls, call: Call, view: View) -> "RecordForm":
        writers = context.catalog().writers.for_csw
        as_atom = call.choice("outputformat", FORMATS, FORMATS[0]) == atom_feed.MEDIA_TYPE
        schema = call.get("outputschema", NAMESPACES[call.prefix])
        schema = _GEONETWORK_SCHEMAS.get(schema, schema)
        if schema not in writers:
            call.choice("outputschema", output_schemas(view), "")
        schema = NAMESPACES["atom"] if as_atom else schema
        writer = writers.get(schema) or shipped_writer("own")
        if call.get("elementname") and call.get("elementsetname") and call.names_version_3:
            raise RequestError("give either elementsetname or elementname", "elementname", "NoApplicableCode")
        if call.get("elementname") and not writer.elements:
            raise RequestError(f"elementname cannot choose from {quoted(schema)}; use elementsetname", "elementname")
        elements = [_element(name, writer.elements) for name in call.names("elementname")]
        return cls(schema, writer, call.choice("elementsetname", ELEMENT_SETS, "summary"), elements)

    @property
    def available(self) -> Query:
        """A schema that has no writer is had only of the records that are stored in it."""
        return EVERYTHING if self.schema == self.writer.namespace else having(_STORED_SCHEMA, self.schema)

    def records(self, entries: Iterable[Entry], view: View) -> Iterator[xml.Element]:
        for entry in entries:
            if self.schema not in (self.writer.namespace, entry.record.namespace):
                message = f"{quoted(entry.id)} is not stored in that schema; ask for own, or for {NAMESPACES['gmd']}"
                raise RequestError(message, "outputschema")
            yield write_element(self.writer, publish(entry, view, self.element_set, self.elements))


def output_schemas(view: View) -> list[str]:
    """Those of the writers, and those that any of the caller's records is stored in."""
    stored = (schema for schema, _ in view.value_counts(BY_NAME[_STORED_SCHEMA], EVERYTHING, limit=100))
    return distinct([*context.catalog().writers.for_csw, *sorted(stored)])


def _element(name: str, known: Sequence[str]) -> str:
    """The element that a name asks for, directly or as another name of the same field."""
    for element in known:
        if element.rpartition(":")[2].lower() == name.rpartition(":")[2].strip("/").lower():
            return element
    for alias in find_field(name, "elementname").aliases:
        if alias in known:
            return alias
    raise RequestError(f"records have no element {quoted(name)}", "elementname")
