"""Links, thumbnails and the formats of the data."""

from urllib.parse import unquote

from pygeoportal.plugin import Link
from pygeoportal.plugin.text import distinct, is_safe
from pygeoportal.plugin.xml import Element
from pygeoportal_plugins.formats.iso.codes import MEGABYTE, PROFILE_ROLES
from pygeoportal_plugins.formats.iso.generating.builder import Builder

_FUNCTIONS = {"download": "download", "page": "information", "documentation": "information"}


def add_thumbnails(out: Builder, info: Element) -> None:
    for link in filter(_is_overview, out.record.links):
        graphic = out.add(info, "mri:graphicOverview/mcc:MD_BrowseGraphic")
        out.text(graphic, "mcc:fileName", link.url)
        out.text(graphic, "mcc:fileDescription", link.description or link.name)
        out.text(graphic, "mcc:fileType", link.media_type or link.format)


def _is_overview(link: Link) -> bool:
    return link.role == "thumbnail" and is_safe(link.url)


def add_distribution(out: Builder, root: Element, *, formats_of_links: bool) -> None:
    """`formats_of_links` says whether the version has room for a format beside a link."""
    links = [link for link in out.publication.links if not _is_overview(link)]
    formats = distinct([*out.record.data_formats, *(link.format for link in links if not formats_of_links)])
    if not (formats or links):
        return
    distribution = out.add(root, "mdb:distributionInfo/mrd:MD_Distribution")
    for name in formats:
        out.data_format(distribution, name)
    shared = None
    for link in links:
        # A size or a format is that of all the links beside it, so such a link stands alone.
        has_format = formats_of_links and bool(link.format)
        is_alone = bool(link.size) or has_format
        options = shared
        if options is None or is_alone:
            options = out.add(distribution, "mrd:transferOptions/MD_DigitalTransferOptions")
        shared = None if is_alone else options
        if link.size:
            out.add(options, "mrd:transferSize/gco:Real", f"{link.size / MEGABYTE:f}".rstrip("0").rstrip("."))
        _add_link(out, options, link)
        if has_format:
            out.data_format(options, link.format)


def _add_link(out: Builder, options: Element, link: Link) -> None:
    resource = out.online_resource(options, "mrd:onLine", link.url)
    name, description = link.name, link.description
    if link.layer not in (name, "") and (not name or link.layer not in unquote(link.url)):
        # Clients look for the layer in the name.
        name, description = link.layer, ": ".join(distinct([name, description]))
    needs_role = link.role in PROFILE_ROLES and not link.protocol.startswith(("OGC:", "ESRI:"))
    out.text(resource, "cit:protocol", link.protocol)
    out.text(
        resource, "cit:applicationProfile", "; ".join(distinct([link.role if needs_role else "", link.media_type]))
    )
    out.text(resource, "cit:name", name)
    out.text(resource, "cit:description", description)
    out.code(resource, "cit:function/CI_OnLineFunctionCode", _FUNCTIONS.get(link.role, ""))
