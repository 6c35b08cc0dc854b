"""Each record in the format that it is stored in."""

from contextlib import suppress

from pygeoportal.plugin import DocumentError, Publication, Writer
from pygeoportal.plugin.xml import Element, parse
from pygeoportal_plugins.formats.iso.writer import Iso19139Writer


class Own(Writer):
    """`own` is what GeoNetwork calls this output schema. A record that is not XML comes as ISO 19139."""

    name = namespace = "own"
    media_type = "application/xml"
    title = None

    def write(self, publication: Publication) -> Element:
        with suppress(DocumentError):
            if original := publication.original:
                return parse(original, verbatim=True, comments=True)
        return Iso19139Writer().write(publication)
