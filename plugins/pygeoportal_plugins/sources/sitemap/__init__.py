"""A sitemap of pages with schema.org."""

from pygeoportal_plugins.sources.sitemap.source import Sitemap

__all__ = ["Sitemap"]
