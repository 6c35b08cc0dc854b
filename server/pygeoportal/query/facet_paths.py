"""`facet.q` and `facet.any`: paths such as `region/Europe/Norway`, with each category URL-encoded, joined by `&`."""

from collections.abc import Collection, Iterable
from urllib.parse import quote, unquote, unquote_plus

from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.text.strings import clean, xml_safe
from pygeoportal.query.tree import InCategory, check_length

_LONGEST_CATEGORY = 1000


def as_category(text: str) -> str:
    return xml_safe(clean(text))[:_LONGEST_CATEGORY]


def write_path(facet: str, path: Iterable[str]) -> str:
    return "/".join(quote(step, safe="") for step in (facet, *path))


def split_paths(texts: Iterable[str]) -> list[str]:
    return [part.strip() for text in texts for part in text.split("&") if part.strip()]


def read_path(written: str, facets: Collection[str], parameter: str = "facet.q") -> list[InCategory]:
    """The readings of one path. Java's encoder writes a space as a plus, and people write a plus as itself."""
    check_length(written, parameter)
    name, *steps = written.split("/")
    if (facet := unquote(name)) not in facets:
        raise RequestError(f"{parameter}: there is no facet {quoted(facet)}; there are {', '.join(facets)}", parameter)
    readings = (tuple(as_category(decode(step)) for step in steps if step) for decode in (unquote, unquote_plus))
    return [InCategory(facet, path) for path in dict.fromkeys(readings)]
