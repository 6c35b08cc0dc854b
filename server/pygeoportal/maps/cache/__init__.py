"""The shapefiles of the public footprints."""
