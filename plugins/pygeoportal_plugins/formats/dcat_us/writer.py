from pygeoportal.plugin import Publication, Writer


class DcatUsWriter(Writer):  # UNWRITTEN
    name = "dcat-us"
    media_type = "text/plain"

    def write(self, publication: Publication) -> str:
        return ""
