"""Every change to records, with the rules of identity and permission that govern it."""

from dataclasses import dataclass
from enum import StrEnum

from msgspec import structs

from pygeoportal.catalog.reader import Submission
from pygeoportal.catalog.store import NO_BODY, Body, Transaction
from pygeoportal.errors import ClashError, NotFoundError, quoted
from pygeoportal.model import moments
from pygeoportal.model.access import PUBLIC, Rules
from pygeoportal.model.entry import Facts, Visibility


class Outcome(StrEnum):
    ADDED = "added"
    UPDATED = "updated"
    UNCHANGED = "unchanged"


@dataclass(frozen=True)
class Terms:
    """On whose behalf, and how openly, documents are stored."""

    owner: str = ""
    source: str = ""
    private: bool = False


class Editor:
    def __init__(self, transaction: Transaction) -> None:
        self.transaction = transaction
        self._now = moments.now()

    def find(self, identifier: str) -> Facts | None:
        facts = self.transaction.get(identifier)
        return facts if facts and not facts.deleted else None

    def prefetch(self, submissions: list[Submission]) -> None:
        digests = [submission.digest for submission in submissions if submission.derived_id]
        self.transaction.prefetch([submission.id for submission in submissions], digests)

    def existing(self, submission: Submission, terms: Terms) -> Facts | None:
        """The record that a submission would replace."""
        found = self.find(submission.id)
        if found or not submission.derived_id:
            return found
        twins = self.transaction.with_digest(submission.digest)
        return next((twin for twin in twins if twin.derived_id and _same_hands(twin, terms)), None)

    def put(self, submission: Submission, terms: Terms) -> tuple[Facts, Outcome]:
        """Add a document, or replace the one of its identifier. Raises ClashError if that is another's."""
        old = self.existing(submission, terms)
        if old and not _same_hands(old, terms):
            holder = f"the harvest site {old.source}" if old.source else f"the owner {old.owner or '(none)'}"
            raise ClashError(f"the identifier {quoted(old.id)} belongs to {holder}, from {old.origin}")
        if old and old.digest == submission.digest:
            if terms.private and old.visibility != "private":
                return self._save(_with_visibility(old, "private")), Outcome.UPDATED
            return old, Outcome.UNCHANGED
        rules = structs.replace(submission.rules or Rules(read=(PUBLIC,)), rights_holder=terms.owner)
        facts = Facts(
            submission.id,
            created=old.created if old else self._now,
            changed=self._now,
            rules=rules,
            owner=terms.owner,
            source=terms.source,
            origin=submission.origin,
            derived_id=submission.derived_id,
            digest=submission.digest,
            size=submission.size,
            revised=self.transaction.get(submission.id) is not None,
        )
        # Reloading never publishes what someone made private; new bytes decide anew about the reverse.
        if terms.private or (old and old.visibility == "private"):
            facts = _with_visibility(facts, "private")
        return self._save(facts, submission.body), Outcome.UPDATED if old else Outcome.ADDED

    def delete(self, identifier: str) -> None:
        facts = self._require(identifier)
        self._save(Facts(facts.id, facts.created, self._now, deleted=True), NO_BODY)

    def set_visibility(self, identifier: str, visibility: Visibility) -> None:
        self._save(_with_visibility(self._require(identifier), visibility))

    def _require(self, identifier: str) -> Facts:
        if facts := self.find(identifier):
            return facts
        raise NotFoundError(f"there is no record {quoted(identifier)}")

    def _save(self, facts: Facts, body: Body | None = None) -> Facts:
        before = self.transaction.get(facts.id)
        was_public = facts.rules.is_public or bool(before and before.was_public)
        changed = max(self._now, before.changed + 1) if before else self._now
        facts = structs.replace(facts, changed=changed, was_public=was_public)
        self.transaction.save(facts, body)
        return facts


def _same_hands(facts: Facts, terms: Terms) -> bool:
    return (facts.owner, facts.source) == (terms.owner, terms.source)


def _with_visibility(facts: Facts, visibility: Visibility) -> Facts:
    rules = facts.rules.made_public() if visibility == "public" else facts.rules.made_private()
    return structs.replace(facts, rules=rules, visibility=visibility)
