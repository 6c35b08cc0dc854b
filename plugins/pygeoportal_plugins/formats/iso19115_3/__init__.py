"""ISO 19115-3."""

from pygeoportal_plugins.formats.iso19115_3.reader import Iso19115Part3

__all__ = ["Iso19115Part3"]
