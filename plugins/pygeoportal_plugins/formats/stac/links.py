"""Assets and links: the data, the licence and related resources."""

import re

from pygeoportal.plugin import Draft, LinkRole, Relation
from pygeoportal.plugin.data import objects_at, text_at, texts_at
from pygeoportal.plugin.text import quoted
from pygeoportal_plugins.formats.stac import objects
from pygeoportal_plugins.formats.stac.objects import Json

# DataCite's word for each relation to another resource.
RELATIONS = {
    "derived_from": "IsDerivedFrom",
    "predecessor-version": "IsNewVersionOf",
    "successor-version": "IsPreviousVersionOf",
    "latest-version": "IsPreviousVersionOf",
}
_PROTOCOLS = {"wms": "OGC:WMS", "wmts": "OGC:WMTS", "wfs": "OGC:WFS", "wcs": "OGC:WCS"}
_ROLES: dict[str, LinkRole] = {"enclosure": "download", "describedby": "documentation", "handbook": "documentation"}
_ROLES |= {"service-doc": "documentation", "service-desc": "documentation", "docs": "documentation"}
_ROLES |= dict.fromkeys(("service", "xyz", "tilejson", "tiles", "pmtiles", "3d-tiles", *_PROTOCOLS), "service")
# These say only that the licence is none of SPDX's.
_NO_LICENCES = ("proprietary", "various", "other")
_PICTURE = re.compile(r"image/(?:png|jpe?g|gif|webp)", re.I)
_FORMATS = {
    "cloud-optimized": "Cloud Optimized GeoTIFF",
    "geotiff": "GeoTIFF",
    "image/tiff": "TIFF",
    "image/jp2": "JPEG 2000",
    "copc": "COPC",
    "parquet": "Parquet",
    "zarr": "Zarr",
    "netcdf": "netCDF",
    "hdf": "HDF",
    "geopackage": "GeoPackage",
    "geo+json": "GeoJSON",
    "text/csv": "CSV",
}


def read_assets(value: Json, draft: Draft) -> None:
    base = objects.own_address(value)
    if not base:
        _warn_of_relative(texts_at(list(objects.assets_of(value).values()), "href"), draft)
    for key, asset in objects.assets_of(value).items():
        role, media_type = _asset_role(key, asset), text_at(asset, "type")
        if not (href := text_at(asset, "href")):
            draft.warn(f"the asset {quoted(key)} has no href")
        draft.add_link(
            objects.resolved(href, base),
            text_at(asset, "protocol"),
            text_at(asset, "title") or key,
            text_at(asset, "description"),
            role=role,
            media_type=media_type,
            size=_size(text_at(asset, "file:size")),
            format=text_at(asset, "format") or _format(media_type),
        )
    for key, asset in [*objects.assets_of(value).items(), *objects.assets_of(value, "item_assets").items()]:
        if _asset_role(key, asset) == "download" and (name := _format(text_at(asset, "type"))):
            draft.record.data_formats.append(name)


def _warn_of_relative(hrefs: list[str], draft: Draft) -> None:
    if relative := [href for href in hrefs if not objects.is_absolute(href)]:
        cause = "they are relative, and there is no absolute self link"
        draft.warn(f"assets such as {quoted(relative[0])} cannot be reached from here: {cause}")


def read_links(value: Json, draft: Draft) -> None:
    base, terms = objects.own_address(value), []
    for link in objects_at(value, "links"):
        relation, title = objects.relation_of(link), text_at(link, "title")
        url, media_type = objects.resolved(text_at(link, "href"), base), text_at(link, "type")
        if relation == "license":
            terms.append((title, url))
        elif relation == "cite-as":
            draft.add_identifier(url)
        elif relation in RELATIONS:
            draft.record.related.append(Relation(RELATIONS[relation], url, title))
        elif relation not in objects.STRUCTURE and objects.is_absolute(url):
            is_picture = relation == "preview" and not media_type.startswith("text/")
            draft.add_link(
                url,
                text_at(link, "protocol") or _PROTOCOLS.get(relation, ""),
                title,
                text_at(link, "description"),
                role="thumbnail" if is_picture else _ROLES.get(relation, "page"),
                media_type=media_type,
                layer=text_at(link, "wms:layers") or text_at(link, "wmts:layer") or text_at(link, "layer"),
            )
    if base and "conformsTo" in value:
        draft.add_link(base, name="STAC API", role="service")
    elif base:
        draft.add_link(base, name="STAC at its source", role="page", media_type="application/json")
    _add_licence(text_at(objects.properties_of(value), "license"), terms, draft)


def _add_licence(name: str, terms: list[tuple[str, str]], draft: Draft) -> None:
    if name and name.lower() not in _NO_LICENCES:
        draft.add_licence(name, terms.pop(0)[1] if terms else "")
    elif name.lower() in ("proprietary", "various") and not terms:
        draft.record.rights.append(f"Licence: {name}")
    for title, url in terms:
        draft.add_licence(title, url)


def _asset_role(key: str, asset: Json) -> LinkRole:
    """Before 1.0, and often since, only the key tells."""
    roles = {role.lower() for role in texts_at(asset, "roles") or [key]}
    if "thumbnail" in roles or ("overview" in roles and _PICTURE.match(text_at(asset, "type"))):
        return "thumbnail"
    if "data" not in roles and roles & {"metadata", "documentation", "iso-19115"}:
        return "documentation"
    return "service" if "tiles" in roles else "download"


def _format(media_type: str) -> str:
    return next((name for sign, name in _FORMATS.items() if sign in media_type.lower()), "")


def _size(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 19 else None
