"""Documents whose record is in doubt: they have no identifier, or share one.

They wait until the load has met all others, since only then is it known which records have lost their files.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from pygeoportal.errors import quoted
from pygeoportal.loading.contents import Spool
from pygeoportal.loading.coverage import Coverage
from pygeoportal.loading.matching import Matching, Pair, Traits, Wording, resemblances
from pygeoportal.model.entry import Facts, key_of
from pygeoportal.model.notices import Concern, Notice
from pygeoportal.model.record import Record
from pygeoportal.store import inventory
from pygeoportal.store.store import Store
from pygeoportal.store.submission import Submission, derived_identifier, signs_of
from pygeoportal.store.terms import Terms
from pygeoportal.store.transaction import Transaction

# Starts the sign by which a record that was kept beside another remembers the identifier that they share.
_SHARED = "identifier "
_decode_submission = msgspec.msgpack.Decoder(Submission).decode


class Decided(NamedTuple):
    place: int
    name: str
    submission: Submission
    # Said only this once.
    notices: tuple[Notice, ...] = ()
    # A private record that it may be an edit of.
    private_like: str = ""


def may_be_kept_beside(submission: Submission) -> bool:
    """System metadata and resource maps are nothing without their own identifiers."""
    return bool(submission.body) and not (submission.derived_id or submission.system or submission.package)


def kept_beside(submission: Submission) -> Submission:
    """The document as one with no identifier of its own."""
    message = f"another document had the identifier {quoted(submission.id)} first, so this one has a derived one"
    return replace(
        submission,
        id=derived_identifier(submission.origin),
        derived_id=True,
        signs=(*signs_of(_record_of(submission)), _shared_sign(submission.id)),
        warnings=[*submission.warnings, Notice(Concern.IDENTITY, message)],
        clash="",
    )


def as_before(submission: Submission, transaction: Transaction, terms: Terms) -> Submission:
    """A document that was kept beside another, and is unchanged, is bound for its record whatever the flags."""
    if not submission.derived_id:
        for facts in transaction.mentioning("origin", submission.origin):
            if facts.digests == submission.digests and _group_of(facts) and terms.is_own(facts):
                return kept_beside(submission).named(facts.id)
    return submission


class Identities:
    """Documents and records fall into groups: one for each identifier that is shared, and one for those with none."""

    def __init__(self, store: Store, terms: Terms, keep_both: bool, folder: Path) -> None:
        self._store, self._terms, self._keep_both = store, terms, keep_both
        self._spool = Spool(folder)
        self._waiting: list[tuple[int, str, Traits]] = []
        self._documents: dict[str, list[Traits]] = {}
        self._shared: dict[str, str] = {}
        # The records with derived identifiers as the load found them, by group and number.
        self._records: dict[str, dict[int, Facts]] | None = None
        self._groups_by_digest: dict[str, str] = {}

    def close(self) -> None:
        self._spool.close()

    def hold_back(
        self, place: int, name: str, submission: Submission, target: Facts | None, transaction: Transaction
    ) -> bool:
        """Whether the document is to wait for `decide`. `target` is the record that it would go into now."""
        if not submission.body or submission.system or submission.package or submission.fixed_id:
            return False
        if target and not target.derived_id and target.id != submission.id:
            return False
        is_unchanged = target and target.digests == submission.digests and not submission.clash
        if target and is_unchanged and (target.origin == submission.origin or not target.derived_id):
            return False
        records = self._derived_records(transaction)
        group = "" if submission.derived_id else _shared_sign(submission.id)
        group = self._groups_by_digest.get(submission.digests.sha256, group)
        if not group:
            in_doubt = group in records
        else:
            in_doubt = group in records or bool(target and (target.derived_id or (self._keep_both and target.digest)))
        if in_doubt:
            signs = signs_of(_record_of(submission)) if group else submission.signs
            traits = Traits(submission.origin, submission.digests.sha256, signs)
            self._documents.setdefault(group, []).append(traits)
            self._shared[group] = submission.id
            self._waiting.append((place, name, traits))
            self._spool.add(msgspec.msgpack.encode(submission))
        return in_doubt

    def decide(self, coverage: Coverage, met: set[int]) -> Iterator[Decided]:
        """Those that have found their records come first, so that no other takes one by its old path."""
        if not self._waiting:
            return
        pairs: dict[Traits, Pair] = {}
        doubts: dict[Traits, str] = {}
        private_likes: dict[Traits, Traits] = {}
        with self._store.database.reading() as connection:
            transaction = Transaction(connection)
            wording = self._wording(transaction)
            for group, documents in self._documents.items():
                vacant, frequency = self._vacant(group, transaction, coverage, met)
                found = Matching(documents, vacant, frequency).pairs(wording)
                left = [one for one in documents if one not in found]
                taken = {pair.record for pair in found.values()}
                unclaimed = [record for record in vacant if record not in taken]
                holder = next((record for record in unclaimed if group and record.name == self._shared[group]), None)
                if holder and left:
                    found[left[0]] = Pair(holder)
                by_sign = {sign: record.name for record in unclaimed if record.is_near for sign in record.signs}
                doubts |= {one: by_sign[sign] for one in left for sign in one.signs if sign in by_sign}
                private = [record for record in unclaimed if record.is_near and _is_private(record.name, transaction)]
                private_likes |= resemblances(left, private, wording)
                pairs |= found
        for place, name, traits, submission in self._submissions(pairs.__contains__):
            record, evidence = pairs[traits]
            if record.name != submission.id and self._groups_by_digest.get(record.digest):
                submission = kept_beside(submission)
            message = f"it is taken for an edit of {quoted(record.name)} from {record.origin}, having {evidence}"
            notices = (Notice(Concern.IDENTITY, message),) if evidence else ()
            yield Decided(place, name, replace(submission.named(record.name), clash=""), notices)
        for place, name, traits, submission in self._submissions(lambda one: one not in pairs):
            if self._groups_by_digest.get(traits.digest):
                submission = kept_beside(submission)
            message = f"it may be an edit of {quoted(doubts.get(traits))}, whose file no longer has it"
            notices = (Notice(Concern.IDENTITY, message),) if traits in doubts else ()
            like = private_likes.get(traits)
            yield Decided(place, name, submission, notices, like.name if like else "")

    def _vacant(
        self, group: str, transaction: Transaction, coverage: Coverage, met: set[int]
    ) -> tuple[list[Traits], Counter[str]]:
        """The records of a group that have lost their documents, and how many of all its records have each sign."""
        records = dict(self._derived_records(transaction).get(group, {}))
        holder = transaction.get(self._shared[group]) if group else None
        if holder and holder.digest and self._terms.is_own(holder):
            signs = signs_of(_stored_record(holder.id, transaction))
            records[transaction.number(holder.id)] = replace(holder, signs=signs)
        vacant = [
            Traits(
                facts.origin,
                facts.digest,
                tuple(sign for sign in facts.signs if sign != group),
                facts.id,
                bool(group) or coverage.includes(facts.origin),
            )
            for number, facts in records.items()
            if number not in met and coverage.is_vacated(facts.origin)
        ]
        return vacant, Counter(sign for facts in records.values() for sign in facts.signs)

    def _wording(self, transaction: Transaction) -> Callable[[Traits], Wording]:
        positions = {traits: position for position, (_, _, traits) in enumerate(self._waiting)}

        def wording(one: Traits) -> Wording:
            if one in positions:
                return Wording.of(_record_of(_decode_submission(self._spool[positions[one]])))
            facts = transaction.get(one.name)
            return Wording.of(_stored_record(one.name, transaction) if facts and facts.digest else Record())

        return wording

    def _submissions(self, is_wanted: Callable[[Traits], bool]) -> Iterator[tuple[int, str, Traits, Submission]]:
        for (place, name, traits), packed in zip(self._waiting, self._spool, strict=True):
            if is_wanted(traits):
                yield place, name, traits, _decode_submission(packed)

    def _derived_records(self, transaction: Transaction) -> dict[str, dict[int, Facts]]:
        if self._records is None:
            self._records, connection = {}, transaction.connection
            for number, facts in inventory.facts_of(connection, inventory.numbers_with_derived_identifiers(connection)):
                if facts.derived_id and facts.origin.startswith("/") and self._terms.is_own(facts):
                    self._records.setdefault(_group_of(facts), {})[number] = facts
                    self._groups_by_digest[facts.digest] = _group_of(facts)
        return self._records


def _shared_sign(identifier: str) -> str:
    return _SHARED + key_of(identifier)[:24]


def _group_of(facts: Facts) -> str:
    return next((sign for sign in facts.signs if sign.startswith(_SHARED)), "")


def _is_private(identifier: str, transaction: Transaction) -> bool:
    facts = transaction.get(identifier)
    return facts is not None and facts.visibility == "private"


def _record_of(submission: Submission) -> Record:
    assert submission.body is not None
    return msgspec.json.decode(submission.body.record, type=Record)


def _stored_record(identifier: str, transaction: Transaction) -> Record:
    return msgspec.json.decode(transaction.body(identifier).record, type=Record)
