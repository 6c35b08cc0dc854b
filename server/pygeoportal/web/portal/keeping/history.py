"""/history: who changed a record, in what and when, and the way back."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from flask import Blueprint, Response, request

from pygeoportal.errors import ClashError, DocumentError, NotFoundError
from pygeoportal.formats import geodata
from pygeoportal.model.access import PUBLIC
from pygeoportal.model.entry import Entry
from pygeoportal.query.tree import Scope
from pygeoportal.store.history import Event
from pygeoportal.store.terms import Terms
from pygeoportal.web import context
from pygeoportal.web.portal import pages
from pygeoportal.web.portal.editor.typed import Typed
from pygeoportal.web.sign_in import signed_in

routes = Blueprint("history", __name__)
routes.before_request(pages.require_account)

_PAGE = 10


@dataclass(frozen=True)
class Difference:
    section: str
    removed: list[str]
    added: list[str]


@routes.get("/history")
def show() -> Response:
    entry, history = _entry(), context.catalog().history
    events, number = (
        history.events(entry.id, signed_in()),
        context.whole_number(request.args.get("page", ""), "page", 1, 1),
    )
    # Each document is kept with the change that replaced it.
    changes = {one.before.digest: one.change for one in events if one.has_document}

    @cache
    def version(digest: str) -> Typed | None:
        if digest == entry.facts.digest:
            return Typed.of(context.catalog().editors.form_of(entry.record))
        return _version(entry, changes[digest]) if digest in changes else None

    shown = [
        (
            one,
            list(_deeds(one)),
            _differences(version(one.before.digest), version(one.after.digest)) if _is_edit(one) else [],
        )
        for one in events[(number - 1) * _PAGE : number * _PAGE]
    ]
    paging = pages.Paging(len(events), number, _PAGE, [("id", entry.id)], "/history")
    return pages.render("history.html", entry=entry, events=shown, paging=paging)


@routes.get("/history/document")
def document() -> Response:
    content = context.catalog().history.document(_entry().id, _change(), signed_in())
    headers = {
        "Content-Disposition": f'attachment; filename="version-{_change()}{".xml" * content.lstrip().startswith(b"<")}"'
    }
    return Response(content, headers=headers, mimetype="application/octet-stream")


@routes.post("/history")
def go_back() -> Response:
    """As a new change, so that this too can be undone."""
    entry, catalog, caller = _entry(), context.catalog(), signed_in()
    content, origin = catalog.history.document(entry.id, _change(), caller), entry.facts.origin
    submission = catalog.reader.submission(catalog.reader.read(content, origin), content, origin)
    with catalog.edit() as editor:
        if editor.require(entry.id, caller).digest != request.form.get("seen"):
            raise ClashError("someone has changed the record since you looked; see its history again")
        editor.put(submission.as_edit_of(entry.facts), Terms(caller.name, caller=caller))
    return pages.see_other(pages.record_link(entry))


def _entry() -> Entry:
    return context.view(Scope.ALL).get(request.args.get("id", ""))


def _change() -> int:
    return context.whole_number(request.args.get("change", ""), "change", 0)


def _is_edit(event: Event) -> bool:
    return not (event.before.deleted or event.after.deleted) and event.before.digest != event.after.digest


def _deeds(event: Event) -> Iterator[str]:
    before, after = event.before, event.after
    if after.deleted or before.deleted:
        yield (
            "deleted it" if after.deleted else "brought it back" if before.created == after.created else "added it anew"
        )
        return
    if _is_edit(event):
        yield "changed the document"
    if before.system_xml != after.system_xml:
        yield "changed the system metadata"
    if before.rules.is_public != after.rules.is_public:
        yield "published it" if after.rules.is_public else "made it private"
    if before.rules.rights_holder != after.rules.rights_holder:
        yield f"gave the rights to {after.rules.rights_holder or 'nobody'}"
    old, new = before.rules.permissions(), after.rules.permissions()
    for subject in (one for one in old | new if one != PUBLIC and old.get(one) != new.get(one)):
        yield f"let {subject} {new[subject]} it" if subject in new else f"stopped sharing it with {subject}"


def _version(entry: Entry, change: int) -> Typed | None:
    # Reading data takes a process of its own, and seconds.
    if geodata.holds_data(entry.record):
        return None
    catalog = context.catalog()
    try:
        record = catalog.reader.read(catalog.history.document(entry.id, change, signed_in()), entry.facts.origin)
    except (DocumentError, NotFoundError):
        return None
    return Typed.of(catalog.editors.form_of(record))


def _differences(before: Typed | None, after: Typed | None) -> list[Difference]:
    if before is None or after is None:
        return []
    found = []
    for section in before.rows:
        old, new = (
            [", ".join(filter(None, row.values.values())) for row in one.rows[section]] for one in (before, after)
        )
        if set(old) != set(new):
            found.append(
                Difference(section, [one for one in old if one not in new], [one for one in new if one not in old])
            )
    return found
