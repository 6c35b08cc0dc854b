"""A geoportal server. The public Python interface is `pygeoportal.plugin`."""

from importlib.metadata import version

__version__ = version("pygeoportal")
