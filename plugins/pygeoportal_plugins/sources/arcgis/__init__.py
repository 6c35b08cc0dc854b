"""An ArcGIS server."""

from pygeoportal_plugins.sources.arcgis.source import ArcGisServer

__all__ = ["ArcGisServer"]
