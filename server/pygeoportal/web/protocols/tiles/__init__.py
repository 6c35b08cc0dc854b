"""Tiles of the map layers: XYZ with TileJSON, WMTS and OGC API Tiles."""
