"""The divisions of ISO 3166-2: their middles and English names from iso3166-2, their translations from pycountry."""

import gettext
import re
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

import msgspec
import pycountry

from pygeoportal.gazetteer.languages import LANGUAGES, MAIN_LANGUAGES

# "Catalunya [Cataluña]", "Svalbard (Arctic Region)"
_REMARK = re.compile(r"\s*(\[.*?\]|\(.*?\)|[*†])")
# "Breizh (bre), Brittany (eng)"
_NAME_AND_LANGUAGE = re.compile(r"\s*'?(.+?) \(([\w-]+)\)'?(?:,|$)")
# Places that GeoNames counts as countries, or as parts of other divisions.
_NO_DIVISION = re.compile("Overseas|Dependency|Outlying|Arctic|City with county")
# More of those, and divisions that GeoNames draws otherwise.
_LEFT_OUT = re.compile(r"CN-(HK|MO|TW)|NL-(AW|BQ.|CW|SX)|NO-(30|38|54)|MA-1[12]|MG-.|ET-SN|MK-...|PA-NT|CI-YM|BW-NE")


class IsoDivision(msgspec.Struct):
    written: str = msgspec.field(name="name")
    type: str
    parent: str | None = msgspec.field(name="parentCode")
    # Latitude first.
    middle: list[float] | None = msgspec.field(name="latLng")
    other_names: str | None = msgspec.field(name="localOtherName")

    @property
    def name(self) -> str:
        return _tidy(self.written)

    def names_in(self, language: str = "") -> list[str]:
        """By a code of three letters, or else in any. Some are nicknames, or the name's meaning."""
        found = _NAME_AND_LANGUAGE.findall(self.other_names or "")
        return [_tidy(name) for name, code in found if language in ("", code)]


def read_divisions() -> dict[str, dict[str, IsoDivision]]:
    """By the country's code and their own."""
    # Importing the package would import its web client.
    content = Path(str(distribution("iso3166-2").locate_file("iso3166_2/iso3166-2.json"))).read_bytes()
    countries = msgspec.json.decode(content, type=dict[str, dict[str, IsoDivision]])
    return {country: _without_misfits(divisions) for country, divisions in countries.items()}


def _without_misfits(divisions: dict[str, IsoDivision]) -> dict[str, IsoDivision]:
    return {
        code: one for code, one in divisions.items() if not (_LEFT_OUT.fullmatch(code) or _NO_DIVISION.match(one.type))
    }


def division_translations(code: str, own_language: str) -> dict[str, str]:
    """ISO's name serves in the country's own language, unless that has another script."""
    name = _pycountry_names().get(code)
    found = {language: catalogue.gettext(name) for language, catalogue in _catalogues().items() if name}
    return {
        language: _tidy(translated)
        for language, translated in found.items()
        if translated != name or (language == own_language and language in MAIN_LANGUAGES)
    }


@cache
def _pycountry_names() -> dict[str, str]:
    return {division.code: division.name for division in pycountry.subdivisions}


@cache
def _catalogues() -> dict[str, gettext.NullTranslations]:
    folders = {language: "zh_CN" if language == "zh" else language for language in LANGUAGES}
    return {
        language: gettext.translation("iso3166-2", pycountry.LOCALES_DIR, [folder], fallback=True)
        for language, folder in folders.items()
    }


def _tidy(name: str) -> str:
    """Also without the title that ISO puts last: "Madrid, Comunidad de"."""
    return _REMARK.sub("", name).partition(",")[0].strip()
