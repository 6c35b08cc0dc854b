"""Dublin Core."""

from pygeoportal_plugins.formats.dublincore.reader import DublinCore

__all__ = ["DublinCore"]
