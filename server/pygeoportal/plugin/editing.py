"""For plugins that change their format's documents in place."""

from pygeoportal.formats.editing.checks import Refusal, Values
from pygeoportal.formats.editing.layout import Layout, parent_of, prune, remove, set_text
from pygeoportal.formats.editing.paragraphs import as_typed, likest, paragraphs_of, share_out
from pygeoportal.formats.editing.sections import Section, XmlEditor
from pygeoportal.formats.form import SECTIONS, DocumentEditor, Form, FormError, Row
from pygeoportal.model.values.identifiers import read_orcid
from pygeoportal.model.values.links import with_role

__all__ = [
    "SECTIONS",
    "DocumentEditor",
    "Form",
    "FormError",
    "Layout",
    "Refusal",
    "Row",
    "Section",
    "Values",
    "XmlEditor",
    "as_typed",
    "likest",
    "paragraphs_of",
    "parent_of",
    "prune",
    "read_orcid",
    "remove",
    "set_text",
    "share_out",
    "with_role",
]
