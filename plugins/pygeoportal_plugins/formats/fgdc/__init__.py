"""FGDC CSDGM, with its biological, Esri and Mercury variants."""

from pygeoportal_plugins.formats.fgdc.reader import Fgdc

__all__ = ["Fgdc"]
