"""A record as a schema.org Dataset."""

from typing import Any

from pygeoportal.plugin import Publication, Writer
from pygeoportal.plugin.text import is_safe
from pygeoportal.plugin.time import date_text, interval_ends, timestamp


class SchemaOrg(Writer):
    name = "jsonld"
    media_type = "application/ld+json"
    title = "JSON-LD"

    def write(self, publication: Publication) -> dict[str, Any]:
        record, issued = publication.record, publication.record.date("issued")
        citation = publication.citation
        people = {party.person for party in record.parties}
        links = (link for link in publication.links if is_safe(link.url))
        periods = (interval_ends(interval) for interval in record.period.intervals)
        described = {
            "@context": "https://schema.org/",
            "@type": "Dataset",
            "@id": citation.url,
            "url": citation.url,
            "identifier": publication.id,
            "name": publication.title,
            "description": record.abstract or publication.title,
            "sameAs": citation.doi and f"https://doi.org/{citation.doi}",
            "keywords": record.keywords,
            "creator": [
                {"@type": "Person" if name in people else "Organization", "name": name} for name in record.authors
            ],
            "publisher": {"@type": "Organization", "name": citation.publisher},
            "datePublished": date_text(issued.start) if issued and issued.start is not None else None,
            "dateModified": timestamp(publication.modified),
            "version": citation.version,
            "conditionsOfAccess": " ".join(record.rights),
            "temporalCoverage": ["/".join(".." if end in ("", "now") else end for end in ends) for ends in periods],
            "spatialCoverage": [
                {
                    "@type": "Place",
                    "geo": {"@type": "GeoShape", "box": f"{box.south} {box.west} {box.north} {box.east}"},
                }
                for box in record.footprint.all_boxes()
            ],
            "variableMeasured": record.attribute_names,
            "distribution": [
                {"@type": "DataDownload", "contentUrl": one.url, "name": one.name or one.protocol} for one in links
            ],
        }
        return {name: value for name, value in described.items() if value}
