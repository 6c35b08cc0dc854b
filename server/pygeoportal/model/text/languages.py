"""Language codes."""

import re
from functools import cache, lru_cache

from babel.core import Locale, get_global

from pygeoportal.model.text.strings import fold

# Where a language has several codes of three letters.
_PREFERRED = (
    "sq:alb hy:arm eu:baq my:bur zh:chi cs:cze nl:dut fr:fre ka:geo de:ger el:gre is:ice mk:mac mi:mao ms:may fa:per "
    "ro:rum sk:slo bo:tib cy:wel ar:ara et:est lv:lav sw:swa sr:srp hr:hrv no:nor nb:nob mn:mon ne:nep az:aze uz:uzb "
    "ku:kur qu:que iu:iku cr:cre oj:oji mg:mlg om:orm or:ori ps:pus yi:yid gn:grn ay:aym ff:ful ik:ipk sc:srd tl:tgl"
)


def language_code(name: str) -> str:
    """The shortest code of a language: `fre`, `fra` and `fr-CA` are all `fr`."""
    code = name.strip().lower().replace("_", "-").partition("-")[0]
    return str(get_global("language_aliases").get(code, code)).partition("_")[0] if len(code) == 3 else code


@lru_cache(maxsize=512)
def three_letter_code(written: str) -> str:
    """The ISO 639-2/B code, which INSPIRE uses: `fr`, `fra`, `French` and `fr-CA` are `fre`. Else as written."""
    first = re.split(r"[;,(]", written.strip().rstrip("/").rpartition("/")[2] if "://" in written else written)[
        0
    ].strip()
    code = language_code(first)
    if not (len(code) in (2, 3) and code.isascii() and code.isalpha()):
        code = _codes_by_name().get(fold(first), "")
    if len(code) == 2:
        return _long_codes().get(code, written)
    return code or written


def language_name(code: str) -> str:
    """In English."""
    return str(Locale("en").languages.get(language_code(code), code))


@cache
def _long_codes() -> dict[str, str]:
    # Babel's aliases also hold the members of macrolanguages, such as `cmn` for `zh`.
    aliases = ((long, short.partition("_")[0]) for long, short in sorted(get_global("language_aliases").items()))
    found: dict[str, str] = {}
    for long, short in aliases:
        if len(long) == 3 and len(short) == 2:
            found.setdefault(short, long)
    return found | dict(pair.split(":") for pair in _PREFERRED.split())


@cache
def _codes_by_name() -> dict[str, str]:
    names = {fold(name): code for code, name in Locale("en").languages.items() if "_" not in code}
    return names | {fold(Locale(code).languages[code]): code for code in "de fr es it nl pt sv da fi pl cs".split()}
