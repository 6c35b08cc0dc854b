"""The shapefile cache and the drawing of maps."""
