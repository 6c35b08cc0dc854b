"""ISO 19139."""

from pygeoportal_plugins.formats.iso.reader import Iso19139

__all__ = ["Iso19139"]
