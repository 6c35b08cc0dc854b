"""The well-known licences, recognised by address, name or SPDX identifier."""

import re
from functools import lru_cache
from operator import itemgetter

from msgspec import Struct

from pygeoportal.model.text.strings import clean, fold


class Licence(Struct, frozen=True, array_like=True):
    """`wording` is what the document called it, if that is not its usual name."""

    name: str
    url: str = ""
    spdx: str = ""
    wording: str = ""


_COMMONS = "https://opendatacommons.org/licenses/"
_V = r"\W*(?:v(?:ersion)?\.?\s*)?"
# Each with what gives it away in folded text. The first that matches wins.
_FIXED = [
    (re.compile(pattern), Licence(*facts))
    for pattern, *facts in [
        (r"\bcc[- _]?(?:0|zero)\b|publicdomain/zero"
         r"|creative commons\W+(?:zero|(?:1\.0 )?(?:universal )?public domain dedication)",
         "CC0 1.0", "https://creativecommons.org/publicdomain/zero/1.0/", "CC0-1.0"),
        (r"publicdomain/mark|public domain mark|\bcc-pdm", "Public Domain Mark 1.0",
         "https://creativecommons.org/publicdomain/mark/1.0/", "CC-PDM-1.0"),
        (r"\bodbl\b|open database licen[cs]e", "ODbL 1.0", f"{_COMMONS}odbl/1-0/", "ODbL-1.0"),
        (r"\bodc[- ]by\b|opendatacommons\.org/licenses/by|open data commons attribution", "ODC-By 1.0",
         f"{_COMMONS}by/1-0/", "ODC-By-1.0"),
        (r"\bpddl\b|public domain dedication (?:and|&) licen[cs]e", "PDDL 1.0", f"{_COMMONS}pddl/1-0/", "PDDL-1.0"),
        (r"dl-de\W+by\W+2|dl-by-de/2|datenlizenz deutschland\W+namensnennung\W+(?:version )?2",
         "Data licence Germany, attribution 2.0", "https://www.govdata.de/dl-de/by-2-0", "DL-DE-BY-2.0"),
        (r"dl-de\W+zero|dl-zero-de|datenlizenz deutschland\W+zero", "Data licence Germany, zero 2.0",
         "https://www.govdata.de/dl-de/zero-2-0", "DL-DE-ZERO-2.0"),
        (r"data licence germany, attribution 2", "Data licence Germany, attribution 2.0",
         "https://www.govdata.de/dl-de/by-2-0", "DL-DE-BY-2.0"),
        (r"data licence germany, zero", "Data licence Germany, zero 2.0", "https://www.govdata.de/dl-de/zero-2-0",
         "DL-DE-ZERO-2.0"),
        (rf"(?:etalab|licence[- ]ouverte(?:\W+open licen[cs]e)?){_V}2", "Licence Ouverte 2.0",
         "https://www.etalab.gouv.fr/licence-ouverte-open-licence/", "etalab-2.0"),
        (r"licence[- ]ouverte", "Licence Ouverte"),
        (r"open[- ]government[- ]licen[cs]e\W+canada|gouvernement[- ]ouvert\W+canada|\bogl-canada",
         "Open Government Licence, Canada",
         "https://open.canada.ca/en/open-government-licence-canada", "OGL-Canada-2.0"),
        *(
            (rf"(?<!commercial )(?:open[- ]government[- ]licen[cs]e(?:/version)?|\bogl(?:-uk)?){_V}{n}\b",
             f"Open Government Licence {n}.0",
             f"https://www.nationalarchives.gov.uk/doc/open-government-licence/version/{n}/", f"OGL-UK-{n}.0")
            for n in "123"
        ),
        (r"nationalarchives\.gov\.uk/doc/open-government-licence|^open government licen[cs]e\W*(?:ogl\W*)?$",
         "Open Government Licence"),
        (r"^mit$|\bmit licen[cs]e|licenses/mit\b", "MIT", "https://opensource.org/license/mit", "MIT"),
        (rf"\bapache(?: licen[cs]e)?{_V}2|apache\.org/licenses/license-2", "Apache 2.0",
         "https://www.apache.org/licenses/LICENSE-2.0", "Apache-2.0"),
    ]
]  # fmt: skip
_TERMS = {
    "nc": r"nc|non-? ?commercial(?! use)|nicht[- ]kommerziell|pas d'utilisation commerciale|nietcommercieel",
    "nd": r"nd|no ?deriv\w*(?: works)?|keine bearbeitung\w*|pas de modification|geenafgeleidewerken",
    "sa": r"sa|share[- ]?alike|weitergabe unter gleichen bedingungen|partage dans les memes conditions|gelijkdelen",
}
_PORTS = {"australia": "au", "new zealand": "nz", "germany": "de", "deutschland": "de", "united states": "us"}
_PORTS |= {code: code for code in "au nz de at ch nl fr es us igo".split()}
_VERSION = r"[1-4]\.0|2\.[15]"
_ATTRIBUTION = "attribution|by|namensnennung|naamsvermelding|reconocimiento|atribucion"
# Its name, and all that follows within the sentence for as long as it could be a part of that name.
_CREATIVE_COMMONS = re.compile(
    rf"(?:creativecommons\.org/licenses/by|\bcc[- _]?by|creative commons\W{{1,5}}(?:(?:licen[cs]e|\d\.\d)\W{{1,5}})?"
    rf"(?:{_ATTRIBUTION}))(?![a-z])(?:(?:(?!\. )[\W_]){{0,5}}"
    rf"(?:{'|'.join(_TERMS.values())}|{_VERSION}"
    rf"|cc[- ]by|international|unported|licen[cs]e|and|v|version)(?![a-z])){{0,14}}"
    rf"(?:(?<=\d)[-/ ](?P<port>{'|'.join(_PORTS)})\b(?! [a-z]{{1,3}}\b))?"
)
_SENTENCE_END = re.compile(r"[.;] ")
# Before a licence's name, these show that it is denied, or is that of something else.
_NOT_GRANTED = re.compile(
    r"\b(?:not|no longer|never|except|base ?maps?|derived|based on|openstreetmap|third[- ]part\w+)\b.{0,45}$"
    r"|^(?!.*\bdata ?(?:sets?)?\b).*\bmetadata (?:are|is)\b"
)
# The words of a sentence that does no more than name a licence.
_ONLY_NAMING = frozenset(
    "a alike and apache are attribution available by cc cc0 commercial commons creative data database dataset "
    "dedication derivative derivatives derivs domain government international is licence licenced license licensed "
    "mark nc nd no noderivatives noderivs non noncommercial odc ogl open ouverte provided public released sa see set "
    "share sharealike the these this to under universal unported v version work works zero".split()
)
_LONGEST_TEXT = 20_000


@lru_cache(maxsize=1024)
def known_licence(text: str) -> Licence | None:
    """The licence that a text grants first. A later mention of the same one may give its version."""
    folded = fold(clean(text[:_LONGEST_TEXT]))
    fixed = [(match.start(), licence) for pattern, licence in _FIXED if (match := pattern.search(folded))]
    commons = [(match.start(), _creative_commons(match)) for match in _CREATIVE_COMMONS.finditer(folded)]
    found = [
        licence
        for start, licence in sorted(fixed + commons, key=itemgetter(0))
        if not _NOT_GRANTED.search(_SENTENCE_END.split(folded[max(0, start - 200) : start])[-1])
    ]
    return next((one for one in found if one.spdx and is_same_licence(one, found[0])), found[0]) if found else None


def is_same_licence(one: Licence, other: Licence) -> bool:
    """Whether they differ by no more than a version that one leaves out."""
    short, long = sorted((one.name, other.name), key=len)
    return f"{long} ".startswith(f"{short} ")


def only_names(text: str, licence: Licence) -> bool:
    """Whether a text says nothing beyond the licence, such as an exception or whom to credit."""
    own = {*re.findall(r"[a-z]+", fold(f"{licence.name} {licence.spdx}")), *_ONLY_NAMING}
    return len(text) < 500 and own.issuperset(re.findall(r"[^\W\d_]+", fold(re.sub(r"https?://\S+", "", text))))


def licence_name(text: str) -> str:
    return known.name if (known := known_licence(text)) else text


def named_licence(name: str, url: str) -> Licence:
    """Under its usual name if it is well known, but with the address that was given."""
    by_url, by_name = known_licence(url), known_licence(name)
    if known := (by_url if by_url and (by_url.spdx or not by_name) else by_name):
        return Licence(known.name, url or known.url, known.spdx, "" if name in (known.name, url) else name)
    return Licence(name or url, url)


def _creative_commons(match: re.Match[str]) -> Licence:
    name = match[0].replace("_", "-")
    code = "-".join(
        ["by", *(term for term, sign in _TERMS.items() if re.search(rf"(?<![a-z])(?:{sign})(?![a-z])", name))]
    )
    version, port = "".join(re.findall(_VERSION, name)[:1]), _PORTS.get(match["port"], "")
    if not version:
        return Licence(f"CC {code.upper()}")
    parts = [code, version, port] if port and version != "4.0" else [code, version]
    url = f"https://creativecommons.org/licenses/{'/'.join(parts)}/"
    return Licence(f"CC {' '.join(parts).upper()}", url, f"CC-{'-'.join(parts).upper()}")
