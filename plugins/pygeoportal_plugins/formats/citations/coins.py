"""COinS: a citation in an empty HTML element, which reference managers find in a page."""

from urllib.parse import quote, urlencode

from markupsafe import Markup

from pygeoportal.plugin import Publication, Writer

_KINDS = {"METADATA": "metadata", "DATA": "data", "RESOURCE": "resource map"}


class Coins(Writer):
    name = "coins"
    media_type = "text/html"
    title = None

    def write(self, publication: Publication) -> str:
        citation = publication.citation
        record, box = citation.record, citation.record.footprint.envelope()
        pairs = [("ctx_ver", "Z39.88-2004"), ("rft_val_fmt", "info:ofi/fmt:kev:mtx:dc")]
        pairs += [
            ("rft_id", f"info:doi/{citation.doi}" if citation.doi else citation.url),
            ("rft.identifier", publication.id),
        ]
        pairs += [("rft.title", citation.title), *(("rft.creator", name) for name in record.authors)]
        pairs += [
            ("rft.date", str(citation.year)),
            ("rft.publisher", citation.publisher),
            ("rft.description", record.abstract),
        ]
        pairs += [("rft.subject", word) for word in record.keywords]
        pairs += [("rft.source", name) for name in record.names("contributor")]
        pairs += [("rft.type", _KINDS[publication.format_type])]
        pairs += [("rft.format", publication.format_id)]
        if box:
            pairs.append(("rft.coverage", "westlimit={}; southlimit={}; eastlimit={}; northlimit={}".format(*box)))
        context = urlencode([pair for pair in pairs if pair[1]], quote_via=quote)
        return Markup('<span class="Z3988" title="{}"></span>').format(context)
