"""What is kept of a deleted entry: no more than it takes to keep it private, and its owner's, if it comes back."""

from pygeoportal.model.entry import Facts, key_of
from pygeoportal.store.submission import Submission
from pygeoportal.store.terms import Terms
from pygeoportal.store.transaction import Transaction


def remains(facts: Facts, reserved: bool) -> Facts:
    gone = Facts(facts.id, facts.created, facts.changed, deleted=True, reserved=reserved)
    is_private = facts.visibility == "private"
    if reserved or facts.grants or not facts.rules.is_public:
        gone.owner, gone.source, gone.stated_rules = facts.owner, facts.source, facts.stated_rules
        gone.visibility, gone.grants = facts.visibility, facts.grants
    if reserved:
        gone.named_since, gone.series_since = facts.named_since, facts.series_since
    if is_private:
        gone.signs = facts.signs
        gone.derived_id, gone.origin = facts.derived_id, facts.origin if facts.derived_id else ""
    if (reserved or is_private) and facts.system and facts.system.series_id:
        gone.signs += (_series_sign(facts.system.series_id),)
    return gone


def is_reserved_from(gone: Facts, terms: Terms) -> bool:
    """A harvested record may come back through its site under a new owner, or through another of its owner's."""
    is_harvested_again = gone.source and not terms.caller and (terms.source == gone.source or terms.owner == gone.owner)
    return gone.reserved and not is_harvested_again


def deleted_versions(series: str, transaction: Transaction) -> list[Facts]:
    """Those that were private, or whose identifiers are reserved."""
    return transaction.mentioning("sign", _series_sign(series))


def follows_a_private_version(submission: Submission, terms: Terms, transaction: Transaction) -> bool:
    """Whether it begins a series again whose last version was made private and then deleted."""
    if not (series := submission.system and submission.system.series_id):
        return False
    private = (gone for gone in deleted_versions(series, transaction) if gone.visibility == "private")
    return any(map(terms.is_own, private)) and not any(map(terms.is_own, transaction.mentioning("series", series)))


def _series_sign(series: str) -> str:
    return f"series {key_of(series)[:12]}"
