"""A web folder: pages of links to metadata files, and to the folders and pages below."""

from pygeoportal_plugins.sources.waf.source import WebFolder

__all__ = ["WebFolder"]
