"""Short names, such as `dct:title`, for the addresses of well-known vocabularies."""

import re
from functools import lru_cache
from urllib.parse import urljoin

PREFIXES = {
    "adms": "http://www.w3.org/ns/adms#",
    "dc": "http://purl.org/dc/elements/1.1/",
    "dcat": "http://www.w3.org/ns/dcat#",
    "dcatap": "http://data.europa.eu/r5r/",
    "dcatde": "http://dcat-ap.de/def/dcatde/",
    "dct": "http://purl.org/dc/terms/",
    "dqv": "http://www.w3.org/ns/dqv#",
    "foaf": "http://xmlns.com/foaf/0.1/",
    "geodcatap": "http://data.europa.eu/930/",
    "gsp": "http://www.opengis.net/ont/geosparql#",
    "hydra": "http://www.w3.org/ns/hydra/core#",
    "locn": "http://www.w3.org/ns/locn#",
    "org": "http://www.w3.org/ns/org#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "prov": "http://www.w3.org/ns/prov#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "schema": "https://schema.org/",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "time": "http://www.w3.org/2006/time#",
    "vcard": "http://www.w3.org/2006/vcard/ns#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}
_BY_NAMESPACE = {space.partition("://")[2].rstrip("/#"): prefix for prefix, space in PREFIXES.items()} | {
    "www.schema.org": "schema",
    "www.opengis.net/rdf": "gsp",
}
_TERM = re.compile(r"https?://(.*)[/#]([A-Za-z][\w-]*)", re.ASCII)
_SCHEME = re.compile(r"[A-Za-z][\w+.-]*:")


@lru_cache(maxsize=4096)
def short(iri: str) -> str:
    """`dct:title`, whether its address begins with http or https; the address itself in another vocabulary."""
    match = _TERM.fullmatch(iri)
    prefix = match and _BY_NAMESPACE.get(match[1].rstrip("/#"))
    return f"{prefix}:{match[2]}" if match and prefix else iri


def full(name: str) -> str:
    prefix, _, rest = name.partition(":")
    return PREFIXES[prefix] + rest if prefix in PREFIXES else name


def is_absolute(iri: str) -> bool:
    return _SCHEME.match(iri) is not None


def resolved(base: str, iri: str) -> str:
    if not base or is_absolute(iri):
        return iri
    try:
        # `urljoin` drops the empty fragment that ends a namespace.
        return urljoin(base, iri).removesuffix("#") + "#" if iri.endswith("#") else urljoin(base, iri)
    except ValueError:
        return iri


def last_segment(iri: str) -> str:
    return re.split(r"[/#]", iri.rstrip("/#"))[-1]
