"""Which records a site has lost, and whether they may be deleted unasked."""

from collections.abc import Mapping, Set
from dataclasses import dataclass

from pygeoportal.harvest.ledger import Holding

# Starts the key of a record that no document accounts for.
_STRAY = "\0"


@dataclass(frozen=True)
class Listing:
    """The keys that a successful listing has, and those that it says are deleted."""

    present: Set[str]
    withdrawn: Set[str]
    complete: bool


@dataclass(frozen=True)
class Losses:
    holdings: list[Holding]
    # Whether the site itself said of each that it is deleted.
    stated: bool

    @property
    def count(self) -> int:
        return sum(bool(holding.records) for holding in self.holdings)

    def are_within(self, share: float, before: int) -> bool:
        """One stated deletion always is, or a site with a single record could never withdraw it."""
        return self.count <= share * before or (self.count == 1 and self.stated)


def find_losses(ledger: Mapping[str, Holding], listing: Listing, stored: Set[str], had_errors: bool) -> Losses:
    """`stored` are the site's records here."""
    absent = {key for key, holding in ledger.items() if listing.complete or holding.held} - set(listing.present)
    gone = absent | (ledger.keys() & listing.withdrawn)
    # A document that has moved keeps its record.
    unclaimed = stored - {name for key, holding in ledger.items() if key not in gone for name in holding.records}
    lost = [Holding(key, [name for name in ledger[key].records if name in unclaimed]) for key in sorted(gone)]
    # These are left by a document whose identifier has changed, or by an earlier registration of the site.
    strays = unclaimed - {name for holding in lost for name in holding.records}
    if listing.complete and not had_errors:
        lost += [Holding(_STRAY + name, [name]) for name in sorted(strays)]
    return Losses(lost, all(holding.key in listing.withdrawn for holding in lost))
