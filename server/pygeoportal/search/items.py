"""Items, such as the scenes of a satellite, of which lists show the collection alone."""

from pygeoportal.query.fields import BY_NAME, ID
from pygeoportal.query.tree import And, HasKey, InCollection, Like, Named, Not, Query, Range, Satisfies, leaves
from pygeoportal.search.view import View

_ASKING = (ID, BY_NAME["parentIdentifier"], BY_NAME["isItem"])


def hides_items(query: Query, view: View) -> bool:
    """Not where a search names a record, a parent or items as such."""
    if not view.count(InCollection()):
        return False
    for test in leaves(view.interpreter.understood(query), negated=False):
        if isinstance(test, Like | Range | Satisfies) and test.field in _ASKING:
            return False
        if isinstance(test, InCollection) or (
            isinstance(test, Named | HasKey) and view.count(And((test, InCollection())))
        ):
            return False
    return True


def without_items(query: Query, view: View) -> Query:
    return And((query, Not(InCollection()))) if hides_items(query, view) else query
