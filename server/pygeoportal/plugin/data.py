"""Helpers for plugins that read JSON or YAML."""

from pygeoportal.formats.syntaxes import read_json, syntax_of, to_json
from pygeoportal.formats.values import as_list, objects_at, text_at, texts_at, values_at

__all__ = ["as_list", "objects_at", "read_json", "syntax_of", "text_at", "texts_at", "to_json", "values_at"]
