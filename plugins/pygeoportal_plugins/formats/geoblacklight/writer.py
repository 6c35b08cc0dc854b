from pygeoportal.plugin import Publication, Writer


class Aardvark(Writer):  # UNWRITTEN
    name = "aardvark"
    media_type = "text/plain"

    def write(self, publication: Publication) -> str:
        return ""
