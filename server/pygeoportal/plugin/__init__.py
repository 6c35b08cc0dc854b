"""The public Python interface: all that a plugin needs. Other modules may change between releases."""

from pygeoportal import limits
from pygeoportal.errors import DocumentError, HarvestError, NoRecordError
from pygeoportal.facets.classifier import Classifier
from pygeoportal.facets.thesauri import CategoryPath, Thesauri
from pygeoportal.formats.citation import Citation
from pygeoportal.formats.draft import Draft
from pygeoportal.formats.format import Document, Format, Part
from pygeoportal.formats.writer import Publication, Writer
from pygeoportal.harvest.fetching.answers import Answer, GoneError, StatusError, TooLargeError
from pygeoportal.harvest.fetching.fetcher import with_parameters
from pygeoportal.harvest.fetching.harvest_list import read_harvest_list
from pygeoportal.harvest.fetching.offsets import by_offset
from pygeoportal.harvest.fetching.probe import Finding, Probe, parse_page, resolved
from pygeoportal.harvest.fetching.selection import Selection
from pygeoportal.harvest.fetching.source import Item, Source
from pygeoportal.model.access import AUTHENTICATED, PUBLIC, Rules
from pygeoportal.model.notices import Concern
from pygeoportal.model.record import Record
from pygeoportal.model.system import ORE, Package, SystemMetadata
from pygeoportal.model.values.keywords import Keyword
from pygeoportal.model.values.licences import Licence
from pygeoportal.model.values.links import Link, LinkRole
from pygeoportal.model.values.parts import (
    Attribute,
    Conformance,
    Date,
    DateKind,
    Funding,
    Identifier,
    Operation,
    Party,
    Relation,
    Resolution,
    Service,
    Translation,
)
from pygeoportal.settings import Settings
from pygeoportal.settings.spreadsheets import SpreadsheetSettings

__all__ = [
    "AUTHENTICATED",
    "ORE",
    "PUBLIC",
    "Answer",
    "Attribute",
    "CategoryPath",
    "Citation",
    "Classifier",
    "Concern",
    "Conformance",
    "Date",
    "DateKind",
    "Document",
    "DocumentError",
    "Draft",
    "Finding",
    "Format",
    "Funding",
    "GoneError",
    "HarvestError",
    "Identifier",
    "Item",
    "Keyword",
    "Licence",
    "Link",
    "LinkRole",
    "NoRecordError",
    "Operation",
    "Package",
    "Part",
    "Party",
    "Probe",
    "Publication",
    "Record",
    "Relation",
    "Resolution",
    "Rules",
    "Selection",
    "Service",
    "Settings",
    "Source",
    "SpreadsheetSettings",
    "StatusError",
    "SystemMetadata",
    "Thesauri",
    "TooLargeError",
    "Translation",
    "Writer",
    "by_offset",
    "limits",
    "parse_page",
    "read_harvest_list",
    "resolved",
    "with_parameters",
]
