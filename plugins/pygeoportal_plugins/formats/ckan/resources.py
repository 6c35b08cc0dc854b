"""The links of a package and of its resources."""

import re

from pygeoportal.plugin import Draft, LinkRole
from pygeoportal.plugin.data import texts_at
from pygeoportal.plugin.text import is_safe, quoted
from pygeoportal_plugins.formats.ckan.package import Package
from pygeoportal_plugins.formats.file_sizes import byte_size

_LINKS: dict[str, LinkRole] = {"url": "page", "landing_page": "page", "documentation": "documentation"}
_LINKS["graphic_preview_file"] = "thumbnail"
_OGC = re.compile(r"(?<![a-z])(?:wms|wmts|wfs|wcs|csw|sos)(?![a-z])", re.I)
_SERVICE = re.compile(r"\b(?:api|rest|sparql|geoservices?)\b", re.I)
_PAGE = re.compile(r"html?|web ?(?:page|site)|url|link", re.I)


def read_links(package: Package, draft: Draft) -> None:
    for field, role in _LINKS.items():
        for text in package.texts(field):
            if is_safe(text) or text.startswith("www."):
                draft.add_link(text, role=role)
            elif field == "url":
                # CKAN's form calls it "Source".
                draft.record.sources.append(text)
    for given in package.objects("resources"):
        resource = Package(given, package.languages)
        if resource.text("state") != "deleted":
            _add_resource(resource, draft)


def _add_resource(resource: Package, draft: Draft) -> None:
    url, name = resource.text("url", "download_url", "access_url"), resource.text("name_translated", "name", "title")
    kind, media_type = resource.text("format"), resource.text("mimetype", "media_type")
    kind = kind.rpartition("/")[2] if "://" in kind else kind
    draft.record.data_formats.append(kind)
    if not draft.record.licence:
        draft.add_licence(resource.text("license"))
    if not re.match(r"\w+://|www\.|doi:", url):
        draft.warn(f"the resource {quoted(name or url)} was left out: it has no whole address")
        return
    ogc = _OGC.search(kind)
    draft.add_link(
        url,
        f"OGC:{ogc[0].upper()}" if ogc else resource.text("resource_locator_protocol", "protocol"),
        name,
        resource.text("description_translated", "description"),
        role=_role(kind, resource),
        media_type=media_type if "/" in media_type else "",
        size=byte_size(resource.text("size", "byte_size")) or None,
        layer=resource.text("wms_layer", "wfs_layer", "layer_name"),
        format=kind,
    )
    for service in map(Package, resource.objects("access_services")):
        for endpoint in texts_at(service.values("endpoint_url")):
            draft.add_link(endpoint, name=service.text("title"), role="service")


def _role(kind: str, resource: Package) -> LinkRole | None:
    if resource.text("resource_type").lower() in ("documentation", "doc"):
        return "documentation"
    if _SERVICE.search(kind):
        return "service"
    if _PAGE.fullmatch(kind):
        return "page"
    return "download" if kind or resource.text("url_type") == "upload" else None
