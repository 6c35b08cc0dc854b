"""What a service is, does and serves."""

import re
from urllib.parse import unquote

from pygeoportal.plugin import Draft, Identifier, Operation, Service, xml
from pygeoportal.plugin.text import distinct
from pygeoportal_plugins.formats.iso.reading.citations import identifiers_of
from pygeoportal_plugins.formats.iso.reading.properties import code, href, value, values

_RECORD_ID = re.compile(r"[?&](?:amp;)?(?:id|uuid)=([^&#]+)", re.I)


def read_service(info: xml.Branch, draft: Draft) -> None:
    """A record holds the first service. Any others can be searched for, and their addresses are among its links."""
    holders = xml.find_all(info, "operatesOn") + xml.find_all(info, "operatedDataset")
    operations = (
        Operation(value(operation, "operationName"), tuple(distinct(values(operation, "connectPoint/*/linkage"))))
        for operation in xml.find_all(info, "containsOperations/*")
    )
    service = Service(
        type=value(info, "serviceType"),
        versions=tuple(distinct(values(info, "serviceTypeVersion"))),
        coupling=code(info, "couplingType", ("loose", "mixed", "tight")),
        operations=tuple(dict.fromkeys(one for one in operations if one.name or one.urls)),
        operates_on=tuple(dict.fromkeys(filter(None, map(_served, holders)))),
    )
    if draft.record.service is None:
        draft.record.service = None if service == Service() else service
    else:
        draft.add_extra("serviceType", service.type)
        draft.add_extra("serviceTypeVersion", *service.versions)
        draft.add_extra("couplingType", service.coupling)
        draft.add_extra("operation", *(operation.name for operation in service.operations))
    # As written, which may be the data's identifier and not their record's.
    draft.add_extra("operatesOn", *(xml.attribute(holder, "uuidref") or href(holder) for holder in holders))
    draft.add_extra("operatesOnIdentifier", *values(info, "coupledResource/*/identifier"))
    draft.add_extra("operatesOnName", *values(info, "coupledResource/*/operationName"))


def _served(holder: xml.Element) -> Identifier | None:
    url = href(holder)
    if url.startswith("#"):
        # The data that this very record describes.
        return None
    in_address = _RECORD_ID.search(url)
    inline = identifiers_of(holder, "*/citation/*/identifier") + identifiers_of(holder, "*/identifier")
    if name := unquote(in_address[1]) if in_address else xml.attribute(holder, "uuidref") or url:
        return Identifier(name, url=url)
    return Identifier(inline[0].value, url=inline[0].url) if inline else None
