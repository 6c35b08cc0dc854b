"""Mapnik, imported without its side effect on other libraries."""

import os

_before = {name: os.environ.get(name) for name in ("PROJ_LIB", "GDAL_DATA")}

import mapnik  # noqa: E402

# Mapnik points PROJ_LIB at a folder with no proj.db, after which Fiona fails on every CRS.
for _name, _value in _before.items():
    if _value is None:
        os.environ.pop(_name, None)

__all__ = ["mapnik"]
