"""The public Python interface: all that a plugin needs. Other modules may change between releases."""

from pygeoportal import limits
from pygeoportal.errors import DocumentError, HarvestError
from pygeoportal.facets.classifier import Classifier
from pygeoportal.facets.thesauri import CategoryPath, Thesauri
from pygeoportal.formats.citation import Citation
from pygeoportal.formats.draft import Draft
from pygeoportal.formats.format import Document, Format
from pygeoportal.formats.writer import Publication, Writer
from pygeoportal.harvest.fetching.fetcher import with_parameters
from pygeoportal.harvest.fetching.harvest_list import read_harvest_list
from pygeoportal.harvest.fetching.source import Item, Source
from pygeoportal.model.access import AUTHENTICATED, PUBLIC, Rules
from pygeoportal.model.codes import TOPICS
from pygeoportal.model.notices import Concern
from pygeoportal.model.record import DateKind, Link, Party, Record
from pygeoportal.model.system import ORE, Package, SystemMetadata

__all__ = [
    "AUTHENTICATED",
    "ORE",
    "PUBLIC",
    "TOPICS",
    "CategoryPath",
    "Citation",
    "Classifier",
    "Concern",
    "DateKind",
    "Document",
    "DocumentError",
    "Draft",
    "Format",
    "HarvestError",
    "Item",
    "Link",
    "Package",
    "Party",
    "Publication",
    "Record",
    "Rules",
    "Source",
    "SystemMetadata",
    "Thesauri",
    "Writer",
    "limits",
    "read_harvest_list",
    "with_parameters",
]
