"""/upload: adding records in a browser."""

import re
import secrets
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import Blueprint, Response, request
from msgspec.structs import replace

from pygeoportal.errors import RequestError, quoted
from pygeoportal.loading.results import Result
from pygeoportal.store.terms import Terms
from pygeoportal.web import context
from pygeoportal.web.portal import pages
from pygeoportal.web.protocols.records.uploads import upload_folder
from pygeoportal.web.sign_in import signed_in

routes = Blueprint("editing", __name__)
routes.before_request(pages.require_account)

_LONGEST_NAME = 255


@routes.route("/upload", methods=["GET", "POST"])
def upload() -> Response:
    private = request.form.get("access") == "private"
    results = (
        load_uploads(Terms(signed_in().name, private=private, caller=signed_in())) if request.method == "POST" else []
    )
    return pages.render("upload.html", results=results, private=private)


def load_uploads(terms: Terms) -> list[Result]:
    """By way of a folder, so that archives, shapefiles and system metadata are treated as `load` treats them.

    A file replaces the caller's earlier one of that name, unless only new records are wanted.
    """
    origins = f"{upload_folder()}:{secrets.token_hex(8)}" if terms.only_new else upload_folder()
    with TemporaryDirectory() as name:
        folder = Path(name).resolve()
        for file in request.files.getlist("files"):
            # Names pair a document with its access rules, so none is shortened or numbered.
            plain = re.sub(r"[/\x00-\x1f]|^\.", "_", file.filename or "")
            if len(plain.encode()) > _LONGEST_NAME or (plain and (folder / plain).exists()):
                raise RequestError(f"the name {quoted(plain)} is too long, or is that of two files")
            if plain:
                file.save(folder / plain)
        results = list(context.catalog().load([folder], terms, origins))
    skipped = "its name does not end like that of a metadata or data file"
    return [
        replace(
            one,
            name=one.name.removeprefix(f"{folder}/"),
            cause=skipped
            if one.outcome == "skipped" and not one.cause
            else one.cause.replace(f"{folder}/", "").replace(f"{origins}/", ""),
        )
        for one in results
    ]
