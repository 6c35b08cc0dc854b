"""Every change to records, with the rules of identity and permission that govern it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum

from msgspec import structs

from pygeoportal.errors import ClashError, ForbiddenError, NotFoundError, quoted
from pygeoportal.model.access import OPERATOR, PUBLIC, Caller, Rules
from pygeoportal.model.entry import Facts, Visibility
from pygeoportal.model.time import moments
from pygeoportal.store.relations import touched_by, update_relations
from pygeoportal.store.store import Store
from pygeoportal.store.submission import Submission
from pygeoportal.store.transaction import NO_BODY, Body, Transaction


class Outcome(StrEnum):
    ADDED = "added"
    UPDATED = "updated"
    UNCHANGED = "unchanged"


@dataclass(frozen=True)
class Terms:
    """On whose behalf, and how openly, documents are stored.

    A load or a harvest may replace what has the same owner and source. A `caller` may replace what the rules allow.
    """

    owner: str = ""
    source: str = ""
    private: bool = False
    caller: Caller | None = None

    def may_replace(self, facts: Facts) -> bool:
        if self.caller:
            return facts.rules.may_write(self.caller)
        return (facts.owner, facts.source) == (self.owner, self.source)

    def is_own(self, facts: Facts) -> bool:
        """Stricter: only such an entry is ever paired with by its content rather than its identifier."""
        return (facts.owner, facts.source) == (self.owner, self.source) and self.may_replace(facts)


@contextmanager
def editing(store: Store, keep: bool = True) -> Iterator["Editor"]:
    """All the changes made in the block are kept, or none."""
    with store.transaction(keep) as transaction:
        editor = Editor(transaction)
        yield editor
        editor.finish()


class Editor:
    def __init__(self, transaction: Transaction) -> None:
        self.transaction = transaction
        self._now = moments.now()
        self._changed: list[str] = []
        self._touched: list[str] = []

    def find(self, identifier: str) -> Facts | None:
        facts = self.transaction.get(identifier)
        return facts if facts and not facts.deleted else None

    def require(self, identifier: str, caller: Caller = OPERATOR) -> Facts:
        facts = self.find(identifier)
        if facts is None or not facts.rules.may_read(caller):
            raise NotFoundError(f"there is no record {quoted(identifier)}")
        return facts

    def content(self, facts: Facts) -> bytes:
        return self.transaction.body(facts.id).content()

    def prefetch(self, submissions: list[Submission]) -> None:
        transaction = self.transaction
        transaction.prefetch(found.id for found in submissions)
        transaction.prefetch_checksums(
            found.digests.sha256 for found in submissions if found.derived_id or found.system
        )
        transaction.prefetch_checksums(found.system.checksum.lower() for found in submissions if found.system)
        transaction.prefetch_mentions(("checksum", digest) for found in submissions for digest in found.digests.all)
        transaction.prefetch_mentions(("origin", found.origin) for found in submissions)

    def target(self, submission: Submission, terms: Terms) -> Facts | None:
        """The entry that a submission would go into."""
        named = self.find(submission.id)
        if submission.system or submission.fixed_id:
            return named
        mentioning, digests = self.transaction.mentioning, submission.digests
        described = [facts for digest in digests.all for facts in mentioning("checksum", digest) if terms.is_own(facts)]
        if described:
            return min(described, key=lambda facts: (facts is not named, bool(facts.digest)))
        if named:
            return named
        # A document that was paired by its checksum, and has since been edited.
        others = mentioning("origin", submission.origin)
        if submission.derived_id:
            others += [twin for twin in self.transaction.with_checksum(digests.sha256) if twin.derived_id]
        return next(filter(terms.is_own, others), None)

    def put(self, submission: Submission, terms: Terms) -> tuple[Facts, Outcome]:
        """Add a document, its system metadata or both, or replace the stored ones."""
        old = self.target(submission, terms)
        if old:
            _check_may_replace(old, terms)
        facts = old or Facts(submission.id, self._now, self._now, owner=terms.owner, source=terms.source)
        body = None
        if submission.system:
            facts, body = self._with_system(facts, submission, terms)
        if submission.body and submission.digests != facts.digests:
            facts, body = self._with_document(facts, submission, is_new=old is None), submission.body
        if terms.private:
            facts = structs.replace(facts, visibility="private")
        if old and terms.caller and (facts.rules, facts.system) != (old.rules, old.system):
            _check_may_change(old, terms.caller)
        if facts == old:
            return facts, Outcome.UNCHANGED
        return self._save(facts, body), Outcome.UPDATED if old else Outcome.ADDED

    def delete(self, identifier: str, caller: Caller = OPERATOR) -> None:
        facts = self.require(identifier, caller)
        _check_may_replace(facts, Terms(caller=caller))
        self._save(Facts(facts.id, facts.created, self._now, deleted=True), NO_BODY)

    def set_visibility(self, identifier: str, visibility: Visibility, caller: Caller = OPERATOR) -> Facts:
        facts = self.require(identifier, caller)
        _check_may_change(facts, caller)
        return self._save(structs.replace(facts, visibility=visibility))

    def finish(self) -> None:
        update_relations(self.transaction, self._changed, self._touched, self._now)

    def _with_document(self, facts: Facts, submission: Submission, is_new: bool) -> Facts:
        facts = structs.replace(
            facts,
            digests=submission.digests,
            size=submission.size,
            origin=submission.origin,
            derived_id=submission.derived_id and facts.system is None,
            package=submission.package,
            revised=bool(facts.digest) or bool(is_new and self.transaction.get(facts.id)),
        )
        # A document that states no rules leaves those of its predecessor.
        if facts.system is None and (submission.rules or is_new):
            stated = submission.rules or Rules(read=(PUBLIC,))
            return _with_rules(facts, structs.replace(stated, rights_holder=facts.owner))
        return facts

    def _with_system(self, facts: Facts, submission: Submission, terms: Terms) -> tuple[Facts, Body | None]:
        """Also takes over the document if that was stored alone, under another identifier."""
        system = submission.system
        assert system is not None
        rules = structs.replace(system.rules, rights_holder=system.rules.rights_holder or facts.owner)
        facts = _with_rules(structs.replace(facts, system=system, system_xml=submission.system_xml), rules)
        if not facts.digest:
            facts = structs.replace(facts, origin=submission.origin)
        if facts.digest and not submission.body:
            return facts, None
        checksum = submission.digests.sha256 or system.checksum.lower()
        candidates = [*self.transaction.with_checksum(checksum), self.find(submission.own_id)]
        for stray in candidates:
            same = stray and (checksum in stray.digests.all or stray.origin == submission.origin)
            if stray and same and stray.id != facts.id and stray.system is None and terms.is_own(stray):
                body = None if submission.body else self.transaction.body(stray.id)
                self.delete(stray.id)
                visibility = "private" if stray.visibility == "private" else facts.visibility
                taken = {name: getattr(stray, name) for name in ("digests", "size", "origin", "package") if body}
                return structs.replace(facts, visibility=visibility, **taken), body
        return facts, None

    def _save(self, facts: Facts, body: Body | None = None) -> Facts:
        before = self.transaction.get(facts.id)
        facts = facts.after(before, self._now)
        self.transaction.save(facts, body)
        self._changed.append(facts.id)
        self._touched += touched_by(facts) + (touched_by(before) if before else [])
        return facts


def _with_rules(facts: Facts, rules: Rules) -> Facts:
    """New rules never publish what someone made private, but they do overrule an earlier `--public`."""
    keeps = facts.visibility == "private" or rules == facts.stated_rules
    return structs.replace(facts, stated_rules=rules, visibility=facts.visibility if keeps else None)


def _check_may_replace(facts: Facts, terms: Terms) -> None:
    if terms.may_replace(facts):
        return
    if terms.caller and facts.rules.may_read(terms.caller):
        raise ForbiddenError(f"you have no permission to write to {quoted(facts.id)}")
    # A harvest's report goes to the site's contacts, who may know only of what is public.
    if terms.caller or (terms.source and not facts.rules.is_public):
        raise ClashError(f"the identifier {quoted(facts.id)} is not available")
    by_site = facts.source not in ("", terms.source)
    holder = f"the harvest site {facts.source}" if by_site else f"the owner {facts.owner or '(none)'}"
    origin = "" if terms.source and not facts.source else f", from {facts.origin}"
    raise ClashError(f"the identifier {quoted(facts.id)} already belongs to {holder}{origin}")


def _check_may_change(facts: Facts, caller: Caller) -> None:
    if not facts.rules.may_change(caller):
        raise ForbiddenError(f"changing the rules or the system metadata of {quoted(facts.id)} needs changePermission")
