"""/csw."""

from urllib.parse import urlencode

from flask import Blueprint, Response, request

from pygeoportal.errors import RequestError, quoted
from pygeoportal.query.places import Axes
from pygeoportal.web import context
from pygeoportal.web.protocols import opensearch
from pygeoportal.web.protocols.csw.call import Call, from_parameters, from_xml
from pygeoportal.web.protocols.csw.criteria import Criteria
from pygeoportal.web.protocols.csw.server import Server
from pygeoportal.web.publishing import ISO_FORMS, iso_form

routes = Blueprint("csw", __name__)
_AXIS_ORDERS = {"lonlat": True, "latlon": False}
_ENDPOINT_CHOICES = {"axis": tuple(_AXIS_ORDERS), "iso": ISO_FORMS}


@routes.route("/csw", methods=["GET", "POST"], strict_slashes=False)
def csw() -> Response:
    if not request.args and request.accept_mimetypes.best == opensearch.DESCRIPTION_TYPE:
        return opensearch.description()
    catalog, url = context.catalog(), f"{context.base_url()}/csw"
    order = request.args.get("axis", "")
    # Clients go on to the addresses that are advertised.
    if kept := {
        name: request.args[name] for name, known in _ENDPOINT_CHOICES.items() if request.args.get(name) in known
    }:
        url += f"?{urlencode(kept)}"
    criteria = Criteria(catalog.comparisons, Axes(_AXIS_ORDERS.get(order, catalog.settings.csw.longitude_first)))
    try:
        if order and order not in _AXIS_ORDERS:
            raise RequestError(f"axis must be lonlat or latlon, not {quoted(order)}", "axis")
        iso_form()
        call = _read_call()
    except RequestError as error:
        return Server(Call({}), url, criteria).refuse(error)
    return Server(call, url, criteria).answer()


def _read_call() -> Call:
    # Clients post XML under any media type, that of a form included.
    body = request.get_data(cache=True) if request.method == "POST" else b""
    is_form = request.mimetype == "application/x-www-form-urlencoded" and b"<" not in body[:64]
    if request.method == "POST" and not is_form:
        return from_xml(body)
    return from_parameters(context.ogc_parameters())
