"""Records of OGC API Records. The geometry is always a rectangle, since QGIS fails on any other."""

import re
from typing import Any
from urllib.parse import quote

from msgspec import Struct, structs

from pygeoportal.plugin import Link, Party, Publication, Record, Writer
from pygeoportal.plugin.codes import doi_url
from pygeoportal.plugin.text import distinct, is_placeholder
from pygeoportal.plugin.time import instant_text, interval_ends, period_ends
from pygeoportal_plugins.formats import output_values as values
from pygeoportal_plugins.formats.link_output import as_uri
from pygeoportal_plugins.formats.output_values import address, filled, language_tag

_PROFILE = "http://www.opengis.net/def/profile/OGC/0/ogc-record"
_EMAIL = re.compile(r"[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*@[\w-]+(?:\.[\w-]+)+", re.ASCII)
_FOUR_DIGIT_YEAR = re.compile(r"\d{4}-")


class OgcRecord(Writer):
    name = "ogcrecord"
    media_type = "application/geo+json"
    title = None

    def write(self, publication: Publication) -> dict[str, Any]:
        record = publication.record
        feature: dict[str, Any] = {"type": "Feature", "id": publication.id, "time": _time(record), "geometry": None}
        if box := record.footprint.envelope():
            west, south, east, north = box if box.west <= box.east else box._replace(west=-180.0, east=180.0)
            ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
            feature |= {"bbox": box, "geometry": {"type": "Polygon", "coordinates": [ring]}}
        properties = _constant_properties(publication) | _optional_properties(record) | _further_properties(publication)
        return feature | {"properties": properties, "links": _links(publication)}


def _time(record: Record) -> dict[str, Any] | None:
    """The standard has only years of four digits. An end beyond them is open here, and exact in `periods`."""
    if not (span := period_ends(record.period)):
        return None
    ends = [end if _FOUR_DIGIT_YEAR.match(end) else ".." for end in span]
    return None if ends == ["..", ".."] != span else {"interval": ends}


def _constant_properties(publication: Publication) -> dict[str, Any]:
    """Those that clients can count on, even if they are empty."""
    record, doi = publication.record, publication.doi
    identifiers = [{"scheme": "doi", "value": doi}] if doi else []
    identifiers += [filled({"scheme": one.scheme, "value": one.value}) for one in values.other_identifiers(record, doi)]
    media_types = distinct(link.media_type for link in record.links if link.role == "download")
    return {
        "type": record.type or "dataset",
        "title": publication.title,
        "description": record.abstract,
        "keywords": values.keyword_texts(record),
        "created": instant_text(publication.entry.system.uploaded or publication.created),
        "updated": instant_text(publication.modified),
        "contacts": list(map(_contact, record.parties)),
        "formats": [*({"name": name} for name in record.data_formats), *({"mediaType": one} for one in media_types)],
        "externalIds": identifiers,
        "periods": [[end or ".." for end in interval_ends(interval)] for interval in record.period.intervals],
    }


def _optional_properties(record: Record) -> dict[str, Any]:
    language, licence = language_tag(record.language), record.licence
    translated = distinct(language_tag(translation.language) for translation in record.translations)
    # A licence that is not in SPDX's list is told by its link, or else here.
    unlinked = [licence.name] if licence and not (licence.spdx or address(licence.url)) else []
    return filled(
        {
            "themes": _themes(record),
            "language": language and {"code": language},
            "languages": translated and [{"code": code} for code in distinct([language, *translated])],
            "resourceLanguages": [{"code": code} for code in distinct(map(language_tag, record.data_languages))],
            "license": licence and (licence.spdx or "other"),
            "rights": "\n\n".join(distinct([*unlinked, *record.rights])),
        }
    )


def _further_properties(publication: Publication) -> dict[str, Any]:
    """The standard leaves a record open to properties that it does not name."""
    record, boxes = publication.record, publication.record.footprint.all_boxes()
    return filled(
        {
            "alternativeTitles": record.alternative_titles,
            "version": record.edition,
            "status": record.status,
            "dates": [{"type": date.event or date.kind, "date": date.iso} for date in values.readable_dates(record)],
            "boxes": boxes if len(boxes) > 1 else None,
            "purpose": record.purpose,
            "lineage": record.lineage,
            "translations": [_object(one, language=language_tag(one.language)) for one in record.translations],
            "attributes": list(map(_object, record.attributes)) or [{"name": name} for name in record.attribute_names],
            "referenceSystems": [_object(one, url=address(one.url)) for one in record.reference_systems],
            "resolutions": list(map(_object, record.resolutions)),
            "funding": [
                _object(one, url=address(one.url), funder_id="", funderId=one.funder_id) for one in record.funding
            ],
            "related": list(map(_object, values.relations(record))),
        }
    )


def _object(part: Struct, **changes: str) -> dict[str, Any]:
    return filled(structs.asdict(part) | changes)


def _themes(record: Record) -> list[dict[str, Any]]:
    schemes: dict[str, list[dict[str, Any]]] = {}
    for keyword in values.subjects(record):
        # A theme must have a scheme. Where the record names none, a concept's namespace is one.
        if scheme := keyword.thesaurus_uri or keyword.thesaurus or _namespace(keyword.uri):
            concept = {"id": keyword.uri or keyword.text, "title": keyword.text, "url": as_uri(address(keyword.uri))}
            schemes.setdefault(scheme, []).append(filled(concept))
    return [{"scheme": scheme, "concepts": concepts} for scheme, concepts in schemes.items()]


def _namespace(uri: str) -> str:
    return uri[: max(uri.removesuffix("/").rfind(sign) for sign in "/#:") + 1]


def _contact(party: Party) -> dict[str, Any]:
    email = party.email if _EMAIL.fullmatch(party.email) else ""
    # Records also put telephone numbers and `name at host` there, or a mere sign for having no address.
    instructions = party.email if re.search(r"\w", party.email) and not is_placeholder(party.email) else ""
    pages = distinct([party.orcid, party.ror, address(party.url)])
    return filled(
        {
            "identifier": party.orcid if party.person else party.ror,
            "name": party.person,
            "position": party.position,
            "organization": party.organisation,
            "emails": email and [{"value": email}],
            "contactInstructions": "" if email else instructions,
            "links": [{"rel": "about", "type": "text/html", "href": page} for page in pages],
            "roles": party.role and [party.role],
        }
    )


def _links(publication: Publication) -> list[dict[str, Any]]:
    record, links = publication.record, _catalogue_links(publication)
    if url := publication.url:
        links.append({"rel": "alternate", "type": "text/html", "title": "This record as a page", "href": url})
        kind = "application/xml" if record.namespace else "application/octet-stream"
        links.append({"rel": "via", "type": kind, "title": "The original document", "href": f"{url}?f=xml"})
    if publication.doi:
        links.append({"rel": "cite-as", "title": "DOI", "href": doi_url(publication.doi)})
    if record.licence and (terms := address(record.licence.url)):
        links.append({"rel": "license", "title": record.licence.name, "href": terms})
    elif record.licence and not record.licence.spdx and url:
        # The standard wants a link for a licence that SPDX lacks. All that is known of this one is on the page.
        links.append({"rel": "license", "type": "text/html", "title": record.licence.name, "href": url})
    for relation in values.relations(record):
        if target := address(relation.target):
            links.append(filled({"rel": "related", "title": relation.title, "href": target}))
    # These come last, since QGIS takes the last of a kind.
    return links + list(map(_link, values.safe_links(publication)))


def _catalogue_links(publication: Publication) -> list[dict[str, Any]]:
    links = [{"rel": "profile", "type": "text/html", "title": "A record of OGC API Records", "href": _PROFILE}]
    if not (publication.base_url and publication.entry.listed):
        return links
    collection = f"{publication.base_url}/ogcapi/collections/records"
    itself = f"{collection}/items/{quote(publication.id, safe='')}"
    return [
        {"rel": "self", "type": OgcRecord.media_type, "title": "This record", "href": itself},
        {"rel": "collection", "type": "application/json", "title": "The collection", "href": collection},
        *links,
    ]


def _link(link: Link) -> dict[str, Any]:
    # QGIS looks in `type` for the protocol of what it can add to a map.
    is_for_qgis = link.role == "service" or link.protocol.upper() == "FILE:GEO"
    return filled(
        {
            "rel": values.LINK_RELATIONS[link.role],
            "type": link.protocol if is_for_qgis else link.media_type,
            "title": link.name or link.description,
            "href": link.url,
            "length": link.size,
            "description": link.description if link.name else "",
            "protocol": link.protocol,
            "layer": link.layer,
            "format": link.format,
        }
    )
