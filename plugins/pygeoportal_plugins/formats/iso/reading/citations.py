"""Dates and identifiers, of the resource and of what it cites."""

from pygeoportal.plugin import Date, DateKind, Draft, Identifier, xml
from pygeoportal.plugin.codes import doi_url, read_doi
from pygeoportal_plugins.formats.iso.codes import DATE_TYPES
from pygeoportal_plugins.formats.iso.reading.properties import code_of, href, properties, value_of

_KINDS: dict[str, DateKind] = {name: kind for kind, name in DATE_TYPES.items()}
_KINDS |= {"released": "issued", "issued": "issued"}
_TYPES = frozenset(_KINDS) | frozenset(
    "revision expiry lastUpdate lastRevision nextUpdate unavailable inForce adopted deprecated superseded "
    "validityBegins validityExpires distribution".split()
)


def dates_of(parent: xml.Parent, name: str = "date") -> list[tuple[str, str]]:
    """The type and the text of each."""
    dates = map(properties, xml.find_all(parent, f"{name}/*"))
    return [(code_of(parts.get("dateType"), _TYPES), value_of(parts.get("date"))) for parts in dates]


def typed_date(date_type: str, text: str, draft: Draft) -> Date:
    return draft.date(_KINDS[date_type], text) if date_type in _KINDS else draft.date("other", text, date_type)


def cited_date(citation: xml.Parent, draft: Draft) -> Date | None:
    """Of its publication, or else the first that it has."""
    dates = [date for date in dates_of(citation) if date[1]]
    return typed_date(*min(dates, key=lambda date: date[0] != "publication"), draft) if dates else None


def identifiers_of(parent: xml.Parent, path: str) -> list[Identifier]:
    found = []
    for parts in map(properties, xml.find_all(parent, f"{path}/*")):
        text, space, url = value_of(parts.get("code")), value_of(parts.get("codeSpace")), href(parts.get("code"))
        if text and "10." in space and not url:
            # A DOI's prefix may be given as its code space.
            url = doi_url(read_doi(f"{space.rstrip('/')}/{text}"))
        if text or url:
            found.append(Identifier(text or url, space, url))
    return found
