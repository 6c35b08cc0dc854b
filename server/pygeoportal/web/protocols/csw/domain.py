"""GetDomain: the values of parameters, and of properties among the records that the caller may read."""

from typing import Any

from pygeoportal import limits
from pygeoportal.errors import RequestError, located, quoted
from pygeoportal.model.text import markup
from pygeoportal.model.text.markup import add
from pygeoportal.model.text.xml import Element
from pygeoportal.query.fields import Field, Kind
from pygeoportal.query.parsers.ogc_filter import property_field
from pygeoportal.query.tree import EVERYTHING, check_clauses
from pygeoportal.search.view import View
from pygeoportal.web.protocols.csw.call import V2, Call


def get_domain(call: Call, view: View, operations: dict[str, Any]) -> Element:
    csw = call.prefix
    parameters, properties = call.names("parametername"), call.names("propertyname") or call.names("valuereference")
    if not (parameters or properties):
        raise RequestError("give a ParameterName or a PropertyName", "parametername", "MissingParameterValue")
    check_clauses(len(parameters) + len(properties), "propertyname")
    response = markup.new_root(f"{csw}:GetDomainResponse", csw)

    def add_domain(kind: str, name: str, values: list[tuple[Any, int | None]]) -> None:
        domain = add(response, f"{csw}:DomainValues", type=f"{csw}:Record")
        add(domain, f"{csw}:{kind}", name)
        if call.version != V2:
            domain.set("resultType", "available")
        if values:
            listed = add(domain, f"{csw}:ListOfValues")
            for value, count in values:
                add(listed, f"{csw}:Value", value, count=None if call.version == V2 else count)

    for name in parameters:
        add_domain("ParameterName", name, [(value, None) for value in _parameter_values(name, operations)])
    for name in dict.fromkeys(properties):
        with located("propertyname"):
            values = _property_values(property_field(name), view)
        add_domain("PropertyName" if call.version == V2 else "ValueReference", name, values)
    return response


def _parameter_values(name: str, operations: dict[str, Any]) -> list[str]:
    for operation, model in operations.items():
        for parameter, domain in model["parameters"].items():
            if f"{operation}.{parameter}".lower() == name.lower():
                return sorted(domain["values"])
    raise RequestError(f"there is no parameter {quoted(name)}; write one as GetRecords.outputSchema", "parametername")


def _property_values(field: Field, view: View) -> list[tuple[Any, int | None]]:
    if not (field.has_terms or field.is_number):
        return []
    counted = sorted(view.value_counts(field, EVERYTHING, limit=limits.PAGE_SIZE))
    if field.kind is Kind.BOOLEAN:
        return [("true" if value else "false", count) for value, count in counted]
    return [(field.shown(value), count) for value, count in counted]
