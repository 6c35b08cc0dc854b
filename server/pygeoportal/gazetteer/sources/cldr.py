"""Names from Babel."""

from functools import cache

from babel import Locale

from pygeoportal.gazetteer.languages import LANGUAGES


def territory_names(code: str) -> dict[str, str]:
    """By language, for a country's ISO code or a region's UN number."""
    names = {language: str(locale.territories[code]) for language, locale in _locales() if code in locale.territories}
    return names | {"en": names["en"].replace(" & ", " and ")} if "en" in names else names


def zone_town_names(zone: str) -> dict[str, str]:
    """By language, for the town that a time zone is named after."""
    names = {language: locale.time_zones.get(zone, {}).get("city") for language, locale in _locales()}
    return {language: name for language, name in names.items() if name and language != "en"}


@cache
def _locales() -> list[tuple[str, Locale]]:
    return [(language, Locale.parse(language)) for language in LANGUAGES]
