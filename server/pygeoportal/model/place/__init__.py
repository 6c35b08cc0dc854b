"""Coordinates, boxes and footprints."""
