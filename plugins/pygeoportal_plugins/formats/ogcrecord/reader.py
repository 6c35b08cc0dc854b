"""Reading records of OGC API Records, its drafts, and WMO's profile of it, WCMP2."""

import re
from collections.abc import Iterator
from typing import Any

from pygeoportal.plugin import (
    Attribute,
    DateKind,
    Document,
    DocumentError,
    Draft,
    Format,
    Funding,
    Identifier,
    Keyword,
    LinkRole,
    Part,
    Relation,
    Resolution,
)
from pygeoportal.plugin.codes import ROLES, known_code
from pygeoportal.plugin.data import as_list, objects_at, text_at, texts_at, to_json, values_at
from pygeoportal.plugin.place import add_spatial
from pygeoportal.plugin.time import add_interval, add_temporal

_CONFORMS = re.compile("ogcapi-records|/wcmp/")
_OWN_PROPERTIES = {"themes", "externalIds", "contacts", "providers", "recordCreated", "recordUpdated"}
_ROLES: dict[str, LinkRole] = {"enclosure": "download", "download": "download", "archives": "download"}
_ROLES |= {"preview": "thumbnail", "icon": "thumbnail", "describedby": "documentation", "help": "documentation"}
_ROLES |= {"service": "service", "service-doc": "documentation"}
# Links within the catalogue that the record came from.
_NAVIGATION = ("self", "collection", "root", "parent", "next", "prev", "profile")
_PARTIES = {"host": "distributor", "producer": "originator", "licensor": "owner", "creator": "author"}
_DATES: dict[str, DateKind] = {"issued": "issued", "created": "created", "copyright": "copyright"}
_EMAIL = re.compile(r"\S+@\S+\.\w+")


def is_record(feature: Any) -> bool:
    if not isinstance(feature, dict) or "stac_version" in feature or not isinstance(feature.get("properties"), dict):
        return False
    about = feature["properties"]
    is_described = "id" in feature and {"title", "type"} <= about.keys() and isinstance(feature.get("links"), list)
    is_like_one = is_described and ("time" in feature or not _OWN_PROPERTIES.isdisjoint(about))
    return is_like_one or any(map(_CONFORMS.search, texts_at(feature, "conformsTo")))


class OgcRecordFormat(Format):
    suffixes = (".json", ".geojson")
    title = "OGC API Records"
    syntaxes = ("json",)
    signs = ("ogcapi-records", "/spec/wcmp/")

    def accepts(self, document: Document) -> bool:
        return any(map(is_record, [document.data, *_features(document)[:10]]))

    def split(self, document: Document) -> Iterator[Part] | None:
        if is_record(document.data):
            return None
        return (_part(feature, number) for number, feature in enumerate(_features(document), 1))

    def read(self, document: Document, draft: Draft) -> None:
        feature, record = document.fields, draft.record
        about = feature["properties"]
        is_wcmp = any("/wcmp/" in name for name in texts_at(feature, "conformsTo"))
        record.format_id = (
            "http://wis.wmo.int/spec/wcmp/2" if is_wcmp else "http://www.opengis.net/spec/ogcapi-records-1/1.0"
        )
        record.id = text_at(feature, "id")
        _read_description(about, draft)
        _read_dates(about, draft)
        _read_extent(feature, about, draft)
        for keyword in _keywords(about):
            draft.add_keyword(keyword)
        for contact in values_at(about, "contacts") + values_at(about, "providers"):
            _read_contact(contact, draft)
        draft.add_party("publisher", organisation=text_at(about, "publisher"))
        _read_further(about, draft)
        links = objects_at(feature, "links") + objects_at(about, "associations")
        _read_licence(about, links, draft)
        for link in links + objects_at(feature, "linkTemplates"):
            _read_link(link, draft)


def _features(document: Document) -> list[Any]:
    return document.data if isinstance(document.data, list) else values_at(document.fields, "features")


def _part(feature: Any, number: int) -> Part:
    label = text_at(feature, "id") or str(number)
    return Part(label, to_json(feature) if is_record(feature) else DocumentError("it is no record of OGC API Records"))


def _read_description(about: dict[str, Any], draft: Draft) -> None:
    record = draft.record
    record.title, record.abstract = text_at(about, "title"), text_at(about, "description")
    record.type, record.edition = text_at(about, "type").rpartition("/")[2], text_at(about, "version")
    record.language = text_at(about, "language", "code") or text_at(about, "language")
    record.data_languages += texts_at(about, "resourceLanguages", "code")
    record.data_formats += texts_at(about, "formats") + texts_at(about, "formats", "name")
    record.data_formats += [] if record.data_formats else texts_at(about, "formats", "mediaType")
    record.rights += texts_at(about, "rights")
    record.rights += [f"WMO data policy: {policy}" for policy in texts_at(about, "wmo:dataPolicy")]
    status = text_at(about, "status", "id") or text_at(about, "status")
    draft.set_status("onGoing" if status == "operational" else status)
    for other in values_at(about, "externalIds") + values_at(about, "externalId"):
        scheme = text_at(other, "scheme")
        draft.add_identifier(text_at(other, "value") or text_at(other), "" if scheme == "default" else scheme)


def _read_dates(about: dict[str, Any], draft: Draft) -> None:
    """`created` and `updated` are of the record; but in drafts that have `recordCreated`, of the resource."""
    stamps = ("recordUpdated", "recordCreated", "updated", "created")
    if stamp := next(filter(None, (text_at(about, name) for name in stamps)), ""):
        draft.set_modified(stamp)
    if {"recordCreated", "recordUpdated"} & about.keys():
        for kind, name, event in (("created", "created", ""), ("other", "updated", "revision")):
            for text in texts_at(about, name):
                draft.add_date(_DATES.get(kind, "other"), text, event)
    elif (created := text_at(about, "created")) and created != stamp:
        # Only for its warning, if it is no date.
        draft.instant(created)
    for date in objects_at(about, "dates"):
        kind = text_at(date, "type")
        draft.add_date(_DATES.get(kind, "other"), text_at(date, "date"), "" if kind in _DATES else kind)


def _read_extent(feature: dict[str, Any], about: dict[str, Any], draft: Draft) -> None:
    boxes, box, geometry = as_list(about.get("boxes")), feature.get("bbox"), feature.get("geometry")
    crosses = (
        isinstance(box, list) and len(box) == 4 and all(isinstance(n, int | float) for n in box) and box[0] > box[2]
    )
    if not boxes and (crosses or not values_at(geometry, "coordinates") + values_at(geometry, "geometries")):
        boxes = (
            [box]
            if box
            else [one for extent in objects_at(about, "extent", "spatial") for one in _rows(extent.get("bbox"))]
        )
    # As a polygon, a box that is wider than half the world would be taken to go round the other way.
    if not boxes and _is_outline(geometry, box):
        boxes = [box]
    for place in boxes or [geometry]:
        add_spatial(draft, place)
    time = feature.get("time")
    declared = [
        about.get("periods"),
        *(one.get("interval") for one in objects_at(time) + objects_at(about, "extent", "temporal")),
    ]
    intervals = next(filter(None, map(_rows, [time if isinstance(time, list) else None, *declared])), [])
    for interval in intervals:
        # Elsewhere this day is a placeholder for no date. Our own writer means it.
        is_year_one = interval[0] == "0001-01-01" and "periods" in about
        add_interval(draft, "0001" if is_year_one else text_at(interval[0]), text_at(interval[-1]))
    for text in () if intervals else (text_at(time, "timestamp") or text_at(time, "date"), text_at(time, "interval")):
        add_temporal(draft, text)


def _is_outline(geometry: Any, box: Any) -> bool:
    match geometry, box:
        case {"type": "Polygon", "coordinates": [[_, _, _, _, _] as ring]}, [west, south, east, north]:
            return all([x, y] in ring for x in (west, east) for y in (south, north))
    return False


def _rows(value: Any) -> list[list[Any]]:
    """One list of values, or several."""
    if not isinstance(value, list) or not value:
        return []
    return [row for row in value if isinstance(row, list) and row] if isinstance(value[0], list) else [value]


def _keywords(about: dict[str, Any]) -> Iterator[Keyword]:
    yield from map(Keyword, texts_at(about, "keywords"))
    for theme in objects_at(about, "themes"):
        scheme = text_at(theme, "scheme")
        source = ("", scheme) if "://" in scheme else (scheme, "")
        for concept in values_at(theme, "concepts"):
            code = text_at(concept, "id") or text_at(concept)
            uri = text_at(concept, "url") or code * ("://" in code)
            name = code.rstrip("/").rpartition("/")[2] if "://" in code else code
            yield Keyword(text_at(concept, "title") or name, uri, *source)


def _read_contact(contact: Any, draft: Draft) -> None:
    if isinstance(contact, str):
        pieces = [piece.strip() for piece in contact.split(",")]
        names = ", ".join(piece for piece in pieces if not _EMAIL.fullmatch(piece))
        draft.add_party("pointOfContact", "", names, next(filter(_EMAIL.fullmatch, pieces), ""))
        return
    name, organisation = text_at(contact, "name"), text_at(contact, "organization")
    # In drafts, `name` is the organisation's.
    if individual := text_at(contact, "individual"):
        name, organisation = individual, name
    pages = [text_at(link, "href") for link in objects_at(contact, "links") if text_at(link, "rel") not in _ROLES]
    email = text_at(contact, "emails", "value") or text_at(contact, "email")
    for role in texts_at(contact, "roles") + texts_at(contact, "roles", "name") or ["pointOfContact"]:
        draft.add_party(
            known_code(ROLES, _PARTIES.get(role, role), "pointOfContact"),
            "" if name == organisation else name,
            organisation,
            email,
            identifiers=[text_at(contact, "identifier"), *pages],
            position=text_at(contact, "position") or text_at(contact, "positionName"),
            url=next((page for page in pages if not re.search(r"//(orcid|ror)\.org/", page)), ""),
        )


def _read_further(about: dict[str, Any], draft: Draft) -> None:
    """The properties that our own writer adds."""
    record = draft.record

    def texts(one: Any, names: str) -> list[str]:
        return [text_at(one, name) for name in names.split()]

    record.alternative_titles += texts_at(about, "alternativeTitles")
    record.purpose, record.lineage = texts(about, "purpose lineage")
    for one in objects_at(about, "translations"):
        draft.add_translation(
            text_at(one, "language"), **{n: text_at(one, n) for n in ("title", "abstract", "purpose", "lineage")}
        )
    record.attributes += [
        Attribute(*texts(one, "name definition unit table")) for one in objects_at(about, "attributes")
    ]
    record.reference_systems += [
        Identifier(*texts(one, "value scheme url")) for one in objects_at(about, "referenceSystems")
    ]
    record.funding += [Funding(*texts(one, "funder award title url funderId")) for one in objects_at(about, "funding")]
    record.related += [Relation(*texts(one, "kind target title")) for one in objects_at(about, "related")]
    for one in objects_at(about, "resolutions"):
        scale, distance = (
            one[name] if isinstance(one.get(name), int | float) else None for name in ("denominator", "distance")
        )
        record.resolutions += (
            [Resolution(scale and int(scale), distance, text_at(one, "unit"))] if scale or distance else []
        )


def _read_licence(about: dict[str, Any], links: list[dict[str, Any]], draft: Draft) -> None:
    name = text_at(about, "license")
    name = "" if name in ("other", "various") else name
    # A licence with no address of its own is linked to the record's page, since the standard wants a link.
    pages = [text_at(link, "href") for link in links if link.get("rel") == "alternate"]
    for link in [link for link in links if link.get("rel") == "license"] or [{}]:
        url = text_at(link, "href")
        draft.add_licence(name or text_at(link, "title"), "" if url in pages else url)
        name = ""


def _read_link(link: dict[str, Any], draft: Draft) -> None:
    url, relation = text_at(link, "href") or text_at(link, "sampleRequest"), text_at(link, "rel")
    # A template with variables left in it is no address.
    url = url or (template if "{" not in (template := text_at(link, "uriTemplate")) else "")
    kind, title, size = text_at(link, "type"), text_at(link, "title"), link.get("length")
    if relation == "cite-as":
        draft.add_identifier(url)
    elif relation not in (*_NAVIGATION, "license") and all(one.target != url for one in draft.record.related):
        is_media_type = "/" in kind and ":" not in kind.partition("/")[0]
        draft.add_link(
            url,
            text_at(link, "protocol") or ("" if is_media_type else kind),
            title,
            text_at(link, "description"),
            role=_ROLES.get(relation),
            media_type=kind if is_media_type else "",
            size=size if isinstance(size, int) and size >= 0 else None,
            layer=text_at(link, "layer"),
            format=text_at(link, "format"),
        )
