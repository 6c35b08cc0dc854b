"""DataCite: XML of kernels 2 to 4 and JSON are read, and kernel 4 is written."""

from pygeoportal_plugins.formats.datacite.writer import DataCite

__all__ = ["DataCite"]
