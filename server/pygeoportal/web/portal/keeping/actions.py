"""What a form can do to a record, on its own page or in a list."""

from flask import request

from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.access import PERMISSIONS
from pygeoportal.store.editor import Editor
from pygeoportal.web.sign_in import signed_in

# With how each is reported.
ACTIONS = {
    "public": "published",
    "private": "made private",
    "share": "shared",
    "unshare": "no longer shared with them",
    "delete": "deleted",
    "restore": "brought back",
}


def act(editor: Editor, action: str, identifier: str) -> None:
    caller, subject = signed_in(), request.form.get("subject", "").strip()
    if action in ("share", "unshare") and not subject:
        raise RequestError("name a person or a group", "subject")
    match action:
        case "public":
            editor.set_visibility(identifier, "public", caller)
        case "private":
            editor.set_visibility(identifier, "private", caller)
        case "share":
            wanted = request.form.get("permission", "")
            if (permission := next((one for one in PERMISSIONS if one == wanted), None)) is None:
                raise RequestError(f"permission must be read, write or change, not {quoted(wanted)}", "permission")
            editor.share(identifier, subject, permission, caller)
        case "unshare":
            editor.share(identifier, subject, None, caller)
        case "delete":
            editor.delete(identifier, caller)
        case "restore":
            editor.restore(identifier, caller)
        case _:
            raise RequestError(f"action must be one of {', '.join(ACTIONS)}", "action")
