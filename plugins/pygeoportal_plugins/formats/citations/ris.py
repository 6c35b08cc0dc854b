"""RIS."""

from pygeoportal.plugin import Publication, Writer
from pygeoportal.plugin.text import clean


class Ris(Writer):
    name = "ris"
    media_type = "application/x-research-info-systems"
    title = "RIS"
    file_name = "citation.ris"

    def write(self, publication: Publication) -> str:
        citation = publication.citation
        lines = [
            ("TY", "DATA"),
            *(("AU", name) for name in citation.record.authors),
            ("TI", citation.title),
            ("PY", citation.year),
        ]
        lines += [
            ("PB", citation.publisher),
            ("ET", citation.version),
            ("AB", citation.record.abstract),
            ("ID", publication.id),
        ]
        lines += [*(("KW", word) for word in citation.record.keywords), ("DO", citation.doi), ("UR", citation.url)]
        return (
            "".join(f"{tag}  - {clean(str(value))}\r\n" for tag, value in lines if value not in ("", None))
            + "ER  - \r\n"
        )
