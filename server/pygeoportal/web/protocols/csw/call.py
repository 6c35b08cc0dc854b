"""One CSW request, by GET or POST, in one form: the keys of the key-value encoding."""

import re
from dataclasses import dataclass, field

from pygeoportal.errors import DocumentError, RequestError, quoted
from pygeoportal.model.text import xml
from pygeoportal.model.text.markup import NAMESPACES
from pygeoportal.web.protocols.csw.choices import OPERATIONS
from pygeoportal.web.protocols.search_parameters import UNFILLED

V2, V3 = "2.0.2", "3.0.0"
_VERSIONS = {NAMESPACES["csw"]: V2, NAMESPACES["csw30"]: V3}
_PREFIXES = {uri: prefix for prefix, uri in NAMESPACES.items()}
SOAP_1_1, SOAP_1_2 = "http://schemas.xmlsoap.org/soap/envelope/", "http://www.w3.org/2003/05/soap-envelope"
SOAP_ENVELOPES = {SOAP_1_1: "text/xml", SOAP_1_2: "application/soap+xml"}
# Where the XML encoding keeps the values of each key.
_LISTS = {
    "acceptversions": "AcceptVersions/Version",
    "acceptformats": "AcceptFormats/OutputFormat",
    "sections": "Sections/Section",
    "parametername": "ParameterName",
    "propertyname": "PropertyName|ValueReference",
    "responsehandler": "ResponseHandler",
    "elementsetname": "ElementSetName",
    "source": "Source",
    "resourcetype": "ResourceType",
    "harvestinterval": "HarvestInterval",
}


@dataclass
class Call:
    values: dict[str, str]
    version: str = V2
    # The request as XML, if it came so, and the namespace of its SOAP envelope.
    element: xml.Element | None = None
    soap: str = ""
    identifiers: list[str] = field(default_factory=list)

    @property
    def prefix(self) -> str:
        return "csw" if self.version == V2 else "csw30"

    @property
    def operation(self) -> str:
        """As the standard spells it; empty if there is none such."""
        return next((name for name in OPERATIONS if name.lower() == self.get("request").lower()), "")

    @property
    def names_version_3(self) -> bool:
        """It is also the version of a request that names none, but its stricter rules are not for those."""
        return self.version == V3 and V3 in (self.get("version"), *self.names("acceptversions"))

    def get(self, key: str, default: str = "") -> str:
        return self.values.get(key, "").strip() or default

    def names(self, key: str) -> list[str]:
        return [name for name in re.split(r"[,\s]+", self.get(key)) if name]

    def choice(self, key: str, choices: list[str], default: str) -> str:
        value = self.get(key, default)
        if value not in choices:
            raise RequestError(f"{key} must be one of {', '.join(choices)}, not {quoted(value)}", key)
        return value


def from_parameters(values: dict[str, str]) -> Call:
    accepted = [version.strip() for version in values.get("acceptversions", "").split(",")]
    wanted = (version for version in (*accepted, values.get("version")) if version in (V2, V3))
    call = Call({key: text for key, text in values.items() if not UNFILLED.fullmatch(text)}, next(wanted, V3))
    # KVP declares prefixes as xmlns(p=uri) in 2.0.2 and as xmlns(p,uri) in 3.0.
    declared = dict(re.findall(r"xmlns\((?:(\w+)[=,])?([^)]+)\)", call.get("namespace") or call.get("namespaces")))
    for key in ("typename", "typenames", "elementname"):
        if key in call.values:
            call.values[key] = ",".join(_usual_name(name, declared) for name in call.names(key))
    return call


def from_xml(body: bytes) -> Call:
    try:
        root = xml.parse(body, verbatim=True)
    except DocumentError as error:
        raise RequestError(f"the request is {error}", "request", "NoApplicableCode") from error
    soap = xml.namespace(root) if xml.namespace(root) in SOAP_ENVELOPES else ""
    inner = xml.find(root, "Body/*") if soap else root
    if inner is None or xml.namespace(inner) not in _VERSIONS:
        raise RequestError(f"{quoted(root.tag)} holds no CSW 2.0.2 or 3.0 request", "request")
    version = _VERSIONS[xml.namespace(inner)]
    values = {"service": "CSW", "version": version}
    values |= {str(name).lower(): value for name, value in inner.items()}
    # GDAL writes 2.0.2 under whichever version number the capabilities have.
    values["version"] = version if values["version"] in (V2, V3) else values["version"]
    values["request"] = xml.local_name(inner)
    for key, path in _LISTS.items():
        if found := xml.texts(inner, path) or xml.texts(inner, f"Query/{path}"):
            values[key] = ",".join(found)
    if xml.find(inner, "Sections") is not None:
        values.setdefault("sections", "")
    if others := xml.find_all(inner, "DistributedSearch/federatedCatalogues"):
        values["federatedcatalogues"] = ",".join(other.get("catalogueURL", "") for other in others)
    for key, path in (("typename", "TypeName"), ("elementname", "Query/ElementName")):
        if names := [_usual_name(xml.text_of(part), _scope(part)) for part in xml.find_all(inner, path)]:
            values[key] = ",".join(names)
    for query in xml.find_all(inner, "Query"):
        values["typenames"] = ",".join(type_names(query, "typeNames"))
    identifiers = [(part.text or "").strip() for part in xml.find_all(inner, "Id")]
    return Call(values, version, inner, soap, identifiers)


def type_names(element: xml.Element, attribute: str) -> list[str]:
    return [_usual_name(name, _scope(element)) for name in re.split(r"[,\s]+", element.get(attribute, "")) if name]


def _scope(element: xml.Element) -> dict[str, str]:
    return {prefix or "": uri for prefix, uri in element.nsmap.items()}


def _usual_name(name: str, declared: dict[str, str]) -> str:
    """A qualified name with the prefix that we use for its namespace, whichever the client chose."""
    prefix, _, local = name.rpartition(":")
    usual = _PREFIXES.get(declared.get(prefix, ""), prefix)
    return f"{usual}:{local}" if usual and local else name
