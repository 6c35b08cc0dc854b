"""Documents that a signed-in caller sends."""

import hashlib

from pygeoportal.errors import DocumentError, quoted
from pygeoportal.model.entry import Facts
from pygeoportal.store.submission import Submission
from pygeoportal.web import context
from pygeoportal.web.sign_in import signed_in


def read_upload(content: bytes) -> list[Submission]:
    origin = f"upload:{signed_in().name}:{hashlib.sha256(content).hexdigest()}"
    return context.catalog().reader.submissions(content, origin)


def replacing(old: Facts, submission: Submission) -> Submission:
    # Under system metadata, the document's own identifier is no longer the record's.
    if submission.id != old.id and (submission.system or not (submission.derived_id or old.system)):
        raise DocumentError(f"the document's identifier is {quoted(submission.id)}, not {quoted(old.id)}")
    return submission.named(old.id)
