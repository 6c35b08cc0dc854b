"""What a service is, does and serves."""

from pygeoportal.plugin import Service
from pygeoportal.plugin.xml import Element
from pygeoportal_plugins.formats.iso.generating.builder import Builder
from pygeoportal_plugins.formats.iso.schema import as_uri

SERVICE_IDENTIFICATION = "mdb:identificationInfo/srv:SV_ServiceIdentification"


def add_offering_service(out: Builder, root: Element) -> Element:
    """The identification of a service that a record of data describes beside them."""
    info = out.add(root, SERVICE_IDENTIFICATION)
    out.citation(info, "mri:citation", out.publication.title)
    out.missing(info, "mri:abstract")
    return info


def add_service_type(out: Builder, info: Element, service: Service, name_class: str) -> None:
    if service.type:
        out.add(info, f"srv:serviceType/{name_class}", service.type)
    else:
        out.missing(info, "srv:serviceType")
    for version in service.versions:
        out.text(info, "srv:serviceTypeVersion", version)


def add_operations(out: Builder, info: Element, service: Service, platform_name: str) -> None:
    """From the coupling to the data served."""
    out.code(info, "srv:couplingType/SV_CouplingType", service.coupling, required=True)
    for operation in service.operations:
        element = out.add(info, "srv:containsOperations/SV_OperationMetadata")
        out.text(element, "srv:operationName", operation.name, required=True)
        out.missing(element, platform_name)
        for url in operation.urls:
            out.online_resource(element, "srv:connectPoint", url)
        if not operation.urls:
            out.missing(element, "srv:connectPoint")
    if not service.operations:
        out.missing(info, "srv:containsOperations")
    for data in service.operates_on:
        name = "" if data.value == data.url else data.value
        out.add(info, "srv:operatesOn", uuidref=name, xlink__href=data.url and as_uri(data.url))
