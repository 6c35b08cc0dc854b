"""Which records a site has lost, and whether they may be deleted unasked."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, field

from msgspec import structs

from pygeoportal.harvest.fetching.source import Item
from pygeoportal.harvest.run.holdings import STRAY, Holding


@dataclass
class Listing:
    """The keys that a listing has, and those that it says are deleted."""

    present: set[str] = field(default_factory=set)
    withdrawn: set[str] = field(default_factory=set)
    complete: bool = False
    # Whether it also reached the site's own count, and did not move while it was read.
    steady: bool = False

    def note(self, item: Item) -> None:
        (self.withdrawn if item.deleted else self.present).add(item.key)
        (self.present if item.deleted else self.withdrawn).discard(item.key)

    def lacks(self, key: str) -> bool:
        return key in self.withdrawn or (self.complete and key not in self.present)


@dataclass(frozen=True)
class Losses:
    holdings: list[Holding]
    # Whether the site itself said of each that it is deleted.
    stated: bool

    @property
    def count(self) -> int:
        return sum(holding.size for holding in self.holdings)

    def sparing(self, records: Set[str]) -> "Losses":
        return Losses([holding for holding in self.holdings if records.isdisjoint(holding.records)], self.stated)

    def without(self, keys: Set[str]) -> "Losses":
        return Losses([holding for holding in self.holdings if holding.key not in keys], self.stated)

    def unexplained(self, listing: Listing) -> list[Holding]:
        """Those of which all that is known is that the listing lacks them."""
        stated = listing.withdrawn
        return [one for one in self.holdings if one.records and not (one.key.startswith(STRAY) or one.key in stated)]

    def are_within(self, share: float, before: int) -> bool:
        """One stated deletion always is, or a site with a single record could never withdraw it."""
        return self.count <= share * before or (self.count == 1 and self.stated)


def stray(name: str) -> Holding:
    """For a record that no document accounts for."""
    return Holding(STRAY + name, [name])


def find_losses(holdings: Mapping[str, Holding], listing: Listing, stored: Set[str], had_errors: bool) -> Losses:
    """`stored` are the site's records here."""
    gone = {key for key, one in holdings.items() if listing.lacks(key) or (one.is_lost and key not in listing.present)}
    lost = [structs.replace(one, records=[n for n in one.records if n in stored]) for one in _only_in(gone, holdings)]
    # Those of an earlier registration of the site may be in the documents that failed.
    if listing.complete and listing.steady and not had_errors:
        lost += map(stray, sorted(stored - {name for holding in holdings.values() for name in holding.records}))
    return Losses(lost, all(holding.key in listing.withdrawn for holding in lost))


def held_losses(holdings: Mapping[str, Holding]) -> list[Holding]:
    return _only_in({key for key, holding in holdings.items() if holding.held}, holdings)


def _only_in(gone: Set[str], holdings: Mapping[str, Holding]) -> list[Holding]:
    """Some holdings without the records that others have: a document that has moved keeps its record."""
    kept = {name for key, holding in holdings.items() if key not in gone for name in holding.records}
    return [
        structs.replace(holdings[key], records=[n for n in holdings[key].records if n not in kept])
        for key in sorted(gone)
    ]
