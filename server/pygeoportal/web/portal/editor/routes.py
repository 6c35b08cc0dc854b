"""The editor's page, and what its script asks while someone types."""

from typing import Any

from flask import Blueprint, Response, jsonify, request

from pygeoportal import limits
from pygeoportal.errors import ClashError, DocumentError, ForbiddenError, NotFoundError, RequestError
from pygeoportal.formats import geodata
from pygeoportal.formats.form import FormError
from pygeoportal.model.entry import Entry
from pygeoportal.model.notices import Concern
from pygeoportal.model.text.strings import clean, distinct
from pygeoportal.query.fields import KEYWORDS
from pygeoportal.query.tree import EVERYTHING, Scope
from pygeoportal.store.terms import Terms, check_may_replace
from pygeoportal.web import context
from pygeoportal.web.portal import pages
from pygeoportal.web.portal.editing import load_uploads
from pygeoportal.web.portal.editor import choices
from pygeoportal.web.portal.editor.periods import reading_of
from pygeoportal.web.portal.editor.reading import Reading, read_typed
from pygeoportal.web.portal.editor.subjects import Subject, new_subject, subject_of
from pygeoportal.web.portal.editor.typed import Typed
from pygeoportal.web.portal.map_settings import map_settings
from pygeoportal.web.portal.record_page.provenance import harvest_site
from pygeoportal.web.protocols.records.uploads import upload_folder
from pygeoportal.web.sign_in import signed_in

routes = Blueprint("editor", __name__)
routes.before_request(pages.require_account)

_SUGGESTED = 8


@routes.get("/editor")
def show() -> Response:
    entry, subject = _subject()
    if subject is None:
        return _not_editable(entry)
    typed = Typed.of(subject.form)
    if not entry and (copied := request.args.get("copy")):
        typed = Typed.of(context.catalog().editors.form_of(context.view(Scope.ALL).get(copied).record)).as_new()
    return _page(entry, subject, typed)


@routes.post("/editor")
def save() -> Response:
    try:
        entry, subject = _subject()
    except (ForbiddenError, NotFoundError) as error:
        # It may have been deleted, or the permission withdrawn, while they typed.
        problem = f"{error}. What you typed is below, and can be saved as a new record."
        status = 403 if isinstance(error, ForbiddenError) else 404
        return _page(None, new_subject(), Typed.sent(request.form).as_new(), status, problem=problem)
    if subject is None:
        return _not_editable(entry, 409)
    current = Typed.of(subject.form)
    typed, clashes = Typed.sent(request.form).onto(current)
    if clashes:
        return _page(entry, subject, typed, 409, theirs={section: current.rows[section] for section in clashes})
    reading, document = _written(typed, subject)
    if document is None:
        return _page(entry, subject, typed, 400, faults=reading.faults)
    is_changed = any(map(typed.has_changed, typed.rows))
    try:
        identifier = _store(entry, subject.store(document) if is_changed else None, request.form.get("access", ""))
    except (ClashError, DocumentError, ForbiddenError) as error:
        status = 409 if isinstance(error, ClashError) else 403 if isinstance(error, ForbiddenError) else 400
        return _page(entry, subject, typed, status, problem=str(error))
    return pages.see_other(pages.record_link(identifier))


@routes.post("/editor/check")
def check() -> Response:
    """The mistakes, how each period is read, and the warnings that the record would get. Nothing is stored."""
    entry, subject = _subject()
    if subject is None:
        raise RequestError("this record cannot be edited here")
    sent = Typed.sent(request.form)
    reading, document = _written(sent.onto(Typed.of(subject.form))[0], subject)
    try:
        notices = context.catalog().reader.read(document).warnings if document else []
    except DocumentError as error:
        return jsonify(faults=[], readings={}, warnings=[str(error)])
    # Data have a place of their own.
    has_place = entry is not None and geodata.holds_data(entry.record) and bool(entry.record.footprint)
    told = [one.message for one in notices if one.kind != Concern.NO_FOOTPRINT]
    is_placeless = any(one.kind == Concern.NO_FOOTPRINT for one in notices) and not has_place
    return jsonify(
        faults=[[*where, fault] for where, fault in reading.faults.items()],
        readings=_readings(sent),
        warnings=told + choices.advice(sent, subject.form, is_placeless if document else not sent.rows["boxes"]),
    )


@routes.get("/editor/keywords")
def keywords() -> Response:
    """Terms of the thesauri, and then keywords of the records that the caller may read."""
    text, catalog = clean(request.args.get("q", ""))[:200], context.catalog()
    if len(text) < 2:
        return jsonify([])
    terms = catalog.facets.thesauri.labels_like(text, _SUGGESTED)
    return jsonify(
        distinct([*terms, *(word for word, _ in context.view().value_counts(KEYWORDS, EVERYTHING, text, _SUGGESTED))])
    )


@routes.post("/editor/file")
def start_from_file() -> Response:
    """It becomes a private draft at once, since a page cannot hold on to a file."""
    results = load_uploads(Terms(signed_in().name, private=True, caller=signed_in(), only_new=True))
    if len(results) == 1 and not results[0].cause:
        return pages.see_other(pages.link("/editor", id=results[0].id))
    return pages.render("upload.html", results=results, private=True)


def _subject() -> tuple[Entry | None, Subject | None]:
    if not (identifier := request.args.get("id")):
        return None, new_subject()
    entry = context.view(Scope.ALL).get(identifier)
    if not entry.facts.source:
        check_may_replace(entry.facts, Terms(caller=signed_in()))
    subject = subject_of(entry)
    is_vast = subject and max(map(len, subject.form.rows.values()), default=0) > limits.EDITOR_ROWS // 2
    return entry, None if is_vast else subject


def _written(typed: Typed, subject: Subject) -> tuple[Reading, bytes | None]:
    reading = read_typed(typed, subject.form, context.catalog().facets.thesauri)
    try:
        return reading, None if reading.faults else subject.write(reading.form)
    except FormError as error:
        reading.blame(error)
        return reading, None


def _store(entry: Entry | None, content: bytes | None, access: str) -> str:
    catalog, caller = context.catalog(), signed_in()
    # Only a plain wish publishes.
    terms = Terms(caller.name, private=not entry and access != "public", caller=caller)
    origin = entry.facts.origin if entry else f"{upload_folder()}:editor"
    submission = catalog.reader.submission(catalog.reader.read(content, origin), content, origin) if content else None
    with catalog.edit() as editor:
        if entry is None:
            assert submission is not None
            return editor.put(submission.named(submission.id), terms)[0].id
        facts = editor.require(entry.id, caller)
        if facts.digest != entry.facts.digest:
            raise ClashError("someone else saved this record in the same moment; save again")
        if submission:
            editor.put(submission.as_edit_of(facts), terms)
        if access == "public" and not facts.rules.is_public:
            editor.set_visibility(entry.id, "public", caller)
    return entry.id


def _readings(typed: Typed) -> dict[int, str]:
    found = {}
    for row in typed.rows["periods"]:
        try:
            found[row.place] = f"Read as {reading_of(row.values['text'])}"
        except ValueError:
            continue
    return found


def _page(entry: Entry | None, subject: Subject, typed: Typed, status: int = 200, **told: Any) -> Response:
    return pages.render(
        "editor/page.html",
        status,
        entry=entry,
        typed=typed,
        fields=subject.form.fields,
        closed=subject.form.closed,
        roles=choices.roles(subject.form),
        readings=_readings(typed),
        choices=choices,
        map=map_settings(),
        may_publish=entry is None or (not entry.facts.rules.is_public and entry.facts.rules.may_change(signed_in())),
        **{"faults": {}, "theirs": {}, "problem": "", **told},
    )


def _not_editable(entry: Entry | None, status: int = 200) -> Response:
    assert entry is not None
    return pages.render("editor/not_editable.html", status, entry=entry, harvest_site=harvest_site(entry), problem="")
