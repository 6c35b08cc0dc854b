"""Records as ISO 19139."""

from pygeoportal.plugin import Concern, Publication, Writer
from pygeoportal.plugin.xml import NAMESPACES, Element, parse
from pygeoportal_plugins.formats.iso.compatible.changes import Changes
from pygeoportal_plugins.formats.iso.compatible.document import compatible_form
from pygeoportal_plugins.formats.iso.generated import generate_iso


class Iso19139Writer(Writer):
    name = "iso"
    media_type = "application/xml"
    title = "ISO 19139"
    namespace = NAMESPACES["gmd"]
    schema_location = "http://schemas.opengis.net/iso/19139/20060504/gmd/gmd.xsd"
    oai_prefix = "iso19139"

    def write(self, publication: Publication) -> Element:
        original = _stored_iso(publication) if publication.element_set == "full" else None
        if original is None:
            return generate_iso(publication)
        if publication.as_stored:
            return parse(original, verbatim=True, comments=True)
        return compatible_form(publication, original, Changes())

    def warnings(self, publication: Publication) -> list[tuple[Concern, str]]:
        changes = Changes()
        if original := _stored_iso(publication):
            compatible_form(publication, original, changes)
        return changes.warnings()


def _stored_iso(publication: Publication) -> bytes | None:
    return publication.original if publication.record.format_id == NAMESPACES["gmd"] else None
