"""COinS: a citation in an empty HTML element, which reference managers find in a page."""

from urllib.parse import quote, urlencode

from markupsafe import Markup

from pygeoportal.plugin import Publication, Writer
from pygeoportal.plugin.codes import doi_url
from pygeoportal.plugin.text import distinct
from pygeoportal_plugins.formats import output_values as values

_KINDS = {"METADATA": "metadata", "DATA": "data", "RESOURCE": "resource map"}


class Coins(Writer):
    name = "coins"
    media_type = "text/html"
    title = None

    def write(self, publication: Publication) -> str:
        citation = publication.citation
        record, box, date = citation.record, citation.record.footprint.envelope(), citation.record.date()
        others = (one.value for one in values.other_identifiers(publication.record, citation.doi))
        keys = {
            "ctx_ver": ["Z39.88-2004"],
            "rft_val_fmt": ["info:ofi/fmt:kev:mtx:dc"],
            "rft_id": [f"info:doi/{citation.doi}" if citation.doi else citation.url],
            "rft.identifier": [publication.id, *others, doi_url(citation.doi)],
            "rft.title": [citation.title],
            "rft.creator": [party.name for party in citation.authors],
            "rft.contributor": record.names("contributor"),
            "rft.date": [date.iso if date else ""],
            "rft.publisher": [citation.publisher],
            "rft.description": [record.abstract],
            "rft.subject": values.keyword_texts(record),
            "rft.language": values.resource_languages(record),
            "rft.rights": [values.licence_text(record)],
            "rft.source": record.sources,
            "rft.type": [_KINDS[publication.format_type]],
            "rft.format": [publication.format_id],
            "rft.coverage": [values.dcmi_box(box) if box else "", *values.periods(record, "..")],
        }
        context = urlencode([(key, text) for key, texts in keys.items() for text in distinct(texts)], quote_via=quote)
        return Markup('<span class="Z3988" title="{}"></span>').format(context)
