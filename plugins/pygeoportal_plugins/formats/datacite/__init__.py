"""DataCite XML, kernel 4."""

from pygeoportal_plugins.formats.datacite.writer import DataCite

__all__ = ["DataCite"]
