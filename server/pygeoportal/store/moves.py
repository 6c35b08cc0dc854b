"""Knowing a document that has no identifier again, after it has been edited and moved, or uploaded again."""

import os
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

import msgspec

from pygeoportal.model.entry import TELLING_SIGNS, UPLOAD, Facts, Mention, file_name_in
from pygeoportal.model.record import Record
from pygeoportal.store.submission import Submission
from pygeoportal.store.transaction import Transaction

# A look-up that found more entries than this is kept for the whole load: every file may be `metadata.xml`.
_WORTH_KEEPING = 20
_ALL_SIGNS = {"title", "abstract", "place"}
Lookup = tuple[Mention, str]


def is_gone(origin: str) -> bool:
    """Whether a file, or the archive or wrapper that held it, is no longer there. Only a path can be known to be."""
    return origin.startswith("/") and not any(map(os.path.isfile, holders(origin)))


def holders(origin: str) -> list[str]:
    """The paths of the files that it may name or lie in, the longest first."""
    return [origin, *reversed([origin[: match.end() - 1] for match in re.finditer(r"(?i)\.zip/|#", origin)])]


def is_same_file(origin: str, other: str) -> bool:
    """Whether two records are parts of one file."""
    return "#" in origin and origin.partition("#")[0] == other.partition("#")[0]


def has_moved_away(named: Facts, submission: Submission) -> bool:
    """Whether the entry that this path once gave its identifier has its file elsewhere now."""
    is_elsewhere = named.origin.startswith("/") and named.origin != submission.origin and not is_gone(named.origin)
    return is_elsewhere and named.digests != submission.digests


def same_upload(submission: Submission, namesakes: list[Facts], transaction: Transaction) -> list[Facts]:
    """Of the entries uploaded under its name, those that it may be an edit of, the likeliest first.

    A name says less than a path: every file of some editors is `metadata.xml`.
    """

    def own_identifier(facts: Facts) -> str:
        stated = msgspec.json.decode(transaction.body(facts.id).record, type=Record).id
        # The editor writes a derived identifier into the sidecar that it makes.
        return "" if facts.derived_id and stated == facts.id else stated

    wanted = "" if submission.derived_id else submission.own_id
    alike = (one for one in namesakes if own_identifier(one) == wanted and _differing(submission, one) < _ALL_SIGNS)
    return sorted(alike, key=lambda facts: len(_differing(submission, facts)))


def is_rewritten_upload(submission: Submission, old: Facts) -> bool:
    return submission.origin.startswith(UPLOAD) and _differing(submission, old) >= {"title", "abstract"}


def _differing(submission: Submission, facts: Facts) -> set[str]:
    """The kinds of sign that both have, with other values."""
    new, old = (dict(sign.split() for sign in signs) for signs in (submission.signs, facts.signs))
    return {kind for kind, value in new.items() if old.get(kind, value) != value}


@dataclass
class _Missing:
    """The identifiers of the entries that one look-up found and whose files have gone, by each of their signs."""

    by_sign: dict[str, list[str]] = field(default_factory=dict)
    private: list[str] = field(default_factory=list)
    any: str = ""


class Moves:
    """Lasts for one load or request, all of which is on the same terms."""

    def __init__(self) -> None:
        self._kept: dict[Lookup, _Missing] = {}

    def lookups(self, submission: Submission) -> list[Lookup]:
        """Those that `earlier` and `likely` may make, to be fetched for many documents at once."""
        return [lookup for lookup in _lookups(submission) if lookup not in self._kept]

    def earlier(
        self, submission: Submission, transaction: Transaction, is_own: Callable[[Facts], bool]
    ) -> Facts | None:
        """The one entry from a file of this name that has gone, and that is more like the document than any other."""
        missing = self._missing(("name", file_name_in(submission.origin)), transaction, is_own)
        few = (
            names
            for sign in _signs(submission.signs, submission.origin)
            if len(names := missing.by_sign.get(sign, [])) <= _WORTH_KEEPING
        )
        shared = Counter(name for names in few for name in names)
        found = [
            (count, facts)
            for name, count in shared.most_common()
            if (facts := transaction.get(name)) and not facts.deleted and is_gone(facts.origin)
        ]
        return found[0][1] if found and (len(found) == 1 or found[0][0] > found[1][0]) else None

    def likely(self, submission: Submission, transaction: Transaction, is_own: Callable[[Facts], bool]) -> Facts | None:
        """An entry that a new document may or may not be an edit of; a private one if there is any."""
        found = [self._missing(lookup, transaction, is_own) for lookup in _lookups(submission)]
        for name in (
            *(name for missing in found for name in missing.private[:_WORTH_KEEPING]),
            *(one.any for one in found if one.any),
        ):
            if (facts := transaction.get(name)) and name != submission.id and _may_have_moved(facts):
                return facts
        return None

    def _missing(self, lookup: Lookup, transaction: Transaction, is_own: Callable[[Facts], bool]) -> _Missing:
        if lookup in self._kept:
            return self._kept[lookup]
        found, missing = transaction.mentioning(*lookup), _Missing()
        for facts in found:
            # Two uploads are told apart by their names, so only their text makes one like another.
            if is_own(facts) and _may_have_moved(facts) and (lookup[0] == "sign" or facts.origin.startswith("/")):
                missing.any = missing.any or ("" if facts.deleted else facts.id)
                missing.private += [facts.id] if facts.visibility == "private" else []
                for sign in _signs(facts.signs, facts.origin):
                    missing.by_sign.setdefault(sign, []).append(facts.id)
        if len(found) > _WORTH_KEEPING:
            self._kept[lookup] = missing
        return missing


def _lookups(submission: Submission) -> list[Lookup]:
    found: list[Lookup] = [("name", file_name_in(submission.origin))]
    return found + [("sign", sign) for sign in submission.signs if sign.startswith(TELLING_SIGNS)]


def _may_have_moved(facts: Facts) -> bool:
    return facts.deleted or not facts.origin.startswith("/") or is_gone(facts.origin)


def _signs(signs: tuple[str, ...], origin: str) -> tuple[str, ...]:
    return (*signs, f"folder {os.path.basename(os.path.dirname(origin))}")
