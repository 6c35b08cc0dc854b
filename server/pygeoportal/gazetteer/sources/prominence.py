"""Which divisions and towns are known well enough to be recognised among other words."""

from pygeoportal.gazetteer.entry import Grade
from pygeoportal.gazetteer.keys import key_of

_LIKELY, _CERTAIN = 150_000, 500_000


def grade_of(name: str, importance: float) -> Grade:
    """The shorter a name, the likelier it is to be a word or an abbreviation as well."""
    if importance < _LIKELY:
        return Grade.PROPER
    key = key_of(name)
    if len(key) < 4 or (len(key) == 4 and importance < 2 * _CERTAIN):
        return Grade.PROPER
    return Grade.CERTAIN if importance >= _CERTAIN or " " in key else Grade.LIKELY
