"""The code lists that records use, whatever their format. They are those of ISO 19115-1."""

import re
from collections.abc import Collection
from functools import lru_cache

from pygeoportal.model.text.strings import clean

TOPICS = frozenset(
    "farming biota boundaries climatologyMeteorologyAtmosphere economy elevation environment "
    "geoscientificInformation health imageryBaseMapsEarthCover intelligenceMilitary inlandWaters location oceans "
    "planningCadastre society structure transportation utilitiesCommunication".split()
)
ROLES = frozenset(
    "resourceProvider custodian owner user distributor originator pointOfContact principalInvestigator processor "
    "publisher author sponsor coAuthor collaborator editor mediator rightsHolder contributor funder stakeholder".split()
)
STATUSES = frozenset(
    "completed historicalArchive obsolete onGoing planned required underDevelopment final pending retired superseded "
    "tentative valid accepted notAccepted withdrawn proposed deprecated".split()
)
SCOPES = frozenset(
    "attribute attributeType collectionHardware collectionSession dataset series nonGeographicDataset dimensionGroup "
    "feature featureType propertyType fieldSession software service model tile metadata initiative sample document "
    "repository aggregate product collection coverage application".split()
)
# What DCMI has beyond ISO's scopes.
TYPES = SCOPES | {"event", "image", "interactiveResource", "map", "movingImage", "physicalObject", "sound", "text"}

_OTHER_TYPES = {
    "stillimage": "image",
    "data": "dataset",
    "datasets": "dataset",
    "datasetseries": "series",
    "services": "service",
    "cartographic": "map",
    "interactivemap": "map",
    "staticmap": "map",
    "softwaremultimedia": "software",
    "soundrecording": "sound",
    "threedimensionalobject": "physicalObject",
}
_OTHER_STATUSES = {
    "complete": "completed",
    "finished": "completed",
    "inwork": "onGoing",
    "inprogress": "onGoing",
    "active": "onGoing",
    "continuing": "onGoing",
}
_WORDS = {
    "climatologyMeteorologyAtmosphere": "climatology, meteorology and atmosphere",
    "imageryBaseMapsEarthCover": "imagery, base maps and earth cover",
    "intelligenceMilitary": "intelligence and military",
    "planningCadastre": "planning and cadastre",
    "utilitiesCommunication": "utilities and communication",
    "nonGeographicDataset": "non-geographic dataset",
    "onGoing": "ongoing",
    "coAuthor": "co-author",
}


def known_code(codes: Collection[str], *written: str) -> str:
    """The first that is in the list, even as `On going`, an address that ends in it, or `onGoing; enContinue`."""
    for text in written:
        if text in codes:
            return text
        wanted = {_letters(re.split(r"[/#]", piece.strip().rstrip("/"))[-1]) for piece in text.split(";")}
        if found := [code for code in codes if code.lower() in wanted]:
            return min(found)
    return ""


@lru_cache(maxsize=1024)
def resource_type(text: str) -> str:
    """One of TYPES, or else the text itself in lower case."""
    last = re.split(r"[/#]", text.rstrip("/"))[-1] if "://" in text or text.startswith("info:") else text
    return known_code(TYPES, last) or _OTHER_TYPES.get(_letters(last)) or clean(last).lower()


@lru_cache(maxsize=256)
def status_code(text: str) -> str:
    """One of STATUSES, or nothing."""
    return known_code(STATUSES, text) or _OTHER_STATUSES.get(_letters(text), "")


def in_words(code: str) -> str:
    """`inlandWaters` is `inland waters`."""
    return _WORDS.get(code) or re.sub("(?<=[a-z])(?=[A-Z])", " ", code).lower()


def _letters(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.lower())
