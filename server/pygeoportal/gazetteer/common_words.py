"""Names of places that are also words, as keys."""

# Among other words these seldom mean the place.
ONLY_WORDS = frozenset("split mobile orange bar sale man nice police university island central".split())
# These often do.
ALSO_WORDS = frozenset("reading turkey jordan georgia china chad us".split())
