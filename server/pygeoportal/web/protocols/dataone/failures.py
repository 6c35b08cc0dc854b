"""Errors as DataONE gives them: an XML document, and the same in headers, which is all that HEAD gets."""

from collections.abc import Iterable

from flask import Response, request
from werkzeug.exceptions import HTTPException

from pygeoportal.errors import ForbiddenError, GeoportalError
from pygeoportal.model.text.markup import add, new_root
from pygeoportal.web.failures import status_of
from pygeoportal.web.protocols.dataone.vocabulary import header_value, node_identifier
from pygeoportal.web.responses import xml_response

_NAMES = {401: "NotAuthorized", 404: "NotFound", 413: "InsufficientResources", 501: "NotImplemented"}
# A Basic challenge would make a browser ask for a password whenever a page tests a permission.
_CHALLENGE = 'Bearer realm="pygeoportal"'


def expected_error(error: GeoportalError) -> Response:
    if isinstance(error, ForbiddenError):
        return failure(401, str(error))
    status, headers = status_of(error)
    return failure(status, str(error), headers.items(), "InvalidToken" if status == 401 else "")


def http_error(error: HTTPException) -> Response:
    return failure(error.code or 500, error.description or "", error.get_headers())


def failure(status: int, description: str, headers: Iterable[tuple[str, str]] = (), name: str = "") -> Response:
    name = name or _NAMES.get(status, "InvalidRequest" if status < 500 else "ServiceFailure")
    identifier, node = (request.view_args or {}).get("identifier"), node_identifier()
    root = new_root("error", errorCode=status, detailCode=0, identifier=identifier, nodeId=node)
    root.set("name", name)
    add(root, "description", description)
    response = xml_response(root, "text/xml", status)
    response.headers.update([(key, value) for key, value in headers if key == "Retry-After"])
    if status == 401:
        response.headers["WWW-Authenticate"] = _CHALLENGE
    parts = {"Name": name, "ErrorCode": str(status), "DetailCode": "0", "Description": description, "NodeId": node}
    # The specification says PID, and the Python client reads Identifier.
    parts |= {"PID": identifier, "Identifier": identifier} if identifier else {}
    response.headers.update({f"DataONE-Exception-{part}": header_value(text) for part, text in parts.items()})
    return response
