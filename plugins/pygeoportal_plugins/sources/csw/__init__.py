"""A CSW 2.0.2 catalogue. OWSLib would make connections of its own, past the fetcher's rules."""

from pygeoportal_plugins.sources.csw.source import Csw

__all__ = ["Csw"]
