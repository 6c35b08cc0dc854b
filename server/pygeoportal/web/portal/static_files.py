"""/static: a skin's files, else the default skin's, and Leaflet."""

from pathlib import Path

from flask import Blueprint, Response, send_from_directory
from werkzeug.exceptions import NotFound
from xstatic.pkg import leaflet

from pygeoportal.web import context
from pygeoportal.web.portal.skins import DEFAULT_FOLDER

routes = Blueprint("static_files", __name__)


@routes.get("/static/<skin>/<path:file>")
def static(skin: str, file: str) -> Response:
    if file.startswith("leaflet/"):
        return send_from_directory(leaflet.BASE_DIR, file.removeprefix("leaflet/"), max_age=86400)
    known = context.services().skins
    try:
        return _send(known[skin].folder if skin in known else DEFAULT_FOLDER, file)
    except NotFound:
        return _send(DEFAULT_FOLDER, file)


def _send(folder: Path, file: str) -> Response:
    return send_from_directory(folder / "static", file)
