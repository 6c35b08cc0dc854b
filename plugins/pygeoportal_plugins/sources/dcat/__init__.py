"""A DCAT feed, or a data.json."""

from pygeoportal_plugins.sources.dcat.source import DcatFeed

__all__ = ["DcatFeed"]
