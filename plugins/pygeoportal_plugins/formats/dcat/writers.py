from pygeoportal.plugin import Publication, Writer


class DcatRdfXml(Writer):  # UNWRITTEN
    name = "dcat"
    media_type = "text/plain"

    def write(self, publication: Publication) -> str:
        return ""


class DcatTurtle(Writer):  # UNWRITTEN
    name = "ttl"
    media_type = "text/plain"

    def write(self, publication: Publication) -> str:
        return ""
