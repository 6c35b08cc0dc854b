"""A record in one format, made fit to stand inside an OAI-PMH answer."""

from lxml import etree

from pygeoportal.formats.writer import Publication, Writer
from pygeoportal.formats.writers import write_element
from pygeoportal.model.text import xml
from pygeoportal.model.text.markup import qualified
from pygeoportal.model.text.xml import Element
from pygeoportal.web import context

_SCHEMA_LOCATION = qualified("xsi:schemaLocation")


def payload(writer: Writer, publication: Publication) -> Element:
    root = _kept_apart(write_element(writer, publication))
    if not (publication.as_stored and publication.record.format_id == writer.namespace):
        _name_schema(root)
    return root


def _name_schema(root: Element) -> None:
    """A document's own location stays if it is a web address. A path means nothing to a harvester."""
    namespace, words = xml.namespace(root), root.get(_SCHEMA_LOCATION, "").split()
    locations = dict(zip(words[::2], words[1::2], strict=False))
    known = {one.namespace: one.schema_location for one in context.catalog().writers.for_oaipmh.values()}
    if known.get(namespace) and not locations.get(namespace, "").startswith(("http://", "https://")):
        locations = {name: location for name, location in locations.items() if "://" in location}
        locations[namespace] = known[namespace]
        root.set(_SCHEMA_LOCATION, " ".join(f"{name} {location}" for name, location in locations.items()))


def _kept_apart(root: Element) -> Element:
    """lxml would let elements of no namespace, as in FGDC and EML, fall into OAI's."""
    if None in root.nsmap or next(root.iter("{}*"), None) is None:
        return root
    apart = etree.Element(root.tag, root.attrib, {**root.nsmap, None: ""})
    apart.text = root.text
    apart.extend(root[:])
    return apart
