"""Links, thumbnails and the formats of the data."""

import re

from msgspec import structs

from pygeoportal.plugin import Draft, LinkRole, xml
from pygeoportal.plugin.codes import read_doi
from pygeoportal.plugin.text import is_placeholder, is_safe, quoted
from pygeoportal_plugins.formats.iso.codes import MEGABYTE, PROFILE_ROLES
from pygeoportal_plugins.formats.iso.reading.properties import (
    anchored,
    code_of,
    href,
    positive_number,
    properties,
    value,
    value_of,
)

# By function code. `information` is so widely used that it says nothing.
_ROLES: dict[str, LinkRole] = {
    "download": "download",
    "fileAccess": "download",
    "order": "page",
    "search": "page",
    "offlineAccess": "page",
    "completeMetadata": "documentation",
    "browseGraphic": "thumbnail",
    "webService": "service",
    "webMapService": "service",
}
_MEDIA_TYPE = re.compile(r"\b(?:application|text|image|audio|video)/[\w.+-]+")
_DOI_LABEL = re.compile(r"(?:data ?(?:set)? )?(?:doi|digital object identifier(?: \(doi\))?)", re.I)


def read_links(root: xml.Branch, infos: list[xml.Branch], draft: Draft) -> None:
    for link in xml.find_all(infos[0], "citation/*/onlineResource/*"):
        _read_link(link, draft, is_own_address=True)
    for distribution in xml.find_all(root, "distributionInfo/*"):
        _read_distribution(distribution, draft)
    for info in infos:
        _read_connect_points(info, draft)
        for graphic in xml.find_all(info, "graphicOverview/*"):
            _read_thumbnail(graphic, draft)
    draft.record.data_formats += _format_names(xml.find_all(infos[0], "resourceFormat/*"), draft)
    for citation in xml.find_all(infos[0], "additionalDocumentation/*"):
        draft.add_link(value(citation, "onlineResource/*/linkage"), name=value(citation, "title"), role="documentation")


def _read_link(link: xml.Element, draft: Draft, role: LinkRole | None = None, *, is_own_address: bool = False) -> None:
    parts = properties(link)
    url = value_of(parts.get("linkage")) or href(parts.get("linkage"))
    protocol = value_of(parts.get("protocol")) or href(parts.get("protocol"))
    name, description = value_of(parts.get("name")), value_of(parts.get("description"))
    profile = value_of(parts.get("applicationProfile"))
    role = stated_role(parts, role)
    media_type = _MEDIA_TYPE.search(profile) if "://" not in profile else None
    media_text = media_type[0] if media_type else xml.attribute(xml.find(parts.get("name"), "MimeFileType"), "type")
    draft.add_link(url, protocol, name, description, role=role, media_type=media_text)
    is_declared = is_own_address or _DOI_LABEL.fullmatch(protocol) or _DOI_LABEL.fullmatch(name or description)
    # A DOI that is labelled as something else is more often that of a paper.
    is_bare = not (name or description or re.search("related|publication", protocol))
    known = {read_doi(one.value) for one in draft.record.identifiers}
    is_implied = (role == "download" or is_bare) and not any(known)
    if (is_declared or is_implied) and (doi := read_doi(url)) and doi not in known:
        draft.add_identifier(doi, "doi")


def stated_role(parts: dict[str, xml.Element], role: LinkRole | None = None) -> LinkRole | None:
    """What the properties of a link say that it is. `role` is what its place says."""
    profile = parts.get("applicationProfile")
    if "SpatialDataServiceType/" in href(profile):
        role = "service"
    role = next((one for one in PROFILE_ROLES if one == value_of(profile).partition(";")[0]), role)
    return role or _ROLES.get(code_of(parts.get("function"), _ROLES))


def _read_distribution(distribution: xml.Element, draft: Draft) -> None:
    record, first = draft.record, len(draft.record.links)
    for part in xml.find_all(distribution, "distributor|transferOptions/*"):
        start = len(record.links)
        for options in xml.find_all(part, "distributorTransferOptions/*") or [part]:
            _read_options(options, draft)
        _describe_download(start, draft, _format_names(xml.find_all(part, "distributorFormat/*"), draft))
    formats = _format_names(list(xml.descendants(distribution, "MD_Format")), draft)
    record.data_formats += formats
    _describe_download(first, draft, formats)


def _read_options(options: xml.Element, draft: Draft) -> None:
    start = len(draft.record.links)
    for link in xml.find_all(options, "onLine/*"):
        _read_link(link, draft)
    megabytes = positive_number(value(options, "transferSize"), "transfer size", draft)
    size = round(megabytes * MEGABYTE) if megabytes and megabytes < MEGABYTE**2 else None
    _describe_download(start, draft, _format_names(xml.find_all(options, "distributionFormat/*"), draft), size)


def _describe_download(start: int, draft: Draft, formats: list[str], size: int | None = None) -> None:
    """A format or a size is stated for a group of links. It is a link's own only where the group has no other."""
    links = draft.record.links
    group = range(start, len(links))
    downloads = [at for at in group if links[at].role == "download"]
    if len(downloads) == 1 and len(set(formats)) == 1 and not links[downloads[0]].format:
        links[downloads[0]] = structs.replace(links[downloads[0]], format=formats[0])
    if size and len(sized := downloads or group) == 1:
        links[sized[0]] = structs.replace(links[sized[0]], size=size)


def _format_names(formats: list[xml.Element], draft: Draft) -> list[str]:
    paths = ("name", "formatSpecificationCitation/*/title")
    names = (anchored(holder, draft) for one in formats for path in paths for holder in xml.find_all(one, path))
    return [name for name in names if name and not is_placeholder(name)]


def _read_connect_points(info: xml.Branch, draft: Draft) -> None:
    points = xml.find_all(info, "containsOperations/*/connectPoint/*")
    known = {link.url for link in draft.record.links} if points else set()
    for point in points:
        if value(point, "linkage") not in known or value(point, "protocol|name|description"):
            _read_link(point, draft, "service")


def _read_thumbnail(graphic: xml.Element, draft: Draft) -> None:
    name, kind = xml.find(graphic, "fileName"), value(graphic, "fileType")
    source = xml.attribute(xml.find(name, "FileName"), "src")
    given = [text for text in (value(graphic, "linkage/*/linkage"), href(name), source, value_of(name)) if text]
    if url := next(filter(is_safe, given), ""):
        media_type, data_format = (kind, "") if "/" in kind else ("", kind)
        description = value(graphic, "fileDescription")
        draft.add_link(url, description=description, role="thumbnail", media_type=media_type, format=data_format)
    elif given:
        draft.warn(f"the thumbnail {quoted(given[0])} was left out: it is no web address")
