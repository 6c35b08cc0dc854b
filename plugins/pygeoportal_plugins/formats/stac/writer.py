from pygeoportal.plugin import Publication, Writer


class StacWriter(Writer):  # UNWRITTEN
    name = "stac"
    media_type = "text/plain"

    def write(self, publication: Publication) -> str:
        return ""
