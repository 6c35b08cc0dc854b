"""The WSGI application."""

import logging

from flask import Flask, Response, jsonify
from werkzeug.exceptions import HTTPException

from pygeoportal import __version__, limits
from pygeoportal.catalog.catalog import Catalog
from pygeoportal.errors import ClashError, DocumentError, GeoportalError, NotFoundError, RequestError
from pygeoportal.maps.layers import Atlas
from pygeoportal.web import context
from pygeoportal.web.csw import routes as csw
from pygeoportal.web.wms import routes as wms

log = logging.getLogger(__name__)
_STATUS = {RequestError: 400, DocumentError: 400, NotFoundError: 404, ClashError: 409}


def create_app(catalog: Catalog) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = limits.DOCUMENT_BYTES
    app.url_map.merge_slashes = False
    atlas = Atlas(catalog) if catalog.settings.spatial.enabled else None
    app.extensions["pygeoportal"] = context.Services(catalog, atlas)
    app.add_url_rule("/health", view_func=health)
    app.register_blueprint(csw.routes)
    if atlas:
        app.register_blueprint(wms.routes)
    app.register_error_handler(GeoportalError, _expected_error)
    app.register_error_handler(HTTPException, _http_error)
    return app


def health() -> Response:
    context.view()
    return jsonify(status="ready", version=__version__)


def _expected_error(error: GeoportalError) -> tuple[Response, int]:
    status = _STATUS.get(type(error), 503)
    if status == 503:
        log.error("%s", error)
    return jsonify(error=str(error)), status


def _http_error(error: HTTPException) -> tuple[Response, int, list[tuple[str, str]]]:
    headers = [(name, value) for name, value in error.get_headers() if name != "Content-Type"]
    return jsonify(error=error.description), error.code or 500, headers
