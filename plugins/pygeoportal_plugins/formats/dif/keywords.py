"""The keywords of a DIF, most of which are paths in NASA's GCMD vocabularies."""

import re

from pygeoportal.plugin import Draft, Keyword, xml
from pygeoportal.plugin.codes import TOPICS, known_code
from pygeoportal.plugin.xml import Branch, find_all, first_text, texts

_CONCEPT = "https://gcmd.earthdata.nasa.gov/kms/concept/"
_NAMED = (
    ("Source_Name|Platform", "GCMD Platforms", "platform"),
    ("Sensor_Name", "GCMD Instruments", "instrument"),
    ("Platform/Instrument", "GCMD Instruments", "instrument"),
    ("Platform/Instrument/Sensor", "GCMD Instruments", "instrument"),
    ("Project", "GCMD Projects", "project"),
)
_ONLY_HEADINGS = ("GEOGRAPHIC REGION", "CONTINENT", "VERTICAL LOCATION")
_NOT_ON_THE_MAP = ("VERTICAL LOCATION", "SPACE", "SOLID EARTH")


def read_keywords(root: Branch, draft: Draft) -> None:
    record = draft.record
    for path in find_all(root, "Parameters|Science_Keywords"):
        _add(draft, " > ".join(filter(draft.stated, texts(path, "*"))), path, "GCMD Science Keywords", "theme")
    for place in find_all(root, "Location"):
        steps = list(filter(draft.stated, texts(place, "*") or [xml.text_of(place)]))
        details = texts(place, "Detailed_Location")
        listed = [step for step in steps if step not in details and step.upper() not in _ONLY_HEADINGS]
        is_place = first_text(place, "Location_Category").upper() not in _NOT_ON_THE_MAP
        _add(draft, "".join(listed[-1:]), place, "GCMD Locations", "place" if is_place else "stratum")
        (record.places if is_place else record.keywords).extend(details)
    for name, thesaurus, kind in _NAMED:
        for one in find_all(root, name):
            _add(draft, draft.stated(first_text(one, "Short_Name")), one, thesaurus, kind)
    record.keywords += texts(root, "Keyword|Ancillary_Keyword")
    for topic in texts(root, "ISO_Topic_Category"):
        record.topics.append(known_code(TOPICS, re.sub(r"\W", "", topic)) or draft.stated(topic))


def _add(draft: Draft, text: str, concept: xml.Element, thesaurus: str, kind: str) -> None:
    uuid = xml.attribute(concept, "uuid")
    if text:
        draft.add_keyword(Keyword(text, _CONCEPT + uuid if uuid else "", thesaurus, kind=kind))
