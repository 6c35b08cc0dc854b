"""The links of one row."""

import re
from typing import Any

from pygeoportal.plugin import Draft, LinkRole
from pygeoportal.plugin.codes import read_doi
from pygeoportal.plugin.data import as_list, objects_at, text_at
from pygeoportal.plugin.text import is_safe, quoted
from pygeoportal_plugins.formats.file_sizes import byte_size
from pygeoportal_plugins.formats.spreadsheet.parts import text_of, values_of

_ROLES: tuple[LinkRole, ...] = ("page", "download", "service", "documentation", "thumbnail")
_PROTOCOL = re.compile(r"\b(?:wms|wfs|wcs|wmts|sos)", re.I)
_WEB_PAGE = re.compile(r"web ?page|html?|arcgis hub dataset", re.I)


def add_links(row: dict[str, Any], draft: Draft) -> None:
    for role in _ROLES:
        columns = row.get(role)
        for heading, values in columns.items() if isinstance(columns, dict) else ():
            for value in as_list(values):
                if isinstance(value, dict):
                    _add_objects(value, role, draft)
                elif _is_address(url := text_at(value)):
                    _add_address(url, role, heading, row, draft)
                else:
                    draft.warn(f"{quoted(url)} in the column {quoted(heading)} is no address")


def _is_address(text: str) -> bool:
    return bool(is_safe(text) or re.match(r"www\.|\w+://", text) or read_doi(text))


def _add_address(url: str, role: LinkRole, heading: str, row: dict[str, Any], draft: Draft) -> None:
    # The row's format, name and size can only be those of a sole download.
    if role == "download" and len(values_of(row, role)) == 1:
        name = text_of(row, "file_name")
        kind = text_of(row, "format") if len(values_of(row, "format")) == 1 else ""
        size = byte_size(f"{text_of(row, 'size')} {text_of(row, 'size_unit')}")
        role = "page" if _WEB_PAGE.fullmatch(kind) else role
        media_type = text_of(row, "media_type")
        draft.add_link(url, _protocol(kind), name, role=role, media_type=media_type, size=size, format=kind)
    elif role == "service":
        draft.add_link(url, _protocol(heading), role=role, layer=text_of(row, "layer"))
    else:
        draft.add_link(url, role=role)


def _protocol(text: str) -> str:
    return f"OGC:{match[0].upper()}" if (match := _PROTOCOL.search(text)) else ""


def _add_objects(value: dict[str, Any], role: LinkRole, draft: Draft) -> None:
    """A link as STAC writes one, or several by name."""
    named = {"": value} if "href" in value or "url" in value else value
    for key, links in named.items():
        for link in objects_at(links):
            url, title, relation = (
                text_at(link, "href") or text_at(link, "url"),
                text_at(link, "title"),
                link.get("rel"),
            )
            if relation == "license":
                draft.add_licence(title, url)
            elif relation not in ("root", "parent"):
                own: LinkRole = "thumbnail" if key == "thumbnail" else role
                draft.add_link(url, name=title or key, role=own, media_type=text_at(link, "type"))
