"""Mapbox vector tiles of footprints and of data."""
