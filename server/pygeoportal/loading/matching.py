"""Pairing documents with the records that they were, where no identifier tells."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pygeoportal import limits
from pygeoportal.model.record import Record
from pygeoportal.model.text.strings import fold


class Wording(NamedTuple):
    title: frozenset[str]
    abstract: frozenset[str]

    @classmethod
    def of(cls, record: Record) -> "Wording":
        return cls(*(frozenset(re.findall(r"\w+", fold(text))) for text in (record.title, record.abstract)))


@dataclass(frozen=True, eq=False, slots=True)
class Traits:
    """Of a document or a record. `name` is a record's identifier."""

    origin: str
    digest: str
    signs: tuple[str, ...]
    name: str = ""
    # Whether the record came from the paths that are being loaded. One from elsewhere needs more in common.
    is_near: bool = True


class Pair(NamedTuple):
    record: Traits
    # What they share, where that is less than proof.
    evidence: str = ""


class Matching:
    """The surer kinds of evidence are tried first. `frequency` counts signs among all records, vacant or not."""

    def __init__(self, documents: Sequence[Traits], vacant: Sequence[Traits], frequency: Counter[str]) -> None:
        self._documents, self._vacant, self._frequency = list(documents), list(vacant), frequency
        self._pairs: dict[Traits, Pair] = {}

    def pairs(self, wording: Callable[[Traits], Wording]) -> dict[Traits, Pair]:
        for kind in ("title", "abstract"):
            self._pair_by(self._telling(kind, with_origin=True))
        self._pair_by(lambda one: one.digest, first_wins=True)
        for kind in ("title", "abstract"):
            self._pair_by(self._telling(kind), f"the same {kind}")
        self._pair_by_wording(wording)
        self._pair_by(lambda one: one.origin)
        # Fewer are left, so a likeness may now be the only one.
        self._pair_by_wording(wording)
        return self._pairs

    def _telling(self, kind: str, with_origin: bool = False) -> Callable[[Traits], Hashable]:
        def key(one: Traits) -> Hashable:
            sign = self._rare_sign(one, kind)
            return (sign, one.origin) if sign and with_origin else sign

        return key

    def _rare_sign(self, one: Traits, kind: str) -> str:
        """A publisher's standard abstract tells nothing."""
        return next((sign for sign in one.signs if sign.startswith(kind) and self._frequency[sign] == 1), "")

    def _pair_by(self, key: Callable[[Traits], Hashable], evidence: str = "", first_wins: bool = False) -> None:
        records, documents = _grouped(self._vacant, key), _grouped(self._documents, key)
        for shared, claimants in documents.items():
            found = records.get(shared, [])
            if first_wins or len(found) == len(claimants) == 1:
                for document, record in zip(claimants, found, strict=False):
                    if not evidence or record.is_near or len(set(record.signs) & set(document.signs)) > 1:
                        self._pairs[document] = Pair(record, evidence)
        self._drop_paired()

    def _pair_by_wording(self, wording: Callable[[Traits], Wording]) -> None:
        near = [record for record in self._vacant if record.is_near]
        if not 0 < len(self._documents) * len(near) <= limits.COMPARED_PAIRS:
            return
        words = {one: wording(one) for one in (*self._documents, *near)}

        def is_alike(document: Traits, record: Traits) -> bool:
            new, old = words[document], words[record]
            if not old.title:
                return False
            is_same_place = self._rare_sign(record, "place") in document.signs
            is_extended = old.title <= new.title and old.abstract <= new.abstract
            return is_extended or (is_same_place and 2 * len(old.title & new.title) > len(old.title))

        alike = [(one, record) for one in self._documents for record in near if is_alike(one, record)]
        counts = Counter(one for pair in alike for one in pair)
        for document, record in alike:
            if counts[document] == counts[record] == 1:
                self._pairs[document] = Pair(record, "" if record.origin == document.origin else "much the same words")
        self._drop_paired()

    def _drop_paired(self) -> None:
        taken = {pair.record for pair in self._pairs.values()}
        self._documents = [one for one in self._documents if one not in self._pairs]
        self._vacant = [one for one in self._vacant if one not in taken]


def resemblances(
    documents: Sequence[Traits], records: Sequence[Traits], wording: Callable[[Traits], Wording]
) -> dict[Traits, Traits]:
    """For each document, a record whose title or abstract it has most words of. That is too little to pair them."""
    if not 0 < len(documents) * len(records) <= limits.COMPARED_PAIRS:
        return {}
    words = {one: wording(one) for one in (*documents, *records)}
    return {
        document: record
        for document in documents
        for record in records
        if any(2 * len(old & new) > len(old) for old, new in zip(words[record], words[document], strict=True))
    }


def _grouped(found: Iterable[Traits], key: Callable[[Traits], Hashable]) -> dict[Hashable, list[Traits]]:
    groups: dict[Hashable, list[Traits]] = {}
    for one in found:
        if value := key(one):
            groups.setdefault(value, []).append(one)
    return groups
