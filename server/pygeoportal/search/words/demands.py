"""What a search's terms demand of a record, and the query for all of those demands or for most."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum

from pygeoportal import limits
from pygeoportal.model.text.words import is_stop_word
from pygeoportal.query.fields import TEXT
from pygeoportal.query.tree import Ahead, AtLeast, Or, Prefer, Query, Word, Words, all_of, any_of

# Up to so many words, having more of them beats any score. In a long question most words matter little.
FEW_WORDS = 4


class Need(Enum):
    # A record may lack it, if none has all and it has others.
    WANTED = "wanted"
    # Quoted, or with a plus: a record must have it, and may lack all else.
    INSISTED = "insisted"
    # It only narrows what the others find.
    FILTER = "filter"


@dataclass(frozen=True)
class Demand:
    query: Query
    need: Need
    # The words that it is in the form typed, and the place, period or name that ranks first.
    typed: tuple[str, ...] = ()
    leads: Query | None = None
    # A box takes in some of the neighbours too, so a record that names the place is surer to lie in it.
    confirms: Query | None = None

    def as_beginning(self) -> "Demand":
        if self.need is not Need.WANTED or not isinstance(self.query, Word) or self.is_stop_word:
            return self
        return replace(self, query=replace(self.query, as_beginning=True))

    @property
    def is_stop_word(self) -> bool:
        return isinstance(self.query, Word) and is_stop_word(self.query.text)


def either(choices: Sequence[Sequence[Demand]]) -> Demand:
    """All the demands of any choice."""
    needs, leads = {one.need for own in choices for one in own}, [one.leads for own in choices for one in own]
    need = next(need for need in (Need.INSISTED, Need.FILTER, Need.WANTED) if need in needs)
    query = Or(tuple(all_of(one.query for one in own) for own in choices))
    return Demand(query, need, leads=any_of(filter(None, leads)) if any(leads) else None)


def meeting_all(demands: Sequence[Demand]) -> Query:
    typed = [word for one in demands for word in one.typed]
    tests = [one.leads for one in demands if one.leads][:FEW_WORDS]
    tests += [one.confirms for one in demands if one.confirms][:1]
    tests += [Words(TEXT, " ".join(typed))] if 0 < len(typed) <= limits.SEARCH_WORDS else []
    return Ahead(all_of(one.query for one in demands), tuple(tests))


def meeting_most(demands: Sequence[Demand]) -> Query:
    """Beside other words, a place or a period only ranks: all that lies in Alaska is no answer to `glaciers Alaska`."""
    required = [one.query for one in demands if one.need is not Need.WANTED]
    wanted = [one for one in demands if one.need is Need.WANTED]
    wanted = [one for one in wanted if not one.is_stop_word] or wanted
    settings = [one.query for one in wanted if one.leads]
    topics = tuple(one.query for one in wanted if not one.leads) or tuple(settings)
    if not topics:
        return all_of(required)
    is_insisting = any(one.need is Need.INSISTED for one in demands)
    found = Prefer(all_of(required), Or(topics)) if is_insisting else all_of([Or(topics), *required])
    counts = range(len(topics), 0 if is_insisting else 1, -1) if len(topics) <= FEW_WORDS else ()
    return Ahead(found, (*(AtLeast(count, topics) for count in counts), *settings[:FEW_WORDS]))
