"""/admin/sites: every harvest site and its health."""

from flask import Blueprint, Response

from pygeoportal.harvest.health import standings
from pygeoportal.web import context
from pygeoportal.web.portal import pages

routes = Blueprint("admin_sites", __name__, url_prefix="/admin/sites")
routes.before_request(pages.require_administrator)


@routes.get("")
def overview() -> Response:
    return pages.render("admin/sites.html", tab="/admin/sites", standings=standings(context.catalog()))
