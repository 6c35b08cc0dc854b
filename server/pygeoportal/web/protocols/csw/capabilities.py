"""What pycsw is told to advertise: exactly what works here."""

import re
from configparser import ConfigParser
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from pygeoportal import limits
from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.text import xml
from pygeoportal.model.text.markup import NAMESPACES, add, new_root, qualified
from pygeoportal.query.parsers.ogc_filter import TEMPORAL
from pygeoportal.settings import ServiceSettings
from pygeoportal.web import context
from pygeoportal.web.protocols.csw import inspire
from pygeoportal.web.protocols.csw.call import V2, Call
from pygeoportal.web.protocols.csw.choices import FORMATS, OPERATIONS, TYPE_NAMES
from pygeoportal.web.protocols.csw.get_records import RESULT_TYPES
from pygeoportal.web.protocols.csw.harvest import RESOURCE_TYPES

_GMD_SCHEMAS = (
    Path(getattr(find_spec("pycsw"), "origin", "")).parent / "plugins/profiles/apiso/schemas/ogc/iso/19139/20060504/gmd"
)
_NOT_IMPLEMENTED = re.compile("Async|Distributed|ImplementsTemporalFilter|VersionNav|Extended|XPath|SchemaElement")
# OWS defines Contents, which a catalogue leaves out.
_SECTIONS = "ServiceIdentification ServiceProvider OperationsMetadata Languages Contents Filter_Capabilities".split()
_BLANK = [
    "identification_fees",
    "identification_accessconstraints",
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
        "provider_url": service.website or home,
        "contact_url": service.website or home,
        "contact_name": service.contact.name,
        "contact_position": service.contact.position,
        "contact_phone": service.contact.phone,
        "contact_address": service.contact.address,
        "contact_city": service.contact.city,
        "contact_stateorprovince": service.contact.region,
        "contact_postalcode": service.contact.postcode,
        "contact_country": service.contact.country,
        "contact_email": service.email,
        "contact_role": "pointOfContact",
    }
    return config


def tailor(model: dict[str, Any], version: str, output_schemas: list[str]) -> None:
    """Rewrite pycsw's model of the service, from which it both advertises and dispatches."""
    operations = model["operations"]
    for name in set(operations) - set(OPERATIONS):
        del operations[name]
    schemas = {"TransactionSchemas": {"values": [NAMESPACES["csw"], NAMESPACES["gmd"]]}}
    operations["Transaction"] = {"methods": {"get": False, "post": True}, "parameters": schemas}
    kinds = {"ResourceType": {"values": list(RESOURCE_TYPES)}}
    operations["Harvest"] = {"methods": {"get": True, "post": True}, "parameters": kinds}
    # pycsw works this one out itself, but leaves it out of the order.
    model["operations_order"] = [name for name in OPERATIONS if name in operations or name == "GetDomain"]
    for name in ("GetRecords", "GetRecordById"):
        operations[name]["parameters"]["outputFormat"]["values"] = FORMATS
    offer_schemas(model, output_schemas)
    parameters = operations["GetRecords"]["parameters"]
    parameters["typeNames"]["values"] = [name for name in TYPE_NAMES if version != V2 or name != "csw30:Record"]
    if version == V2:
        parameters["resultType"]["values"] = RESULT_TYPES
        operations["DescribeRecord"]["parameters"]["typeName"]["values"] = parameters["typeNames"]["values"]
    constraints = model["constraints"]
    del constraints["XPathQueryables"]
    constraints["MaxRecordDefault"]["values"] = [str(limits.PAGE_SIZE)]


def offer_schemas(model: dict[str, Any], output_schemas: list[str]) -> None:
    for name in ("GetRecords", "GetRecordById"):
        model["operations"][name]["parameters"]["outputSchema"]["values"] = output_schemas


def as_asked(capabilities: xml.Element, call: Call, last_change: int | None) -> xml.Element:
    """The answer to a request, from the whole of what pycsw writes."""
    if xml.local_name(capabilities) != "Capabilities":
        return capabilities
    sections = _asked_sections(call)
    if last_change is None:
        del capabilities.attrib["updateSequence"]
    else:
        capabilities.set("updateSequence", str(last_change))
        if _is_up_to_date(call, last_change):
            del capabilities[:]
            return capabilities
    _amend(capabilities, call)
    capabilities[:] = [section for section in capabilities if xml.local_name(section) in sections]
    return capabilities


def _asked_sections(call: Call) -> list[str]:
    names = call.names("sections")
    for name in names:
        if name not in (*_SECTIONS, "All"):
            raise RequestError(f"sections must be All or among {', '.join(_SECTIONS)}, not {quoted(name)}", "sections")
    if "All" in names or "sections" not in call.values:
        return _SECTIONS
    # The schema of 2.0.2 demands the filter's section, and there an empty list asks for no other.
    return [*names, "Filter_Capabilities"] if call.version == V2 else names or _SECTIONS


def _is_up_to_date(call: Call, last_change: int) -> bool:
    if not (known := call.get("updatesequence")):
        return False
    if not re.fullmatch(r"[0-9]{1,30}", known):
        raise RequestError(f"updateSequence must be a whole number, not {quoted(known)}", "updatesequence")
    if int(known) > last_change:
        message = f"updateSequence {known} is later than this catalogue's, {last_change}"
        raise RequestError(message, "updatesequence", "InvalidUpdateSequence")
    return int(known) == last_change


def _amend(capabilities: xml.Element, call: Call) -> None:
    """Correct what pycsw writes regardless of its model."""
    base, settings = context.base_url(), context.catalog().settings
    for constraint in xml.descendants(capabilities, "Constraint"):
        name = constraint.get("name", "")
        for value in xml.descendants(constraint, "Value", "DefaultValue"):
            if _NOT_IMPLEMENTED.search(name):
                value.text = "FALSE"
            elif name == "OpenSearchDescriptionDocument":
                value.text = f"{base}/opensearch/description.xml"
        constraint.set("name", name.replace("Resourceld", "ResourceId"))
    for contact in xml.descendants(capabilities, "ServiceContact"):
        for element in reversed(list(contact.iterdescendants("*"))):
            if not (element.text or len(element) or element.attrib) and (parent := element.getparent()) is not None:
                parent.remove(element)
    for spatial in capabilities.iter(qualified("fes20:Spatial_Capabilities")):
        spatial.addnext(_temporal_capabilities())
    if settings.inspire.enabled:
        inspire.extend(capabilities, call, settings, base)


def _temporal_capabilities() -> xml.Element:
    """Only Filter Encoding 2.0 has a place for these."""
    temporal = new_root("fes20:Temporal_Capabilities", "fes20")
    operands, operators = add(temporal, "fes20:TemporalOperands"), add(temporal, "fes20:TemporalOperators")
    for name in ("gml:TimeInstant", "gml:TimePeriod"):
        add(operands, "fes20:TemporalOperand", name=name)
    # The schema's list of names leaves that one out.
    for name in sorted(TEMPORAL.keys() - {"AnyInteracts"}):
        add(operators, "fes20:TemporalOperator", name=name)
    return temporal


def add_iso_schema(description: xml.Element, names: list[str]) -> xml.Element:
    """pycsw describes ISO records only if its own profile answers for them."""
    if xml.local_name(description) == "DescribeRecordResponse" and (not names or "gmd:MD_Metadata" in names):
        for name in ("metadataEntity.xsd", "identification.xsd"):
            component = add(
                description, "csw:SchemaComponent", schemaLanguage="XMLSCHEMA", targetNamespace=NAMESPACES["gmd"]
            )
            component.append(xml.parse((_GMD_SCHEMAS / name).read_bytes()))
    return description
