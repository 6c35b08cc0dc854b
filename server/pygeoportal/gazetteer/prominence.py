"""How surely a name means its place, and so whether it can be recognised among other words."""

from enum import IntEnum

_LIKELY, _CERTAIN = 150_000, 300_000
_LEAST_FOR_FOUR_LETTERS = 1_000_000
# In the main languages. A name made only of these describes a place in any country: Central Region, Nord-Ouest.
_GENERAL_WORDS = frozenset(
    """
    the of and de del du des di do da la le l el al las los les en et e y und van
    north south east west northern southern eastern western northeast northwest southeast southwest northeastern
    northwestern southeastern southwestern central centre center middle midlands upper lower far extreme
    nord sud est ouest ost osten norden suden sueden sued westen mitte zentral noord zuid oost centraal midden
    norte sur sul este oeste leste ovest centro centrale nordeste noroeste sudeste sudoeste suroeste sureste
    oriental orientale oriente occidental occidentale occidente meridional meridionale septentrional settentrionale
    haut haute hauts bas basse alto alta bajo baja baixo extremo
    region regio regione regiao province provincia provincie provinz district distrito distretto distrikt bezirk
    area zone state estado territory territoire territorio division county city town capital capitale hauptstadt
    hoofdstad national nationale nacional federal federale metropolitan metropolitana autonomous special
    coast coastal cote costa kuste kueste kust littoral litoral litorale maritime shore side bay gulf golfe golfo
    island islands iles islas isole inseln highland highlands plateau plateaus plateaux basin basins bassins valley
    river lake lakes plain plains hills
    """.split()
)


class Grade(IntEnum):
    # Only after another name: the TX of "Paris, TX".
    CODE = 0
    OTHER = 1
    # The name of a minor place, or a name in a language that is not a main one.
    PROPER = 2
    LIKELY = 3
    CERTAIN = 4


def grade_of(key: str, importance: float) -> Grade:
    """The shorter a name, the likelier it is to be a word or an abbreviation as well."""
    is_short = len(key) < 4 or (len(key) == 4 and importance < _LEAST_FOR_FOUR_LETTERS)
    if importance < _LIKELY or is_short or _GENERAL_WORDS.issuperset(key.split()):
        return Grade.PROPER
    return Grade.CERTAIN if importance >= _CERTAIN or " " in key else Grade.LIKELY
