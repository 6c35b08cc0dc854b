"""What pycsw is told to advertise: exactly what works here."""

from configparser import ConfigParser
from functools import lru_cache
from typing import Any

from pygeoportal import limits
from pygeoportal.model import xml
from pygeoportal.settings import ServiceSettings
from pygeoportal.web.csw.call import V2
from pygeoportal.web.csw.discovery import RESULT_TYPES
from pygeoportal.web.csw.schemas import FORMATS, TYPE_NAMES, WRITERS

_OPERATIONS = ("GetCapabilities", "DescribeRecord", "GetRecords", "GetRecordById")
_BLANK = [
    "identification_fees",
    "identification_accessconstraints",
    "contact_name",
    "contact_position",
    "contact_address",
    "contact_city",
    "contact_stateorprovince",
    "contact_postalcode",
    "contact_country",
    "contact_phone",
    "contact_fax",
    "contact_hours",
    "contact_instructions",
]


@lru_cache(maxsize=64)
def configuration(url: str, home: str, service: ServiceSettings) -> ConfigParser:
    config = ConfigParser(interpolation=None)
    config["server"] = {"url": url, "language": "en-US"}
    config["repository"] = {"source": "pygeoportal_plugins.providers.csw.Repository", "table": "records"}
    config["metadata:main"] = {
        **dict.fromkeys(_BLANK, ""),
        "identification_title": service.title,
        "identification_abstract": service.abstract,
        "identification_keywords": ",".join(service.keywords),
        "identification_keywords_type": "theme",
        "provider_name": service.provider or service.title,
        "provider_url": home,
        "contact_url": home,
        "contact_email": service.email,
        "contact_role": "pointOfContact",
    }
    return config


def tailor(model: dict[str, Any], version: str) -> None:
    """Rewrite pycsw's model of the service, from which it both advertises and dispatches."""
    operations = model["operations"]
    for name in set(operations) - set(_OPERATIONS):
        del operations[name]
    model["operations_order"] = [name for name in _OPERATIONS if name in operations]
    for name in ("GetRecords", "GetRecordById"):
        operations[name]["parameters"]["outputSchema"]["values"] = list(WRITERS)
        operations[name]["parameters"]["outputFormat"]["values"] = FORMATS
    parameters = operations["GetRecords"]["parameters"]
    parameters["typeNames"]["values"] = [name for name in TYPE_NAMES if version != V2 or name != "csw30:Record"]
    if version == V2:
        parameters["resultType"]["values"] = RESULT_TYPES
    constraints = model["constraints"]
    del constraints["XPathQueryables"]
    constraints["MaxRecordDefault"]["values"] = [str(limits.PAGE_SIZE)]


def amend(capabilities: xml.Element) -> xml.Element:
    """Correct what pycsw writes regardless of its model."""
    return capabilities
