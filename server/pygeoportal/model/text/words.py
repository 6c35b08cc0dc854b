"""Words: where they begin and end, their stems, and those that say nothing of a topic."""

import re
from functools import cache, lru_cache

import Stemmer

from pygeoportal.model.text.strings import fold

# Letters and digits, with the accents and the vowel signs of India's scripts that Python does not count as such.
WORD = re.compile(r"(?:[^\W_]|[\u00ad\u0300-\u036f\u0591-\u05bd\u064b-\u065f\u0900-\u0963\u0966-\u0dff])+")
STEMMED_LANGUAGES = frozenset(
    "ar ca da de el en es et eu fi fr ga hi hu hy id it lt ne nl no pt ro ru sr sv ta tr".split()
)
STOP_WORDS = frozenset(
    """a about above after all also am an and any anyone are as at be been before being between both but by can could
    did do does done during each for from had has have having how i if in into is it its may me might more most must my
    no not of on or other our over shall should so some such than that the their them then there these they this those
    through to under up upon us very was we were what when where whether which while who whom whose why will with
    within without would you your
    das dem den der des die ein eine fur im mit und von zu zur au aux dans de du en et la le les pour sur un une
    con del el las los para por una y di da della il per het van een""".split()
)

# Plurals that no rule finds.
_SINGULARS = dict(
    pair.split(":")
    for pair in """analyses:analysis bacteria:bacterium calves:calf children:child criteria:criterion feet:foot
    fungi:fungus geese:goose genera:genus hypotheses:hypothesis indices:index leaves:leaf loci:locus matrices:matrix
    maxima:maximum men:man mice:mouse minima:minimum nuclei:nucleus oases:oasis phenomena:phenomenon radii:radius
    shelves:shelf spectra:spectrum strata:stratum taxa:taxon teeth:tooth theses:thesis vertices:vertex vortices:vortex
    wolves:wolf women:woman gases:gas buses:bus""".split()
)
_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa", "ø": "oe"})


@lru_cache(maxsize=60_000)
def english_stem(folded: str) -> str:
    return str(_stemmer("en").stemWord(_SINGULARS.get(folded, folded)))


@lru_cache(maxsize=20_000)
def stems(word: str, language: str) -> frozenset[str]:
    """Those of a word in lower case, as it is and as people type it who lack its letters: `ä` as `a` and as `ae`."""
    plain = {fold(word), fold(word.translate(_SPELLED_OUT))}
    if language == "en":
        return frozenset(map(english_stem, plain))
    return frozenset(fold(_stemmer(language).stemWord(spelling)) for spelling in {word, *plain})


def stem_key(text: str) -> str:
    """What a text has in common with its English inflections."""
    return " ".join(english_stem(fold(word)) for word in WORD.findall(text))


def is_stop_word(word: str) -> bool:
    return fold(word) in STOP_WORDS


@cache
def _stemmer(language: str) -> Stemmer.Stemmer:
    # Without a cache of its own it keeps no state between calls, so threads can share it.
    return Stemmer.Stemmer(language, 0)
