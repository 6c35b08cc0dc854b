"""The public Python interface: all that a plugin needs. Other modules may change between releases."""

from pygeoportal.errors import DocumentError, HarvestError
from pygeoportal.harvest.source import Item, Source
from pygeoportal.model.classifier import Classifier
from pygeoportal.model.document import Document, Format
from pygeoportal.model.draft import Draft
from pygeoportal.model.record import Record

__all__ = ["Classifier", "Document", "DocumentError", "Draft", "Format", "HarvestError", "Item", "Record", "Source"]
