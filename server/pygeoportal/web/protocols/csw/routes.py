"""/csw."""

from urllib.parse import urlencode

from flask import Blueprint, Response, request

from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.text.markup import NAMESPACES
from pygeoportal.query.places import Axes
from pygeoportal.web import context
from pygeoportal.web.protocols import atom_feed, opensearch_description
from pygeoportal.web.protocols.csw.call import V3, Call, from_parameters, from_xml
from pygeoportal.web.protocols.csw.criteria import Criteria
from pygeoportal.web.protocols.csw.server import Server
from pygeoportal.web.protocols.search_parameters import SearchParameters
from pygeoportal.web.publishing import ISO_FORMS, iso_form

routes = Blueprint("csw", __name__)
_AXIS_ORDERS = {"lonlat": True, "latlon": False}
_ENDPOINT_CHOICES = {"axis": tuple(_AXIS_ORDERS), "iso": ISO_FORMS}


@routes.route("/csw", methods=["GET", "POST"], strict_slashes=False)
def csw() -> Response:
    response = opensearch_description.description() if _asks_for_description() else _answer()
    response.vary.add("Accept")
    return response


def _asks_for_description() -> bool:
    if request.method == "POST":
        return False
    given = context.ogc_parameters()
    if given.get("mode") == "opensearch":
        return given.get("request", "GetCapabilities").lower() == "getcapabilities"
    return "request" not in given and opensearch_description.is_preferred()


def _answer() -> Response:
    catalog, url = context.catalog(), f"{context.base_url()}/csw"
    order = request.args.get("axis", "")
    # Clients go on to the addresses that are advertised.
    if kept := {
        name: request.args[name] for name, known in _ENDPOINT_CHOICES.items() if request.args.get(name) in known
    }:
        url += f"?{urlencode(kept)}"
    axes = Axes(_AXIS_ORDERS.get(order, catalog.settings.csw.longitude_first))
    # Reading the form first would use up a body of XML.
    is_xml = _is_xml()
    pairs = request.args.items(multi=True) if is_xml else context.pairs()
    criteria = Criteria(catalog.comparisons, axes, SearchParameters.read(pairs, filter_relations=True))
    try:
        if order and order not in _AXIS_ORDERS:
            raise RequestError(f"axis must be lonlat or latlon, not {quoted(order)}", "axis")
        iso_form()
        call = from_xml(request.get_data()) if is_xml else from_parameters(context.ogc_parameters())
    except RequestError as error:
        return Server(Call({}), url, criteria).refuse(error)
    if call.operation in ("GetRecords", "GetRecordById") and not call.get("outputformat") and _prefers_atom(call):
        call.values["outputformat"] = atom_feed.MEDIA_TYPE
    return Server(call, url, criteria).answer()


def _is_xml() -> bool:
    """Clients post XML under any media type, that of a form included."""
    if request.method != "POST":
        return False
    return request.mimetype != "application/x-www-form-urlencoded" or b"<" in request.get_data(cache=True)[:64]


def _prefers_atom(call: Call) -> bool:
    """By pycsw's `mode`, or in 3.0 by the Accept header, unless the request names a schema that is not Atom."""
    if call.get("mode") == "opensearch":
        return True
    if call.version != V3 or call.get("outputschema", NAMESPACES["atom"]) != NAMESPACES["atom"]:
        return False
    offered = ["application/xml", "text/xml", atom_feed.MEDIA_TYPE]
    return request.accept_mimetypes.best_match(offered) == atom_feed.MEDIA_TYPE
