"""Records as ISO 19115-3."""

from pygeoportal.plugin import Publication, Writer, xml
from pygeoportal_plugins.formats.iso19115_3.generated import MDB, generate_iso19115_3


class Iso19115Part3Writer(Writer):
    name = "iso19115-3"
    media_type = "application/xml"
    title = "ISO 19115-3"
    namespace = MDB
    schema_location = "https://schemas.isotc211.org/19115/-3/mdb/2.0/mdb.xsd"

    def write(self, publication: Publication) -> xml.Element:
        if publication.record.format_id == MDB and publication.original:
            return xml.parse(publication.original, verbatim=True, comments=True)
        return generate_iso19115_3(publication)
