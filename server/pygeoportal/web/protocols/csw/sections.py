"""The sections of the capabilities that a request asks for.

pycsw passes over names that it does not know, among them All in 2.0.2 and Filter_Capabilities in 3.0.
"""

from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.text import xml
from pygeoportal.web.protocols.csw.call import V2, Call

_SECTIONS = [
    "ServiceIdentification",
    "ServiceProvider",
    "OperationsMetadata",
    "Languages",
    "Contents",
    "Filter_Capabilities",
    "All",
]


def asked_sections(call: Call) -> set[str]:
    names = call.names("sections")
    for name in names:
        if name not in _SECTIONS:
            raise RequestError(f"sections must be among {', '.join(_SECTIONS)}, not {quoted(name)}", "sections")
    # Only in 2.0.2 does an empty list ask for none.
    if "All" in names or not (names or (call.version == V2 and "sections" in call.values)):
        return set(_SECTIONS)
    # The schema of 2.0.2 demands that one.
    return {*names, "Filter_Capabilities"} if call.version == V2 else set(names)


def keep_asked_sections(capabilities: xml.Element, call: Call) -> None:
    asked = asked_sections(call)
    for section in list(capabilities.iterchildren("*")):
        if xml.local_name(section) not in asked:
            capabilities.remove(section)
