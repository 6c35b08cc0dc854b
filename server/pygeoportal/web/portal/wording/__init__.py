"""Values as people read them. Templates know this as `say`, so skins depend on every name here."""

from pygeoportal.model.text.languages import language_name as language
from pygeoportal.model.values.codes import in_words as code
from pygeoportal.web.portal.wording.codes import data_format, keyword, service_type, standard, unit
from pygeoportal.web.portal.wording.dates import date, dated, interval, moment, period, years
from pygeoportal.web.portal.wording.parts import address, box, count, parties, reference_system, resolution
from pygeoportal.web.portal.wording.text import folded, link_to, linked, paragraphs, prose

__all__ = [
    "address",
    "box",
    "code",
    "count",
    "data_format",
    "date",
    "dated",
    "folded",
    "interval",
    "keyword",
    "language",
    "link_to",
    "linked",
    "moment",
    "paragraphs",
    "parties",
    "period",
    "prose",
    "reference_system",
    "resolution",
    "service_type",
    "standard",
    "unit",
    "years",
]
