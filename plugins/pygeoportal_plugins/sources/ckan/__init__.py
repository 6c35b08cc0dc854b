"""A CKAN portal."""

from pygeoportal_plugins.sources.ckan.source import CkanPortal

__all__ = ["CkanPortal"]
