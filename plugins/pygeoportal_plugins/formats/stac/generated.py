"""STAC made from a record of any format."""

import re

import shapely

from pygeoportal.plugin import Link, Publication, Record
from pygeoportal.plugin.codes import doi_url
from pygeoportal.plugin.text import distinct
from pygeoportal.plugin.time import instant_text, interval_ends
from pygeoportal_plugins.formats import output_values as values
from pygeoportal_plugins.formats.ogcrecord.writer import OgcRecord
from pygeoportal_plugins.formats.output_values import address, filled
from pygeoportal_plugins.formats.stac.details import PROVIDER_ROLES
from pygeoportal_plugins.formats.stac.links import RELATIONS
from pygeoportal_plugins.formats.stac.objects import EXACT_PERIODS, UNKNOWN_PLACE, Json

_ROLES = {code: role for role, code in PROVIDER_ROLES.items()}
_ROLES |= dict.fromkeys(("author", "coAuthor", "principalInvestigator"), "producer")
_ROLES |= {"owner": "licensor", "publisher": "host"}
_RELATIONS = {kind: relation for relation, kind in reversed(RELATIONS.items())}
_ASSET_ROLES = {"download": "data", "thumbnail": "thumbnail"}
_PLAIN_INTERVAL = re.compile(r"(\.\.|(?!0000)\d{4}-.*)/(now|\.\.|(?!0000)\d{4}-.*)")
# STAC's extensions took the first four from OGC API Records. It has no keys for the rest.
_AS_IN_OGC_RECORDS = "contacts themes language languages externalIds rights alternativeTitles purpose lineage".split()
_AS_IN_OGC_RECORDS += ["translations", "funding"]
# By a key, the extension that defines it.
_EXTENSIONS = {
    "sci:doi": "scientific/v1.0.0",
    "contacts": "contacts/v0.1.1",
    "themes": "themes/v1.0.0",
    "language": "language/v1.0.0",
    "version": "version/v1.2.0",
    "table:columns": "table/v1.2.0",
    "published": "timestamps/v1.1.0",
    "file:size": "file/v2.1.0",
}


def collection(publication: Publication) -> Json:
    record = publication.record
    summaries = {
        "proj:code": distinct(one.value for one in record.reference_systems if re.fullmatch(r"\w+:\w+", one.value)),
        "gsd": [one.distance for one in record.resolutions if one.distance and one.unit == "m"],
    }
    own = {"extent": extent(record), "resourceType": record.type or "dataset", "summaries": filled(summaries)}
    return _object("Collection", publication, _properties(publication) | filled(own))


def item(publication: Publication) -> Json:
    """For an Item whose document is not at hand."""
    record = publication.record
    start, end = extent(record)["temporal"]["interval"][0]
    times = {"datetime": start} | ({"start_datetime": start, "end_datetime": end} if start and end else {})
    own = filled({"bbox": record.footprint.envelope(), "collection": record.parent_id})
    own |= {"geometry": geometry(record), "properties": _properties(publication) | times}
    return _object("Feature", publication, own)


def geometry(record: Record) -> Json | None:
    return dict(shapely.geometry.mapping(record.footprint.geometry())) if record.footprint else None


def extent(record: Record) -> Json:
    """The whole comes first, and then its parts if there are several."""
    boxes, whole = [list(box) for box in record.footprint.all_boxes()], record.footprint.envelope()
    spatial: Json = {"bbox": [[-180, -90, 180, 90]], UNKNOWN_PLACE: True}
    if whole:
        spatial = {"bbox": [list(whole), *(boxes if len(boxes) > 1 else ())]}
    spans = [[_time(one.lower), _time(one.upper)] for one in record.period.intervals]
    starts, ends = [span[0] for span in spans], [span[1] for span in spans]
    overall = [min(starts) if all(starts) else "", max(ends) if all(ends) else ""] if spans else ["", ""]
    rows = [overall, *(spans if len(spans) > 1 else ())]
    temporal: Json = {"interval": [[end or None for end in row] for row in rows]}
    # The first day of the year 1 would be read back as a placeholder for no date, but that year itself is not.
    texts = map(interval_ends, record.period.intervals)
    exact = [["0001" if begin == "0001-01-01" else begin or "..", end or ".."] for begin, end in texts]
    if not all(_PLAIN_INTERVAL.fullmatch("/".join(row)) for row in exact):
        temporal[EXACT_PERIODS] = exact
    return {"spatial": spatial, "temporal": temporal}


def licence(record: Record) -> str:
    return (record.licence and record.licence.spdx) or "other"


def _time(instant: int | None) -> str:
    """Empty for now, and for a year that RFC 3339 lacks."""
    text = "" if instant is None else instant_text(instant)
    return text if re.match(r"(?!0000)\d{4}-", text) else ""


def _object(kind: str, publication: Publication, body: Json) -> Json:
    assets = _assets(publication)
    keys = {*body, *body.get("properties", ()), *(key for asset in assets.values() for key in asset)}
    names = (name for key, name in _EXTENSIONS.items() if key in keys)
    extensions = [f"https://stac-extensions.github.io/{name}/schema.json" for name in names]
    head = {"type": kind, "stac_version": "1.1.0", "stac_extensions": extensions, "id": publication.id}
    return head | body | {"assets": assets, "links": _links(publication)}


def _properties(publication: Publication) -> Json:
    record, shared = publication.record, OgcRecord().write(publication)["properties"]
    created, issued = record.date("created"), record.date("issued")
    columns = [filled({"name": one.name, "description": one.definition, "unit": one.unit}) for one in record.attributes]
    own = {
        "title": publication.title,
        "description": record.abstract or publication.title,
        "keywords": values.keyword_texts(record),
        "license": licence(record),
        "providers": _providers(record),
        "created": created and _time(created.start),
        "published": issued and _time(issued.start),
        "updated": _time(publication.modified),
        "sci:doi": publication.doi,
        "version": record.edition,
        "resourceStatus": record.status,
        "table:columns": columns or [{"name": name} for name in record.attribute_names],
    }
    return filled(own | {key: shared.get(key) for key in _AS_IN_OGC_RECORDS})


def _providers(record: Record) -> list[Json]:
    providers: dict[str, Json] = {}
    for party in record.parties:
        if role := _ROLES.get(party.role):
            provider = providers.setdefault(party.name, {"name": party.name, "roles": [], "url": address(party.url)})
            provider["roles"] = distinct([*provider["roles"], role])
    return list(map(filled, providers.values()))


def _assets(publication: Publication) -> dict[str, Json]:
    assets: dict[str, Json] = {}
    for role, name in _ASSET_ROLES.items():
        links = (link for link in values.safe_links(publication) if link.role == role)
        for number, link in enumerate(links, 1):
            own = {"roles": [name], "file:size": link.size, "format": link.format}
            assets[name if number == 1 else f"{name}-{number}"] = _target(link) | filled(own)
    return assets


def _links(publication: Publication) -> list[Json]:
    record, links = publication.record, []
    if publication.doi:
        links.append({"rel": "cite-as", "href": doi_url(publication.doi)})
    if record.licence and (terms := address(record.licence.url)):
        links.append({"rel": "license", "href": terms, "title": record.licence.name})
    for relation in values.relations(record):
        if target := address(relation.target):
            kind = _RELATIONS.get(relation.kind, "related")
            links.append(filled({"rel": kind, "href": target, "title": relation.title}))
    return links + [_link(link) for link in values.safe_links(publication) if link.role not in _ASSET_ROLES]


def _link(link: Link) -> Json:
    if link.protocol == "OGC:WMS" and link.layer:
        return {"rel": "wms", **_target(link), "wms:layers": [link.layer]}
    service = {"protocol": link.protocol, "layer": link.layer} if link.role == "service" else {}
    return {"rel": values.LINK_RELATIONS[link.role], **_target(link), **filled(service)}


def _target(link: Link) -> Json:
    href = link.url.replace(" ", "%20")
    return filled({"href": href, "type": link.media_type, "title": link.name, "description": link.description})
