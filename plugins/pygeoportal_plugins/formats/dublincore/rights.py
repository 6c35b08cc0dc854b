"""Licences and conditions of use, which documents give as a text, an address or both."""

import re

from pygeoportal.plugin import Draft, xml
from pygeoportal.plugin.codes import in_words, known_licence
from pygeoportal_plugins.formats.dublincore.terms import URL, Terms, address_of

# ISO's restriction codes, which catalogues copy into `rights`. `otherRestrictions` only points to the text.
_CODES = {"otherRestrictions": ""} | {code: in_words(code) for code in ("intellectualPropertyRights", "patentPending")}
_LICENCE_ADDRESS = re.compile(r"licen[cs]|lizenz", re.IGNORECASE)
# In characters. A longer text says more than the name of a licence.
_LONGEST_NAME = 200


def read_rights(terms: Terms, draft: Draft) -> None:
    licences = _statements(terms.elements("license"))
    names, addresses = [text for text, url in licences if not url], [url for text, url in licences if not text]
    if len(licences) == 2 and names and addresses and _may_be_one(names[0], addresses[0]):
        licences = [(names[0], addresses[0])]
    for text, url in licences:
        add_condition(text, url, draft, is_licence=True)
    said = {part for licence in licences for part in licence}
    pending = [one for one in _statements(terms.elements("rights", "accessRights")) if not said >= {*one} - {""}][::-1]
    while pending:
        text, url = pending.pop()
        # Simple Dublin Core has a licence's name in one element, and its address in the next.
        if not url and pending and not pending[-1][0] and _is_name_of(text, pending[-1][1]):
            url = pending.pop()[1]
        add_condition(_CODES.get(text, text), url, draft)


def add_condition(text: str, url: str, draft: Draft, *, is_licence: bool = False) -> None:
    """An address makes it the licence only if it is that of one: "In Copyright" and house rules have them too."""
    record, url = draft.record, url if URL.fullmatch(url) else ""
    if is_licence or (url and known_licence(url)) or (text and _LICENCE_ADDRESS.search(url)):
        if len(text) <= _LONGEST_NAME:
            draft.add_licence(text, url)
            return
        draft.add_licence("", url)
    # Spelled as the finished record will spell it, so that the address stays with it.
    text = " ".join(text.split()) if url else text
    record.rights.append(text or url)
    if text and url:
        record.anchors[text] = url


def _statements(terms: list[xml.Element]) -> list[tuple[str, str]]:
    found = ((xml.prose_of(term), address_of(term)) for term in terms)
    return [("", text) if URL.fullmatch(text) else (text, url) for text, url in found if text or url]


def _may_be_one(name: str, url: str) -> bool:
    named, addressed = known_licence(name), known_licence(url)
    return not (named and addressed) or named.name.startswith(addressed.name) or addressed.name.startswith(named.name)


def _is_name_of(text: str, url: str) -> bool:
    known = known_licence(text)
    return known is not None and known.name == text and _may_be_one(text, url)
