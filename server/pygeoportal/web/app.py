"""The WSGI application."""

import time
from http import HTTPStatus

from flask import Flask, Response, g, jsonify, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException
from werkzeug.routing import PathConverter

from pygeoportal import limits
from pygeoportal.catalog import Catalog
from pygeoportal.errors import GeoportalError, reporting_full_disk
from pygeoportal.maps.layers.registry import LayerRegistry
from pygeoportal.model.time import moments
from pygeoportal.web import compression, context, cross_origin, sign_in
from pygeoportal.web.failures import status_of
from pygeoportal.web.heavy import Lanes
from pygeoportal.web.monitoring import Monitor
from pygeoportal.web.portal import editing, outside_sign_in, pages, sessions, sitemap, static_files
from pygeoportal.web.portal.admin import quality, users
from pygeoportal.web.portal.admin import sites as admin_sites
from pygeoportal.web.portal.admin_layers import routes as admin_layers
from pygeoportal.web.portal.editor import routes as editor
from pygeoportal.web.portal.harvest import list_editor
from pygeoportal.web.portal.harvest import sites as harvest_sites
from pygeoportal.web.portal.keeping import account, history, manage, mine
from pygeoportal.web.portal.search import routes as search
from pygeoportal.web.portal.skins import read_skins
from pygeoportal.web.protocols import facet_search, opensearch, places, spatial_query
from pygeoportal.web.protocols.csw import routes as csw
from pygeoportal.web.protocols.dataone import routes as dataone
from pygeoportal.web.protocols.dcat import routes as dcat
from pygeoportal.web.protocols.oaipmh import routes as oaipmh
from pygeoportal.web.protocols.ogcapi import routes as ogcapi
from pygeoportal.web.protocols.records import routes as records
from pygeoportal.web.protocols.solr import routes as solr
from pygeoportal.web.protocols.stac import routes as stac
from pygeoportal.web.protocols.tiles import ogcapi_routes as ogcapi_tiles
from pygeoportal.web.protocols.tiles import wmts, xyz
from pygeoportal.web.protocols.wms import routes as wms
from pygeoportal.web.proxy import BehindProxy

_REPAIR_SECONDS = 60
_SERVICES = (csw, dataone, dcat, facet_search, oaipmh, ogcapi, opensearch, places, records, solr, spatial_query, stac)
_MAPS = (admin_layers, ogcapi_tiles, wms, wmts, xyz)
_PAGES = (editing, harvest_sites, list_editor, outside_sign_in, search, sessions, sitemap, static_files)
_ADMIN = (admin_sites, quality, users)
_KEEPING = (account, editor, history, manage, mine)


class _Identifier(PathConverter):
    """Any text at all, slashes at its start included."""

    regex = "(?s:.+)"
    part_isolating = False


class _Application(Flask):
    _next_repair = 0.0

    def preprocess_request(self) -> ResponseReturnValue | None:
        # Reading a form puts its large files on the disk.
        with reporting_full_disk():
            return super().preprocess_request()

    def dispatch_request(self) -> ResponseReturnValue:
        """An unexpected error may come of a damaged index, which is then built again."""
        try:
            with reporting_full_disk():
                return super().dispatch_request()
        except (GeoportalError, HTTPException):
            raise
        # A panic in Tantivy is no Exception.
        except BaseException as error:
            if time.monotonic() >= self._next_repair:
                self._next_repair = time.monotonic() + _REPAIR_SECONDS
                if context.catalog().index.repair() and request.method == "GET":
                    return super().dispatch_request()
            if isinstance(error, Exception):
                raise
            raise RuntimeError(repr(error)) from error


def create_app(catalog: Catalog) -> Flask:
    app = _Application(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = app.config["MAX_FORM_MEMORY_SIZE"] = limits.DOCUMENT_BYTES
    app.url_map.merge_slashes = False
    app.url_map.converters["identifier"] = _Identifier
    map_layers = LayerRegistry(catalog) if catalog.settings.spatial.enabled else None
    skins = read_skins(catalog)
    for skin in skins.values():
        pages.add_globals(skin.templates)
    app.extensions["pygeoportal"] = context.Services(catalog, map_layers, skins)
    Monitor(app, catalog.settings)
    Lanes(app)
    app.after_request(compression.compress)
    app.before_request(_stop_clock)
    app.teardown_request(_release_clock)
    app.before_request(sign_in.identify)
    app.after_request(sign_in.protect)
    app.after_request(cross_origin.allow)
    for module in (*_SERVICES, *_KEEPING, *_PAGES, *_ADMIN):
        app.register_blueprint(module.routes)
    if map_layers:
        for module in _MAPS:
            app.register_blueprint(module.routes)
    app.register_error_handler(GeoportalError, _expected_error)
    app.register_error_handler(HTTPException, _http_error)
    app.wsgi_app = BehindProxy(app, catalog.settings)  # type: ignore[method-assign,assignment]
    return app


def _stop_clock() -> None:
    moments.request_time.set(moments.now())


def _release_clock(_: object) -> None:
    moments.request_time.set(None)


def _expected_error(error: GeoportalError) -> tuple[Response, int, dict[str, str]]:
    status, headers = status_of(error)
    if status == 401 and g.get("errors_as_pages"):
        return pages.see_other(pages.sign_in_link()), 303, {}
    return _explained(str(error), status), status, headers


def _http_error(error: HTTPException) -> tuple[Response, int, list[tuple[str, str]]]:
    headers = [(name, value) for name, value in error.get_headers() if name != "Content-Type"]
    return _explained(error.description or "", error.code or 500), error.code or 500, headers


def _explained(message: str, status: int) -> Response:
    if g.get("errors_as_pages", request.accept_mimetypes.best == "text/html"):
        return pages.render("error.html", heading=HTTPStatus(status).phrase, message=message)
    return jsonify(error=message)
