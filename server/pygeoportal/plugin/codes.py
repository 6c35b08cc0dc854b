"""Helpers for plugins that read or write codes and identifiers."""

from pygeoportal.model.values.codes import ROLES, SCOPES, STATUSES, TOPICS, in_words, known_code
from pygeoportal.model.values.identifiers import doi_url, names_one_thing, read_doi
from pygeoportal.model.values.licences import known_licence

__all__ = [
    "ROLES",
    "SCOPES",
    "STATUSES",
    "TOPICS",
    "doi_url",
    "in_words",
    "known_code",
    "known_licence",
    "names_one_thing",
    "read_doi",
]
