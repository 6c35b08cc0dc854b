"""The licence, and the other conditions of access and use."""

import re
from typing import NamedTuple

from pygeoportal.plugin import Draft, xml
from pygeoportal.plugin.codes import in_words, known_licence
from pygeoportal.plugin.text import clean, is_placeholder
from pygeoportal_plugins.formats.iso.codes import INSPIRE_ACCESS, INSPIRE_USE
from pygeoportal_plugins.formats.iso.reading.locales import Locales
from pygeoportal_plugins.formats.iso.reading.properties import address, code_of, href, value, values

_RESTRICTIONS = frozenset(
    "copyright patent patentPending trademark license licence intellectualPropertyRights restricted otherRestrictions "
    "unrestricted licenceUnrestricted licenceEndUser licenceDistributor private statutory confidential "
    "sensitiveButUnclassified in-confidence".split()
)
_LICENCE_CODES = {"license", "licence"}
_LICENCE_WORD = re.compile(r"li[cs]en[cstz]|lizenz", re.I)
# In characters. A longer text says more than a licence's name.
_LONGEST_NAME = 200


class _Offer(NamedTuple):
    """What may be the licence. It is `declared` if the code beside it says so."""

    name: str
    url: str
    declared: bool


def read_constraints(infos: list[xml.Branch], locales: Locales, draft: Draft) -> None:
    offers = []
    for info in infos:
        for element in xml.find_all(info, "resourceConstraints/*") + xml.find_all(info, "restrictions/*"):
            offers += _read_group(xml.Branch(element), "Legal" in xml.local_name(element), locales, draft)
    _choose_licence(offers, draft)


def _read_group(group: xml.Branch, is_legal: bool, locales: Locales, draft: Draft) -> list[_Offer]:
    record = draft.record
    access = [code_of(holder, _RESTRICTIONS) for holder in xml.find_all(group, "accessConstraints")]
    use = [code_of(holder, _RESTRICTIONS) for holder in xml.find_all(group, "useConstraints")]
    declared = not _LICENCE_CODES.isdisjoint(use)
    offers = _references(group, declared) if is_legal else []
    before = len(record.rights)
    for holder in xml.find_all(group, "useLimitation|otherConstraints"):
        url = href(holder)
        if not (text := locales.text(holder) or xml.attribute(xml.find(holder, "Anchor"), "title") or url):
            continue
        name = clean(text)
        draft.add_extra(xml.local_name(holder), name)
        # Since version 2.0 of INSPIRE's guidance, the conditions of use are among the other constraints.
        if INSPIRE_USE in url or (use and INSPIRE_ACCESS not in url):
            draft.add_extra("useLimitation", name)
        if INSPIRE_ACCESS in url or INSPIRE_USE in url:
            _add_condition(name, url, draft)
        elif (url and (known_licence(url) or _LICENCE_WORD.search(f"{name} {url}"))) or (
            declared and _is_anchor(holder)
        ):
            offers.append(_Offer(name, url, declared))
        else:
            _add_condition(name if url else text, url, draft)
    has_text = bool(offers) or len(record.rights) > before
    pointers = {"otherRestrictions", *(_LICENCE_CODES if has_text else ())}
    for label, codes in (("Access", access), ("Use", use)):
        stated = (code for code in codes if code and code not in pointers and not is_placeholder(code))
        record.rights += [f"{label}: {in_words(code).replace('license', 'licence')}" for code in stated]
    draft.add_extra("accessConstraints", *access)
    draft.add_extra("classification", *values(group, "classification"))
    return offers


def _is_anchor(holder: xml.Element) -> bool:
    return xml.find(holder, "Anchor") is not None


def _references(group: xml.Branch, declared: bool) -> list[_Offer]:
    """ISO 19115-3 cites the licence."""
    offers = []
    for citation in xml.find_all(group, "reference/*"):
        url = value(citation, "onlineResource/*/linkage") or address(citation, "title")
        if name := value(citation, "title") or url:
            offers.append(_Offer(name, url, declared))
    return offers


def _choose_licence(offers: list[_Offer], draft: Draft) -> None:
    """A well-known licence, even one that is only mentioned, goes before an address that is not declared as one."""
    ranked = sorted(offers, key=lambda offer: (not _is_known(offer), not offer.declared))
    for offer in ranked:
        is_sure = offer.declared or _is_known(offer)
        if not is_sure and any(map(known_licence, draft.record.rights)):
            _add_condition(offer.name, offer.url, draft)
        elif len(offer.name) > _LONGEST_NAME and offer.url:
            _add_condition(offer.name, offer.url, draft)
            if not (draft.record.licence or _is_known(offer)):
                draft.add_licence("", offer.url)
        else:
            draft.add_licence(offer.name, offer.url)


def _is_known(offer: _Offer) -> bool:
    return bool(known_licence(offer.url) or known_licence(offer.name))


def _add_condition(text: str, url: str, draft: Draft) -> None:
    draft.record.rights.append(text)
    if url:
        draft.record.anchors.setdefault(text, url)
