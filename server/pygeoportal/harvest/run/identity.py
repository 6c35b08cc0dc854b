"""Identifiers for documents whose own may not name them alone.

Dublin Core's first may be a citation, or the ISSN of a whole journal. A STAC Item's is unique only in its Collection.
"""

from collections.abc import Collection

import msgspec

from pygeoportal.errors import quoted
from pygeoportal.model.notices import Concern, Notice
from pygeoportal.model.text import xml
from pygeoportal.model.values.identifiers import is_handle, names_one_thing, read_doi
from pygeoportal.store.submission import Submission, derived_identifier


def with_stable_identifier(document: Submission, listed_as: str, stored_as: Collection[str]) -> Submission:
    """`listed_as` is what its site calls it, if anything. A record that is stored keeps its identifier."""
    if listed_as in stored_as and listed_as != document.id and _format_of(document) == "stac":
        return renamed(document, listed_as)
    is_sound = names_one_thing(document.id)
    if document.id in stored_as or (is_sound and listed_as not in stored_as) or not is_dublin_core(document):
        return document
    assert document.body is not None
    stated = map(xml.text_of, xml.descendants(xml.parse(document.body.content()), "identifier"))
    lasting = sorted((text for text in stated if read_doi(text) or is_handle(text)), key=lambda t: not read_doi(t))
    if is_sound:
        return renamed(document, listed_as)
    # The citation that it was stored under may have been corrected since.
    kept = [*stored_as] if len(stored_as) == 1 else []
    return document.named(next(filter(None, (*kept, *lasting, listed_as)), "") or derived_identifier(document.origin))


def renamed(document: Submission, listed_as: str) -> Submission:
    """For one whose own identifier another document of the site has."""
    message = f"{quoted(document.id)} does not name it alone, so it is stored as {quoted(listed_as)}"
    warnings = [*document.warnings, Notice(Concern.IDENTITY, message)]
    return msgspec.structs.replace(document.named(listed_as), warnings=warnings)


def may_share_identifier(document: Submission) -> bool:
    return _format_of(document) in ("dublincore", "stac")


def is_dublin_core(document: Submission) -> bool:
    return _format_of(document) == "dublincore"


def _format_of(document: Submission) -> str:
    return "" if document.system else document.record().format
