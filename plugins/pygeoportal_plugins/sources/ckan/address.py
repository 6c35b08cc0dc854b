"""What an address on a CKAN portal says: where the API is, and which data sets are meant."""

import re
from dataclasses import dataclass
from urllib.parse import parse_qsl, unquote, urlencode, urlsplit

_API = re.compile(r"/api(?:/\d)?/action(?:/|$)")
_PAGE = re.compile(r"/(?:api|about|dataset|(organization|group)(?:/(?:about|activity)(?=/.))?(?:/([^/]+))?)(?:/|$)")
_FACETS = ("organization", "groups", "tags", "res_format", "license_id")


@dataclass(frozen=True)
class Address:
    base: str
    words: str
    # Clauses for Solr's `fq`.
    filters: tuple[str, ...]
    # The organisation or group whose page it is.
    part: str

    def action(self, name: str, **parameters: object) -> str:
        return f"{self.base}/api/3/action/{name}?{urlencode({k: v for k, v in parameters.items() if v != ''})}"


def read_address(url: str) -> Address:
    parts = urlsplit(url)
    pairs = [(name, value) for name, value in parse_qsl(parts.query) if value.strip()]
    filters = [f"+({value})" for name, value in pairs if name == "fq"]
    filters += [f"+{name}:{phrase(value)}" for name, value in pairs if name in _FACETS]
    found, part = _API.search(parts.path), ""
    if not found and (found := _PAGE.search(parts.path)) and found[2]:
        part = unquote(found[2])
        filters.append(f"+{'groups' if found[1] == 'group' else 'organization'}:{phrase(part)}")
    path = parts.path[: found.start()] if found else parts.path.rstrip("/")
    return Address(f"{parts.scheme}://{parts.netloc}{path}", dict(pairs).get("q", ""), tuple(filters), part)


def phrase(text: str) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'
