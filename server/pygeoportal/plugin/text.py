"""Helpers for plugins that tidy text."""

from pygeoportal.errors import quoted
from pygeoportal.model.text.encoding import decode, mend_double_encoding
from pygeoportal.model.text.languages import language_code, three_letter_code
from pygeoportal.model.text.prose import is_placeholder
from pygeoportal.model.text.strings import clean, distinct, fold, xml_safe
from pygeoportal.model.values.links import is_safe

__all__ = [
    "clean",
    "decode",
    "distinct",
    "fold",
    "is_placeholder",
    "is_safe",
    "language_code",
    "mend_double_encoding",
    "quoted",
    "three_letter_code",
    "xml_safe",
]
