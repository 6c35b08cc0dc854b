"""Solr queries as DataONE takes them: also in the path, and answered in XML unless they say otherwise."""

from urllib.parse import parse_qsl, unquote

from flask import Response, request
from lxml import etree

from pygeoportal.web.protocols.dataone.failures import failure
from pygeoportal.web.protocols.solr import routes as solr

_ENGINE_PATH = "/query/solr/"


def answer(in_path: str) -> Response:
    given = solr.given_parameters()
    if in_path.strip("/") not in ("", "select"):
        given.update(parse_qsl(_as_sent(in_path).removeprefix("?"), keep_blank_values=True))
    response = solr.answer(given, default_format="xml")
    # DataONE's libraries take any XML error for one of DataONE's. Scripts that ask for JSON expect Solr's.
    if response.status_code >= 400 and response.mimetype in ("application/xml", "text/xml"):
        message = etree.fromstring(response.get_data()).findtext(".//*[@name='error']/*[@name='msg']", "")
        return failure(response.status_code, message, response.headers.items())
    return response


def _as_sent(in_path: str) -> str:
    """Once the path is decoded, an `&` or `+` in a value cannot be told from one between values."""
    target = request.environ.get("REQUEST_URI", "").encode("latin-1", "replace").decode(errors="replace")
    sent: str = target.partition("?")[0].partition(_ENGINE_PATH)[2]
    # Without a bare `=`, the client has encoded the whole query string once more.
    return sent if "=" in sent and unquote(sent) == in_path else in_path
