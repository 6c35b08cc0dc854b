"""Records of OGC API."""

from pygeoportal_plugins.formats.ogcrecord.writer import OgcRecord

__all__ = ["OgcRecord"]
