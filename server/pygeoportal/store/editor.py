"""Every change to records, with the rules of identity and permission that govern it."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum

from msgspec import structs

from pygeoportal.errors import ClashError, NotFoundError, quoted
from pygeoportal.model.access import AUTHENTICATED, OPERATOR, PUBLIC, Caller, Permission, Rules
from pygeoportal.model.authority import refused_relations
from pygeoportal.model.entry import UPLOAD, Facts, Visibility
from pygeoportal.model.notices import Concern, Notice
from pygeoportal.model.system import Ties
from pygeoportal.model.time import moments
from pygeoportal.store.history import last_deletion
from pygeoportal.store.moves import Moves, has_moved_away, is_gone, is_rewritten_upload, is_same_file, same_upload
from pygeoportal.store.past_states import Author
from pygeoportal.store.relations import touched_by, update_relations, with_authority
from pygeoportal.store.remains import follows_a_private_version, is_reserved_from, remains
from pygeoportal.store.sharing import granted
from pygeoportal.store.store import Store
from pygeoportal.store.submission import Submission, derived_identifier
from pygeoportal.store.terms import Terms, check_may_change, check_may_replace
from pygeoportal.store.transaction import NO_BODY, Body, Transaction


class Outcome(StrEnum):
    ADDED = "added"
    UPDATED = "updated"
    UNCHANGED = "unchanged"


@contextmanager
def editing(store: Store, keep: bool = True, moves: Moves | None = None) -> Iterator["Editor"]:
    """All the changes made in the block are kept, or none."""
    with store.transaction(keep) as transaction:
        editor = Editor(transaction, moves or Moves())
        yield editor
        editor.finish()


class Editor:
    def __init__(self, transaction: Transaction, moves: Moves) -> None:
        self.transaction = transaction
        self._moves = moves
        self._doubts: dict[str, Notice] = {}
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
        nameless = (found for found in submissions if found.derived_id)
        transaction.prefetch_mentions(lookup for found in nameless for lookup in self._moves.lookups(found))

    def target(self, submission: Submission, terms: Terms) -> Facts | None:
        """The entry that a submission would go into."""
        named = self.find(submission.id)
        if submission.system or submission.fixed_id:
            return named
        mentioning, digests = self.transaction.mentioning, submission.digests
        described = [facts for digest in digests.all for facts in mentioning("checksum", digest) if terms.is_own(facts)]
        if described:
            return min(described, key=lambda facts: (facts is not named, bool(facts.digest)))
        if named and not submission.derived_id:
            return named
        # A document that was paired by its checksum, or moved, and has since been edited.
        here = self._from_same_origin(submission, terms)
        if submission.origin.startswith(UPLOAD):
            here, named = same_upload(submission, here, self.transaction), None
        if here:
            return named if named in here else here[0]
        if not submission.derived_id:
            return None
        if named and not has_moved_away(named, submission):
            return named
        twins = (twin for twin in self.transaction.with_checksum(digests.sha256) if twin.derived_id)
        return next(filter(terms.is_own, twins), None) or self._moves.earlier(
            submission, self.transaction, terms.is_own
        )

    def put(self, submission: Submission, terms: Terms, has_moved: bool = False) -> tuple[Facts, Outcome]:
        """Add a document, its system metadata or both, or replace the stored ones.

        With `has_moved`, an unchanged document takes its new origin even if its old file is still there.
        """
        old = self.target(submission, terms)
        if old:
            check_may_replace(old, terms)
            if terms.only_new:
                raise ClashError(f"it is stored already, as {quoted(old.id)}; edit or replace that record")
        facts, body = old or self._new(submission, terms), None
        # What still binds whoever sends it: the entry, or what one that was deleted has left.
        before = old or (facts if facts.reserved else None)
        if submission.system:
            facts, body = self._with_system(facts, submission, terms)
        # `serve` loads its files at every start, which must not undo an edit.
        is_outdated = not terms.caller and facts.edited_from == submission.digests.sha256
        if submission.body and submission.digests != facts.digests and not is_outdated:
            if old and not (submission.fixed_id or submission.system) and is_rewritten_upload(submission, old):
                self._doubt(old.id, "it replaced the upload of the same name, which had another title and abstract")
            if old and old.id.isdigit() and "#" in old.origin and not is_same_file(old.origin, submission.origin):
                self._doubt(old.id, "it replaced a record of another file that had this number for its identifier")
            facts, body = self._with_document(facts, submission, is_new=old is None), submission.body
            is_edit = old and terms.caller and submission.origin == old.origin and old.origin.startswith("/")
            facts.edited_from = (old.edited_from or old.digest) if old and is_edit else ""
        elif facts.origin != submission.origin and _follows_its_file(facts, submission, has_moved):
            facts = structs.replace(facts, origin=submission.origin)
        if terms.private:
            facts = structs.replace(facts, visibility="private")
        if before and terms.caller and (facts.rules, facts.system) != (before.rules, before.system):
            check_may_change(before, terms.caller)
        if facts == old:
            return facts, Outcome.UNCHANGED
        if old and old.digest and not old.derived_id and structs.replace(facts, origin=old.origin) == old:
            return self._save(facts), Outcome.UNCHANGED
        facts = with_authority(structs.replace(facts, reserved=False), old, terms.authority, self.transaction)
        return self._save(facts, body, terms.author), Outcome.UPDATED if old else Outcome.ADDED

    def warnings(self, facts: Facts, terms: Terms) -> list[Notice]:
        """What `put` has to say of an entry, beyond what reading its document had."""

        def find(name: str) -> Facts | None:
            other = self.find(name)
            return other if other and terms.may_know(other) else None

        doubts = [self._doubts.pop(facts.id)] if facts.id in self._doubts else []
        if facts.authority and facts.package:
            self.transaction.prefetch(facts.package.members)
        return doubts + refused_relations(
            facts, find, lambda name: filter(terms.may_know, self.transaction.mentioning("series", name))
        )

    def delete(self, identifier: str, caller: Caller = OPERATOR) -> None:
        """Its holder may also give up the identifier of a record that another has deleted."""
        stored = self.transaction.get(identifier)
        facts = stored if stored and stored.reserved and _holds(caller, stored) else self.require(identifier, caller)
        check_may_replace(facts, Terms(caller=caller))
        self._save(remains(facts, reserved=not _holds(caller, facts)), NO_BODY, Author(caller.name))

    def lose(self, facts: Facts) -> None:
        """Delete what its source no longer has. If it is private, nobody else may take and publish its identifier."""
        self._save(remains(facts, reserved=facts.visibility == "private"), NO_BODY, Author(harvest=bool(facts.source)))

    def restore(self, identifier: str, caller: Caller = OPERATOR) -> Facts:
        """Bring back a deleted record as it was."""
        gone, found = self.transaction.get(identifier), None
        if gone and gone.deleted:
            found = last_deletion(self.transaction.connection, self.transaction.number(identifier), caller)
        if gone is None or found is None:
            raise NotFoundError(f"there is no deleted record {quoted(identifier)} that you may bring back")
        before, body = found
        # Meanwhile another may have claimed its series, or begun to cite it.
        named_since = before.named_since if gone.reserved else self.transaction.next_change
        facts = structs.replace(before, ties=Ties(), named_since=named_since, revised=True)
        facts = with_authority(facts, None, before.authority, self.transaction)
        return self._save(
            structs.replace(facts, document_authority=before.document_authority), body, Author(caller.name)
        )

    def set_visibility(self, identifier: str, visibility: Visibility, caller: Caller = OPERATOR) -> Facts:
        facts = self.require(identifier, caller)
        check_may_change(facts, caller)
        # Private means that not everyone who can sign in may read it either.
        grants = {name: one for name, one in facts.grants.items() if name != AUTHENTICATED or visibility == "public"}
        return self._save(structs.replace(facts, visibility=visibility, grants=grants), None, Author(caller.name))

    def share(self, identifier: str, subject: str, permission: Permission | None, caller: Caller = OPERATOR) -> Facts:
        """Give a person or a group exactly one permission, or with None take theirs away."""
        facts = self.require(identifier, caller)
        check_may_change(facts, caller)
        if subject == PUBLIC and permission in ("read", None):
            return self.set_visibility(identifier, "public" if permission else "private", caller)
        shared = structs.replace(facts, grants=granted(facts, subject, permission))
        return facts if shared == facts else self._save(shared, None, Author(caller.name))

    def set_owner(self, facts: Facts, owner: str) -> None:
        """The owner also holds the rights, unless system metadata names who does."""
        holder = (facts.system and facts.system.rules.rights_holder) or owner
        rules = structs.replace(facts.stated_rules, rights_holder=holder)
        self._save(structs.replace(facts, owner=owner, stated_rules=rules), None, Author())

    def finish(self) -> None:
        update_relations(self.transaction, self._changed, self._touched, self._now)

    def _from_same_origin(self, submission: Submission, terms: Terms) -> list[Facts]:
        found = self.transaction.mentioning("origin", submission.origin)
        if not found and submission.whole_origin:
            found = [one for one in self.transaction.mentioning("origin", submission.whole_origin) if one.derived_id]
        return [facts for facts in found if terms.is_own(facts) and not facts.deleted]

    def _doubt(self, identifier: str, message: str) -> None:
        self._doubts[identifier] = Notice(Concern.IDENTITY, message)

    def _new(self, submission: Submission, terms: Terms) -> Facts:
        """The facts of an entry that is to be added, with whatever outlasts a deletion or a move."""
        identifier, transaction = submission.id, self.transaction
        if self.find(identifier):
            identifier = derived_identifier(f"{submission.origin} {submission.digests.sha256}")
        gone = transaction.get(identifier)
        if gone and is_reserved_from(gone, terms):
            check_may_replace(gone, terms)
            return structs.replace(gone, created=self._now, deleted=False, derived_id=False, signs=())
        facts = Facts(identifier, self._now, self._now, owner=terms.owner, source=terms.source)
        facts.named_since = transaction.next_change if gone or terms.authority else 0
        if gone and terms.is_own(gone):
            facts.stated_rules, facts.grants = gone.stated_rules, gone.grants
        if (gone and gone.visibility == "private") or follows_a_private_version(submission, terms, transaction):
            facts.visibility = "private"
        elif submission.derived_id and not (terms.private or gone) and (like := self._likely(submission, terms)):
            facts.visibility = "private" if like.visibility == "private" else None
            added = "added as a record of its own" + (", and is private like it" if facts.visibility else "")
            self._doubt(identifier, f"it has no identifier, and may be an edit of {quoted(like.id)}; it was {added}")
        return facts

    def _likely(self, submission: Submission, terms: Terms) -> Facts | None:
        namesakes = self._from_same_origin(submission, terms) if submission.origin.startswith(UPLOAD) else []
        found = [self._moves.likely(submission, self.transaction, terms.is_own), *namesakes]
        # Only private entries are found by a sign. A row's label changes with its title.
        alike = (one for sign in submission.signs for one in self.transaction.mentioning("sign", sign))
        found += [one for one in alike if terms.is_own(one) and is_same_file(one.origin, submission.origin)]
        return max(filter(None, found), key=lambda facts: facts.visibility == "private", default=None)

    def _with_document(self, facts: Facts, submission: Submission, is_new: bool) -> Facts:
        # An entry keeps a derived identifier when its document gains one, and is then still found by its origin.
        is_derived = submission.derived_id or (facts.derived_id and facts.id != submission.id)
        facts = structs.replace(
            facts,
            digests=submission.digests,
            size=submission.size,
            origin=submission.origin,
            derived_id=is_derived and facts.system is None,
            signs=submission.signs,
            package=submission.package,
            revised=bool(facts.digest) or bool(is_new and self.transaction.get(facts.id)),
        )
        # A document that states no rules leaves those of its predecessor.
        if facts.system is None and (
            submission.rules or (is_new and not facts.reserved and facts.stated_rules == Rules())
        ):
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
                # With no history, by which it could come back without its rules.
                self._save(remains(stray, reserved=False), NO_BODY)
                visibility = "private" if stray.visibility == "private" else facts.visibility
                taken = {name: getattr(stray, name) for name in ("digests", "size", "origin", "package") if body}
                return structs.replace(facts, visibility=visibility, grants=stray.grants | facts.grants, **taken), body
        return facts, None

    def _save(self, facts: Facts, body: Body | None = None, author: Author | None = None) -> Facts:
        """Only a change with an author goes into the history."""
        before = self.transaction.get(facts.id)
        facts = facts.after(before, self._now)
        if author:
            self.transaction.remember(facts, author)
        self.transaction.save(facts, body)
        self._changed.append(facts.id)
        self._touched += touched_by(facts) + (touched_by(before) if before else [])
        return facts


def _follows_its_file(facts: Facts, submission: Submission, has_moved: bool) -> bool:
    is_file = bool(submission.body) and submission.origin.startswith("/")
    return (facts.derived_id or is_file) and (has_moved or is_gone(facts.origin))


def _holds(caller: Caller, facts: Facts) -> bool:
    return caller.admin or facts.rules.rights_holder in caller.subjects


def _with_rules(facts: Facts, rules: Rules) -> Facts:
    """New rules never publish what someone made private, but they do overrule an earlier `--public`."""
    keeps = facts.visibility == "private" or rules == facts.stated_rules
    return structs.replace(facts, stated_rules=rules, visibility=facts.visibility if keeps else None)
