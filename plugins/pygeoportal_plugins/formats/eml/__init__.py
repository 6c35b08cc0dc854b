"""The Ecological Metadata Language."""

from pygeoportal_plugins.formats.eml.reader import Eml

__all__ = ["Eml"]
