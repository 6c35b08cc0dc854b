"""On whose behalf documents are stored, and what that allows."""

from dataclasses import dataclass

from pygeoportal.errors import ClashError, ForbiddenError, quoted
from pygeoportal.model.access import Authority, Caller
from pygeoportal.model.entry import Facts
from pygeoportal.model.values.site_names import without_keys
from pygeoportal.store.past_states import Author


@dataclass(frozen=True)
class Terms:
    """On whose behalf, and how openly, documents are stored.

    A load or a harvest may replace what has the same owner and source. A `caller` may replace what the rules allow.
    """

    owner: str = ""
    source: str = ""
    private: bool = False
    caller: Caller | None = None
    # Whatever would go into a stored record is refused.
    only_new: bool = False

    def may_replace(self, facts: Facts) -> bool:
        if self.caller:
            return facts.rules.may_write(self.caller)
        return (facts.owner, facts.source) == (self.owner, self.source)

    @property
    def authority(self) -> Authority | None:
        if self.caller:
            return None if self.caller.admin else Authority(subjects=self.caller.subjects)
        return Authority(site=self.source) if self.source else None

    @property
    def author(self) -> Author:
        return Author(self.caller.name) if self.caller else Author(harvest=bool(self.source))

    def may_know(self, facts: Facts) -> bool:
        """Whether a message for them may name an entry. A harvest's report goes to the site's contacts."""
        if self.caller:
            return facts.rules.may_read(self.caller)
        return not self.source or facts.rules.is_public or facts.source == self.source

    def is_own(self, facts: Facts) -> bool:
        """Stricter: only such an entry is ever paired with by its content rather than its identifier."""
        return (facts.owner, facts.source) == (self.owner, self.source) and self.may_replace(facts)


def check_may_replace(facts: Facts, terms: Terms) -> None:
    if terms.may_replace(facts):
        return
    if terms.caller and facts.rules.may_read(terms.caller):
        raise ForbiddenError(f"you have no permission to write to {quoted(facts.id)}")
    # A harvest's report goes to the site's contacts, who may know only of what is public.
    if terms.caller or (terms.source and not facts.rules.is_public):
        raise ClashError(f"the identifier {quoted(facts.id)} is not available")
    by_site = facts.source not in ("", terms.source)
    holder = f"the harvest site {without_keys(facts.source)}" if by_site else f"the owner {facts.owner or '(none)'}"
    origin = "" if terms.source and not facts.source else f", from {without_keys(facts.origin)}"
    raise ClashError(f"the identifier {quoted(facts.id)} already belongs to {holder}{origin}")


def check_may_change(facts: Facts, caller: Caller) -> None:
    if not facts.rules.may_change(caller):
        raise ForbiddenError(f"changing the rules or the system metadata of {quoted(facts.id)} needs changePermission")
