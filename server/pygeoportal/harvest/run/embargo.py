"""Holding back a document that might be published only because its system metadata is missing."""

from collections.abc import Iterable
from dataclasses import dataclass

from pygeoportal.errors import HarvestError, quoted
from pygeoportal.harvest.run.holdings import CLOSED, UNREAD, Holding
from pygeoportal.model.entry import Facts
from pygeoportal.model.system import SystemMetadata
from pygeoportal.model.time import moments
from pygeoportal.store.submission import Submission

_WEEK = 7 * moments.DAY


@dataclass(frozen=True)
class Unread:
    """A file or folder that could not be read, and may be or hold system metadata."""

    key: str
    url: str
    # The server says that there is no such thing.
    gone: bool = False
    # What arrived of it looks like system metadata.
    recognised: bool = False

    def patience(self, site_has_rules: bool) -> int | None:
        """How long it must have failed in every run to be given up, if ever."""
        if site_has_rules:
            return _WEEK if self.gone else None
        return 0 if self.gone else _WEEK


class Embargo:
    """For one run. What it must know of earlier ones is in `notes`, by key; it changes them as it learns."""

    def __init__(self, notes: dict[str, Holding], stored: Iterable[Facts]) -> None:
        self._notes, self._unsaved = notes, dict[str, Holding]()
        # For each identifier or checksum, the record whose system metadata has kept it from the public.
        self._closed = {sign: key.removeprefix(CLOSED) for key, note in notes.items() for sign in note.signs}
        # By record, the identifier and checksum by which its stored system metadata pairs.
        self._stored = {facts.id: _signs(facts.id, facts.system) for facts in stored if facts.system_xml}
        # The same, of all system metadata that this run has found on the site.
        self._described: set[str] = set()
        # What the run waits for, each with how long it will.
        self._awaited: dict[Unread, int | None] = {}

    def has_system_metadata(self, identifier: str) -> bool:
        return identifier in self._stored

    def note_read(self, submission: Submission) -> None:
        """Even system metadata that is then refused has said who may read its document."""
        if submission.system and submission.system_xml:
            signs = _signs(submission.id, submission.system)
            self._described |= signs
            if not submission.system.rules.is_public:
                self._close(submission.id, signs | {submission.own_id, submission.digests.sha256})

    def note_unchanged(self, records: Iterable[str]) -> None:
        self._described.update(sign for name in records for sign in self._stored.get(name, ()))

    def note_record(self, facts: Facts, own_id: str = "") -> None:
        """Remember whom a record's system metadata keeps out, for when it no longer pairs or the record is deleted."""
        if facts.system_xml and not facts.stated_rules.is_public:
            self._close(facts.id, _signs(facts.id, facts.system) | {own_id, facts.digest})
        elif facts.system_xml and CLOSED + facts.id in self._notes:
            for sign in self._notes[CLOSED + facts.id].signs:
                if self._closed.get(sign) == facts.id:
                    del self._closed[sign]
            self._note(Holding(CLOSED + facts.id))

    def wait_for(self, failures: Iterable[Unread], excuse: bool) -> None:
        """Takes all of a run's failures, so that the time of any other starts anew. `excuse` gives these up."""
        now, failing = moments.now(), {f"{UNREAD}{one.gone} {one.key}": one for one in failures}
        has_rules = bool(self._stored or self._described or self._closed) or any(
            one.recognised for one in failing.values()
        )
        for key in [key for key in self._notes if key.startswith(UNREAD) and key not in failing]:
            self._note(Holding(key))
        for key, failure in failing.items():
            old, patience = self._notes.get(key), failure.patience(has_rules)
            note = Holding(key, since=old.since if old else now, excused=excuse or bool(old and old.excused))
            self._note(note)
            if not (note.excused or (old and patience is not None and now - old.since >= patience)):
                self._awaited[failure] = patience

    def concerns(self, submission: Submission) -> bool:
        """A quick test, before the entry that it would go into is looked up."""
        return submission.system is None and bool(self._awaited or self.closed_by(submission))

    def closed_by(self, submission: Submission) -> str:
        return next(filter(None, map(self._closed.get, (submission.id, *submission.digests.all))), "")

    def objection(self, submission: Submission, target: Facts | None) -> str:
        """Why a document may not go into `target`, or into a new entry; else empty."""
        if target and (target.system or not submission.rules):
            would_be_public = target.rules.is_public
        else:
            would_be_public = submission.rules is None or submission.rules.is_public
        if not would_be_public or (target and target.digests == submission.digests):
            return ""
        if (name := self.closed_by(submission)) and not (target and target.system):
            return (
                f"the system metadata of {quoted(name)} kept it from the public, and is gone, refused or no longer "
                "pairs with it; give it system metadata again"
            )
        if self._awaited and self._described.isdisjoint((submission.id, *submission.digests.all)):
            more = f" and {len(self._awaited) - 1} more" if len(self._awaited) > 1 else ""
            return f"its system metadata may be in {next(iter(self._awaited)).url}{more}, which could not be read"
        return ""

    def causes(self, site: int) -> list[HarvestError]:
        """What the run waits for, as its report tells it."""
        errors = []
        for failure, patience in self._awaited.items():
            advice = "Mend it, or remove the link to it. "
            if patience is not None:
                advice += (
                    f"It is given up if it still fails {'a week after it began to' if patience else 'next time'}. "
                )
            advice += f"The operator can give it up now, by `harvest run {site} --ignore-unread`."
            cause = "it may hold system metadata, so new and changed documents that have none are held back"
            errors.append(HarvestError(cause, advice, failure.url))
        return errors

    def unsaved(self) -> list[Holding]:
        return list(self._unsaved.values())

    def mark_saved(self) -> None:
        self._unsaved.clear()

    def _close(self, identifier: str, signs: set[str]) -> None:
        old = self._notes.get(key := CLOSED + identifier, Holding(key))
        self._note(note := Holding(key, signs=sorted({*old.signs, *signs} - {""})))
        self._closed |= dict.fromkeys(note.signs, identifier)

    def _note(self, note: Holding) -> None:
        if note != self._notes.get(note.key):
            self._notes[note.key] = self._unsaved[note.key] = note


def _signs(identifier: str, system: SystemMetadata | None) -> set[str]:
    return {identifier, system.checksum.lower()} if system else {identifier}
