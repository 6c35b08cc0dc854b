"""A record as a data set of DCAT-US 1.1."""

import re
from typing import Any

import shapely

from pygeoportal.plugin import Link, Publication, Record, Writer
from pygeoportal.plugin.codes import doi_url
from pygeoportal.plugin.data import read_json, to_json
from pygeoportal.plugin.text import decode, distinct
from pygeoportal.plugin.time import interval_ends
from pygeoportal_plugins.formats import output_values as values
from pygeoportal_plugins.formats.access_levels import access_level, is_access_condition
from pygeoportal_plugins.formats.dcat_us import feeds
from pygeoportal_plugins.formats.link_output import as_uri, media_type_of
from pygeoportal_plugins.formats.output_values import address, filled

_LONGEST_RIGHTS = 255
_EMAIL = re.compile(r"[\w~!$&'()*+,;=:.-]+@[\w.-]+\.[\w.-]+")
# Whose organisation makes the data available where no publisher is named, by preference.
_PROVIDERS = ("distributor", "resourceProvider", "owner", "custodian", "originator", "author", "pointOfContact")
# What only DCAT-US has, with the form that each must have as JSON.
_OWN_FIELDS = {
    "bureauCode": r'\[(?:"\d{3}:\d{2,3}",?)+\]',
    "programCode": r'\[(?:"\d{3}:\d{3}",?)+\]',
    "accrualPeriodicity": r'"(?:irregular|R/P(?:[\d.]+[YMWD]|T[\d.]+[HMS]))"',
    "dataQuality": "true|false",
    "primaryITInvestmentUII": r'"\d{3}-\d{9}"',
    "systemOfRecords": '".+"',
}


class DcatUsWriter(Writer):
    name = "dcat-us"
    media_type = "application/json"
    title = "DCAT-US"

    def write(self, publication: Publication) -> dict[str, Any]:
        record, links = publication.record, values.safe_links(publication)
        page = doi_url(publication.doi) or next((link.url for link in links if link.role == "page"), publication.url)
        themes = distinct([*record.topics, *(one.text for one in record.keyword_details if one.kind == "theme")])
        references = [link.url for link in links if link.role == "documentation"]
        references += [address(one.target) for one in values.relations(record) if one.kind != "IsPartOf"]
        return filled(
            {
                "@type": "dcat:Dataset",
                "identifier": publication.id,
                "title": publication.title,
                "description": record.abstract or record.purpose,
                "keyword": values.keyword_texts(record),
                "theme": themes,
                "issued": _issued(record),
                "modified": publication.date_stamp,
                "publisher": _publisher(publication),
                "contactPoint": _contact(record),
                "accessLevel": access_level(publication),
                "license": record.licence and as_uri(address(record.licence.url)),
                "rights": _rights(record),
                "spatial": _spatial(record),
                "temporal": _temporal(publication),
                "language": values.resource_languages(record),
                "isPartOf": record.parent_id,
                "conformsTo": _standard(record),
                "landingPage": as_uri(page),
                "references": distinct(map(as_uri, references)),
                "distribution": [
                    _distribution(link) for link in links if link.role != "documentation" and link.url != page
                ],
                **_own_fields(publication),
            }
        )


def _issued(record: Record) -> str:
    return date.iso if (date := record.date("issued")) and re.fullmatch(r"\d{4}(-\d\d)*", date.iso) else ""


def _publisher(publication: Publication) -> dict[str, str] | None:
    parties = publication.record.parties
    name = next((party.organisation or party.name for party in parties if party.role == "publisher"), "")
    others = (party.organisation for role in _PROVIDERS for party in parties if party.role == role)
    name = name or next(filter(None, others), "") or publication.citation.publisher
    return {"@type": "org:Organization", "name": name} if name else None


def _contact(record: Record) -> dict[str, str] | None:
    parties = sorted(record.parties, key=lambda party: party.role != "pointOfContact")
    for party in parties:
        if _EMAIL.fullmatch(party.email):
            return {"@type": "vcard:Contact", "fn": party.name, "hasEmail": f"mailto:{party.email}"}
    return (
        {"@type": "vcard:Contact", "fn": parties[0].name} if parties and parties[0].role == "pointOfContact" else None
    )


def _rights(record: Record) -> str:
    named = [record.licence.name] if record.licence and not address(record.licence.url) else []
    text = " ".join([*named, *(text for text in record.rights if not is_access_condition(text))])
    return text if len(text) <= _LONGEST_RIGHTS else f"{text[: _LONGEST_RIGHTS - 1]}…"


def _spatial(record: Record) -> str:
    """One box as its four numbers, anything more as GeoJSON, and else the names of places."""
    footprint = record.footprint
    if len(footprint.boxes) == 1 and not footprint.shapes:
        return ",".join(map(str, footprint.boxes[0]))
    return str(shapely.to_geojson(footprint.geometry())) if footprint else "; ".join(record.places)


def _temporal(publication: Publication) -> str:
    """There is room for one period, and no open end. One that goes on is a day repeated without end."""
    intervals = publication.record.period.intervals
    if not intervals:
        return ""
    start = interval_ends(intervals[0])[0]
    end = interval_ends(max(intervals, key=lambda one: float("inf") if one.upper is None else one.upper))[1]
    if not re.match(r"\d{4}-", start):
        return ""
    if not re.match(r"\d{4}-", end):
        return f"R/{start}/P1D"
    # The schema allows a time at the end only beside one at the start.
    return f"{start}T00:00:00Z/{end}" if "T" in end and "T" not in start else f"{start}/{end}"


def _standard(record: Record) -> str:
    met = (one for one in record.conformance if one.passed or (one.passed is None and one.specification == one.url))
    return next(filter(None, (as_uri(address(one.url)) for one in met)), "")


def _distribution(link: Link) -> dict[str, Any]:
    media_type = media_type_of(link)
    is_file = link.role == "download"
    return filled(
        {
            "@type": "dcat:Distribution",
            "title": link.name or link.layer,
            "description": link.description,
            "downloadURL" if is_file else "accessURL": as_uri(link.url),
            # A download must have one, and this is the type of any file.
            "mediaType": (media_type or "application/octet-stream") if is_file else link.media_type and media_type,
            "format": link.protocol if link.role == "service" else link.format,
        }
    )


def _own_fields(publication: Publication) -> dict[str, Any]:
    if publication.record.format != DcatUsWriter.name or not publication.original:
        return {}
    dataset = (feeds.datasets_in(read_json(decode(publication.original)[0])[0]) or [{}])[0]
    return {
        key: dataset[key] for key, form in _OWN_FIELDS.items() if re.fullmatch(form, to_json(dataset.get(key)).decode())
    }
