"""GetDomain: the values of parameters, and of properties among the records that the caller may read."""

from typing import Any

from pygeoportal import limits
from pygeoportal.errors import RequestError, located, quoted
from pygeoportal.model.text import markup, xml
from pygeoportal.model.text.markup import add
from pygeoportal.model.text.xml import Element
from pygeoportal.query.fields import Field, Kind
from pygeoportal.query.parsers.ogc_filter import property_field
from pygeoportal.query.tree import Query, all_of, check_clauses
from pygeoportal.search.view import View
from pygeoportal.web.protocols.csw.call import V2, Call
from pygeoportal.web.protocols.csw.criteria import Criteria


def get_domain(call: Call, view: View, criteria: Criteria, operations: dict[str, Any]) -> Element:
    csw = call.prefix
    parameters, properties = call.names("parametername"), _properties(call, criteria)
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
    for name, query in properties:
        with located("propertyname"):
            values = _property_values(property_field(name), view, query)
        add_domain("PropertyName" if call.version == V2 else "ValueReference", name, values)
    return response


def _properties(call: Call, criteria: Criteria) -> list[tuple[str, Query]]:
    """Each with the records among which its values are sought. In 3.0, a Filter narrows the property before it."""
    common, names = criteria.query(call), call.names("propertyname") + call.names("valuereference")
    references = xml.find_all(call.element, "ValueReference")
    if names and "possible" in (call.get("resulttype"), *(one.get("resultType") for one in references)):
        raise RequestError("only the available values of a property are known", "resulttype", "OptionNotSupported")
    if xml.find(call.element, "Filter") is None:
        return [(name, common) for name in dict.fromkeys(names)]
    properties: list[tuple[str, Query]] = []
    for part in xml.find_all(call.element, "PropertyName|ValueReference|Filter"):
        if xml.local_name(part) != "Filter":
            properties.append((xml.text_of(part), common))
        elif properties:
            name, query = properties.pop()
            properties.append((name, all_of([query, criteria.filter(part)])))
        else:
            raise RequestError("a Filter must follow a ValueReference", "constraint")
    return properties


def _parameter_values(name: str, operations: dict[str, Any]) -> list[str]:
    for operation, model in operations.items():
        for parameter, domain in model["parameters"].items():
            if f"{operation}.{parameter}".lower() == name.lower():
                return sorted(domain["values"])
    raise RequestError(f"there is no parameter {quoted(name)}; write one as GetRecords.outputSchema", "parametername")


def _property_values(field: Field, view: View, query: Query) -> list[tuple[Any, int | None]]:
    if not (field.has_terms or field.is_number):
        return []
    counted = sorted(view.value_counts(field, query, limit=limits.PAGE_SIZE))
    if field.kind is Kind.BOOLEAN:
        return [("true" if value else "false", count) for value, count in counted]
    return [(field.shown(value), count) for value, count in counted]
