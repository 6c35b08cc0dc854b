"""A record's links, sorted by what they lead to and labelled for people."""

import re
from dataclasses import dataclass, field
from urllib.parse import unquote

from pygeoportal.formats import geodata
from pygeoportal.formats.writer import Publication
from pygeoportal.model.text.strings import distinct
from pygeoportal.model.values.identifiers import read_doi
from pygeoportal.model.values.links import Link, is_safe
from pygeoportal.model.values.parts import Service
from pygeoportal.web.portal import pages, wording

# A longer description is no label.
_LONGEST_LABEL = 100
# INSPIRE's codes for any address of a service.
_NO_NOTES = ("accessPoint", "endPoint")
# These name the program that answers, and not what it gives.
_SCRIPT_SUFFIXES = ("asp", "aspx", "ashx", "cfm", "cgi", "do", "htm", "html", "jsp", "php", "pl", "shtml")


@dataclass(frozen=True)
class Target:
    """A file or a page."""

    url: str
    label: str
    description: str = ""
    # Its host, or all of an address that no browser can follow.
    place: str = ""
    format: str = ""
    size: int | None = None


@dataclass(frozen=True)
class Endpoint:
    """A service's address, with all that the record's links say of it."""

    url: str
    kind: str
    # Each with its description.
    layers: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class DataLinks:
    # The data themselves, where the catalogue holds them.
    stored: Target | None
    downloads: list[Target]
    services: list[Endpoint]
    pages: list[Target]
    documentation: list[Target]


def data_links(publication: Publication) -> DataLinks:
    def targets(role: str) -> list[Target]:
        found = (link for link in publication.links if link.role == role and not is_doi(link))
        return list(dict.fromkeys(map(_target, found)))

    def is_doi(link: Link) -> bool:
        """The record's DOI has a line of its own."""
        return bool(publication.doi) and read_doi(link.url).lower() == publication.doi.lower()

    own = [link for link in publication.links if link.role == "service"]
    services = _endpoints(own or _operation_links(publication.record.service))
    return DataLinks(_stored(publication), targets("download"), services, targets("page"), targets("documentation"))


def _operation_links(service: Service | None) -> list[Link]:
    """Some services give their address only with their operations."""
    return [Link(url, service.type) for one in service.operations for url in one.urls] if service else []


def _stored(publication: Publication) -> Target | None:
    entry = publication.entry
    if not geodata.holds_data(entry.record):
        return None
    kind = wording.data_format(geodata.SUFFIXES[entry.record.format_id].lstrip("."))
    return Target(pages.record_link(entry, f="xml"), "The data", format=kind, size=entry.facts.size)


def _target(link: Link) -> Target:
    name = "" if link.name == link.url else link.name
    short = link.description if len(link.description) <= _LONGEST_LABEL and link.description != link.url else ""
    suffix = "" if link.suffix in _SCRIPT_SUFFIXES or not re.fullmatch(r"7z|[a-z]\w*", link.suffix) else link.suffix
    file_name = unquote(re.split("[?#]", link.url)[0].rpartition("/")[2]) if suffix else ""
    label = name or short or (file_name if link.role == "download" else "")
    host = re.match(r"\w+://(?:[^/?#\\]*@)?(?:www\.)?([^/?#:\\]*)", link.url)
    place = host[1] if host and is_safe(link.url) else link.url
    stated = link.format or link.media_type.replace("text/html", "")
    return Target(
        link.url,
        label or (wording.address(link.url) if is_safe(link.url) else link.url),
        "" if link.description in (label, link.url) else link.description,
        place if label else "",
        wording.data_format(stated) or wording.data_format(suffix if link.role != "page" or suffix == "pdf" else ""),
        link.size,
    )


def _endpoints(links: list[Link]) -> list[Endpoint]:
    found: dict[tuple[str, str], Endpoint] = {}
    for link in links:
        kind = wording.service_type(link.protocol, link.url)
        endpoint = found.setdefault((link.url, kind), Endpoint(link.url, kind))
        notes = distinct(
            text for text in (link.name, link.description) if text not in (link.layer, link.url, *_NO_NOTES)
        )
        if link.layer:
            endpoint.layers.setdefault(link.layer, " – ".join(notes))
        else:
            endpoint.notes.extend(note for note in notes if note not in endpoint.notes and note not in kind)
    return list(found.values())
