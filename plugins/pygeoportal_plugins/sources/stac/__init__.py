"""STAC APIs and static catalogues."""

from pygeoportal_plugins.sources.stac.site import StacSite

__all__ = ["StacSite"]
