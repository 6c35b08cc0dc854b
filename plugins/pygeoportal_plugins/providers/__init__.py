"""Adapters through which pycsw and pygeoapi reach the catalogue."""
