"""A record as a schema.org Dataset."""

from typing import Any

from pygeoportal.model import moments
from pygeoportal.model.entry import Entry
from pygeoportal.web.output.citations import Citation
from pygeoportal.web.output.dates import date_text, interval_ends
from pygeoportal.web.output.links import is_safe, typed_links


def dataset(entry: Entry, citation: Citation) -> dict[str, Any]:
    record, issued = entry.record, entry.record.date("issued")
    people = {party.person for party in record.parties}
    links = (link for link in typed_links(entry) if is_safe(link.url))
    periods = (interval_ends(interval) for interval in record.period.intervals)
    described = {
        "@context": "https://schema.org/",
        "@type": "Dataset",
        "@id": citation.url,
        "url": citation.url,
        "identifier": entry.id,
        "name": entry.title,
        "description": record.abstract or entry.title,
        "sameAs": citation.doi and f"https://doi.org/{citation.doi}",
        "keywords": record.keywords,
        "creator": [{"@type": "Person" if name in people else "Organization", "name": name} for name in record.authors],
        "publisher": {"@type": "Organization", "name": citation.publisher},
        "datePublished": date_text(issued.start) if issued and issued.start is not None else None,
        "dateModified": moments.iso_seconds(entry.stamp),
        "version": citation.version,
        "conditionsOfAccess": " ".join(record.rights),
        "temporalCoverage": ["/".join(".." if end in ("", "now") else end for end in ends) for ends in periods],
        "spatialCoverage": [
            {"@type": "Place", "geo": {"@type": "GeoShape", "box": f"{box.south} {box.west} {box.north} {box.east}"}}
            for box in record.footprint.all_boxes()
        ],
        "variableMeasured": record.attribute_names,
        "distribution": [
            {"@type": "DataDownload", "contentUrl": one.url, "name": one.name or one.protocol} for one in links
        ],
    }
    return {name: value for name, value in described.items() if value}
