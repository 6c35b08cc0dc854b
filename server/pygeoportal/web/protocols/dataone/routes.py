"""/d1/mn/v2."""

from flask import Blueprint, Response, abort, request
from werkzeug.exceptions import HTTPException

from pygeoportal.errors import ForbiddenError, GeoportalError, NotFoundError, RequestError, quoted
from pygeoportal.model.access import Rules
from pygeoportal.model.entry import Entry
from pygeoportal.model.text.xml import Element
from pygeoportal.query.tree import Scope
from pygeoportal.search import related
from pygeoportal.search.view import View
from pygeoportal.web import context
from pygeoportal.web.portal import pages
from pygeoportal.web.portal.translation import Translated
from pygeoportal.web.protocols.dataone import capabilities, failures, objects, queries
from pygeoportal.web.protocols.dataone.object_list import object_list
from pygeoportal.web.protocols.dataone.parameters import accepted
from pygeoportal.web.protocols.dataone.system_metadata import system_metadata
from pygeoportal.web.protocols.dataone.vocabulary import BASE_PATH
from pygeoportal.web.responses import xml_response

routes = Blueprint("dataone", __name__, url_prefix=BASE_PATH)
routes.register_error_handler(GeoportalError, failures.expected_error)
routes.register_error_handler(HTTPException, failures.http_error)

_PERMISSIONS = {"read": Rules.may_read, "write": Rules.may_write, "changePermission": Rules.may_change}
_UNIMPLEMENTED_READS = ("log", "replica", "packages")


@routes.get("")
@routes.get("/")
@routes.get("/v2")
@routes.get("/v2/")
@routes.get("/v2/node")
@routes.get("/v2/node/")
def node() -> Response:
    return _xml(capabilities.node())


@routes.get("/v2/monitor/ping")
def ping() -> Response:
    context.view()
    return Response(mimetype="text/plain")


@routes.get("/v2/query")
@routes.get("/v2/query/")
def query_engines() -> Response:
    return _xml(capabilities.query_engines())


# The Python library's SolrClient knows only version 1, whose queries are the same.
@routes.route("/v1/query/solr/", methods=["GET", "POST"])
@routes.route("/v2/query/solr", methods=["GET", "POST"])
@routes.route("/v2/query/solr/", methods=["GET", "POST"])
@routes.route("/v2/query/solr/<identifier:query>", methods=["GET", "POST"])
def solr_query(query: str = "") -> Response:
    if query or request.args or request.method == "POST":
        return queries.answer(query)
    return _xml(capabilities.query_engine())


@routes.get("/v2/object")
@routes.get("/v2/object/")
def list_objects() -> Response:
    return _xml(object_list(context.view(Scope.ALL)))


@routes.get("/v2/object/<identifier:identifier>")
def get_object(identifier: str) -> Response:
    accepted()
    return (objects.description if request.method == "HEAD" else objects.content)(*_find(identifier))


@routes.get("/v2/meta/<identifier:identifier>")
def get_system_metadata(identifier: str) -> Response:
    accepted()
    entry, _ = _find(identifier)
    return _xml(system_metadata(entry))


@routes.get("/v2/checksum/<identifier:identifier>")
def get_checksum(identifier: str) -> Response:
    algorithm = accepted("checksumAlgorithm")["checksumAlgorithm"]
    entry, _ = _find(identifier)
    return _xml(objects.checksum(entry, algorithm))


@routes.get("/v2/isAuthorized/<identifier:identifier>")
def is_authorized(identifier: str) -> Response:
    action, caller = accepted("action")["action"], context.caller()
    if action not in _PERMISSIONS:
        raise RequestError(f"action must be one of {', '.join(_PERMISSIONS)}, not {quoted(action)}", "action")
    entry, _ = _find(identifier)
    # Whatever the rules grant to the public, only an account can change a record.
    if not (_PERMISSIONS[action](entry.facts.rules, caller) and (caller.name or action == "read")):
        raise ForbiddenError(f"you lack the permission {action} on {quoted(identifier)}")
    return Response("true", mimetype="text/plain")


# The Python client asks for `view`.
@routes.get("/v2/view")
@routes.get("/v2/views")
@routes.get("/v2/views/")
def list_views() -> Response:
    return _xml(capabilities.themes())


@routes.get("/v2/views/<theme>/<identifier:identifier>")
def show_view(theme: str, identifier: str) -> Response:
    """DataONE has an unknown theme fall back on the default, and all of ours are alike."""
    accepted("lang", "skin")
    entry, _ = _find(identifier)
    shown, url = Translated(entry), context.record_url(entry.id)
    return pages.render("dataone_view.html", entry=entry, record=shown.record, title=shown.title, url=url)


@routes.route("/<identifier:call>", methods=["GET", "POST", "PUT", "DELETE"])
def other_call(call: str) -> Response:
    version, _, rest = call.partition("/")
    if version != "v2":
        raise NotFoundError(f"this node has only version 2 of the API, under {BASE_PATH}/v2")
    if request.method not in ("GET", "HEAD"):
        abort(501, "this node is read-only; records are added and changed at /records")
    if (name := rest.partition("/")[0]) in _UNIMPLEMENTED_READS:
        abort(501, f"this node does not offer {name}")
    raise NotFoundError(f"there is no call {quoted(rest)}")


@routes.after_request
def _expose_headers(response: Response) -> Response:
    names = [name for name, _ in response.headers if name.startswith("DataONE-") or name == "Content-Disposition"]
    response.headers["Access-Control-Expose-Headers"] = ", ".join(["Date", *names])
    return response


def _find(identifier: str) -> tuple[Entry, View]:
    """The entry of an identifier, or the newest version of a series."""
    view = context.view(Scope.ALL)
    return related.resolve(identifier, view) or view.get(identifier), view


def _xml(root: Element) -> Response:
    return xml_response(root, "text/xml")
