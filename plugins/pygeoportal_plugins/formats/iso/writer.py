"""Records as ISO 19139."""

from pygeoportal.plugin import Publication, Writer
from pygeoportal.plugin.xml import NAMESPACES, Element
from pygeoportal_plugins.formats.iso.generated import generate_iso
from pygeoportal_plugins.formats.iso.stored import full_iso


class Iso19139Writer(Writer):
    name = "iso"
    media_type = "application/xml"
    title = "ISO 19139"
    namespace = NAMESPACES["gmd"]
    schema_location = "http://schemas.opengis.net/iso/19139/20060504/gmd/gmd.xsd"
    oai_prefix = "iso19139"

    def write(self, publication: Publication) -> Element:
        return full_iso(publication) if publication.element_set == "full" else generate_iso(publication)
