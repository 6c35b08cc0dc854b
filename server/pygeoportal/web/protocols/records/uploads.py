"""Documents that a signed-in caller sends."""

import hashlib
from urllib.parse import quote

from pygeoportal.errors import DocumentError, quoted
from pygeoportal.model.entry import UPLOAD, Facts
from pygeoportal.store.submission import Submission
from pygeoportal.web import context
from pygeoportal.web.sign_in import signed_in


def upload_folder() -> str:
    """What the origins of the caller's named files start with, so that sending one again replaces its record."""
    return f"{UPLOAD}{quote(signed_in().name, safe='')}"


def read_upload(content: bytes, name: str = "") -> list[Submission]:
    # Browsers and libraries call a part that has no name of its own by one of these.
    name = "" if name in ("blob", "file", "-") else name.replace("/", "_")
    origin = f"{upload_folder()}/{name}" if name else f"{upload_folder()}:{hashlib.sha256(content).hexdigest()}"
    return context.catalog().reader.submissions(content, origin)


def replacing(old: Facts, submission: Submission) -> Submission:
    # Under system metadata, the document's own identifier is no longer the record's.
    if submission.id != old.id and (submission.system or not (submission.derived_id or old.system)):
        raise DocumentError(f"the document's identifier is {quoted(submission.id)}, not {quoted(old.id)}")
    return submission.named(old.id)
