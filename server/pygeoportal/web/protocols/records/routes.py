"""/records: reading, adding, replacing and deleting single records."""

from collections.abc import Sequence

from flask import Blueprint, Response, jsonify, request

from pygeoportal.errors import DocumentError, RequestError, quoted
from pygeoportal.model.entry import Facts, Visibility
from pygeoportal.model.notices import Notice
from pygeoportal.query.tree import Scope
from pygeoportal.search import related
from pygeoportal.store.editor import Outcome
from pygeoportal.store.submission import Submission
from pygeoportal.store.terms import Terms
from pygeoportal.web import context
from pygeoportal.web.portal import pages
from pygeoportal.web.protocols.records.representations import representations
from pygeoportal.web.protocols.records.uploads import read_upload, replacing
from pygeoportal.web.sign_in import signed_in

routes = Blueprint("records", __name__)
_ONE = "/records/<identifier:identifier>"


@routes.get(_ONE)
def show(identifier: str) -> Response:
    form = request.args.get("f", "json" if request.accept_mimetypes.best == "application/json" else "html")
    pages.answer_errors_as_pages(form == "html")
    if form not in (forms := representations()):
        raise RequestError(f"f must be one of {', '.join(forms)}, not {quoted(form)}", "f")
    view = context.view(Scope.ALL)
    entry = related.resolve(identifier, view) or view.get(identifier)
    return forms[form](entry, view)


@routes.post("/records")
def add() -> tuple[Response, int, dict[str, str]]:
    terms, submission = _terms(), _submission()
    with context.catalog().edit() as editor:
        facts, outcome = editor.put(submission, terms)
        warnings = submission.warnings + editor.warnings(facts, terms)
    status = 201 if outcome is Outcome.ADDED else 200
    return _receipt(facts, outcome, warnings), status, {"Location": context.record_url(facts.id)}


@routes.put(_ONE)
def put(identifier: str) -> Response:
    terms, submission = _terms(), _submission()
    with context.catalog().edit() as editor:
        facts, outcome = editor.put(replacing(editor.require(identifier, signed_in()), submission), terms)
        warnings = submission.warnings + editor.warnings(facts, terms)
    return _receipt(facts, outcome, warnings)


@routes.patch(_ONE)
def change_access(identifier: str) -> Response:
    caller, visibility = signed_in(), _visibility()
    if visibility is None:
        raise RequestError("give access=public or access=private", "access")
    with context.catalog().edit() as editor:
        return _receipt(editor.set_visibility(identifier, visibility, caller), Outcome.UPDATED)


@routes.delete(_ONE)
def delete(identifier: str) -> tuple[str, int]:
    caller = signed_in()
    with context.catalog().edit() as editor:
        editor.delete(identifier, caller)
    return "", 204


def _visibility() -> Visibility | None:
    form = request.form if request.mimetype == "multipart/form-data" else {}
    match request.args.get("access") or form.get("access"):
        case "public":
            return "public"
        case "private":
            return "private"
        case None:
            return None
        case other:
            raise RequestError(f"access must be public or private, not {quoted(other)}", "access")


def _terms() -> Terms:
    caller = signed_in()
    # A mistyped wish for privacy must not end in a public record.
    if unknown := set(request.args) - {"access"}:
        raise RequestError(f"unknown parameter {quoted(min(unknown))}; there is only access", min(unknown))
    return Terms(caller.name, private=_visibility() == "private", caller=caller)


def _submission() -> Submission:
    """The body, or the parts of a form under any names: a document, its system metadata, or both."""
    if request.mimetype == "multipart/form-data":
        contents = [
            (part.read(), "" if part.filename == field else part.filename or "")
            for field, part in request.files.items(multi=True)
        ]
        contents += [
            (text.encode(), "") for name, text in request.form.items(multi=True) if text.lstrip().startswith("<")
        ]
    else:
        contents = [(request.get_data(), "")]
    found = [one for content, name in contents for one in read_upload(content, name)]
    documents, systems = [one for one in found if one.body], [one for one in found if one.system]
    if len(documents) > 1 or len(systems) > 1 or not found:
        raise DocumentError("send one document, its system metadata, or both")
    if documents and systems:
        return documents[0].described_by(systems[0])
    return found[0]


def _receipt(facts: Facts, outcome: Outcome, notices: Sequence[Notice] = ()) -> Response:
    warnings = [notice.message for notice in notices]
    url = context.record_url(facts.id)
    return jsonify(id=facts.id, url=url, outcome=outcome, public=facts.rules.is_public, warnings=warnings)
