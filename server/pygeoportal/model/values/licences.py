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
_TERM = r"(?:nc|nd|sa|non-? ?commercial|no ?deriv\w*(?: works)?|share[- ]?alike)\b"
_CREATIVE_COMMONS = re.compile(
    rf"(?:creativecommons\.org/licenses/by|\bcc[- _]?by"
    r"|creative commons\W+(?:(?:licen[cs]e|\d\.\d)\W+)?(?:attribution|by))"
    rf"(?![a-z])(?P<terms>(?:[\W_]+{_TERM})*)(?:[\W_]+(?:cc[- ]by|{_TERM}|international|licen[cs]e))*"
    r"(?:[\W_]*(?:v(?:ersion)?\.?\s*)?(?P<version>[1-4]\.0|2\.[15])"
    r"(?:/(?P<port>[a-z]{2}|igo)(?![a-z])|[- ](?P<named>au|de|nl|igo|us)\b)?)?"
)
_LONGEST_TEXT = 20_000


@lru_cache(maxsize=1024)
def known_licence(text: str) -> Licence | None:
    """The licence that a text names first. A later mention of the same one may give its version."""
    folded = fold(clean(text[:_LONGEST_TEXT]))
    fixed = [(match.start(), licence) for pattern, licence in _FIXED if (match := pattern.search(folded))]
    commons = [(match.start(), _creative_commons(match)) for match in _CREATIVE_COMMONS.finditer(folded)]
    found = [licence for _, licence in sorted(fixed + commons, key=itemgetter(0))]
    return next((one for one in found if one.spdx and one.name.startswith(found[0].name)), found[0]) if found else None


def licence_name(text: str) -> str:
    return known.name if (known := known_licence(text)) else text


def named_licence(name: str, url: str) -> Licence:
    """Under its usual name if it is well known, but with the address that was given."""
    by_url, by_name = known_licence(url), known_licence(name)
    if known := (by_url if by_url and (by_url.spdx or not by_name) else by_name):
        return Licence(known.name, url or known.url, known.spdx, "" if name in (known.name, url) else name)
    return Licence(name or url, url)


def _creative_commons(match: re.Match[str]) -> Licence:
    signs = {"nc": r"nc\b|commercial", "nd": r"nd\b|deriv", "sa": r"sa\b|alike"}
    code = "-".join(["by", *(term for term, sign in signs.items() if re.search(sign, match["terms"]))])
    version, port = match["version"], match["port"] or match["named"] or ""
    if not version:
        return Licence(f"CC {code.upper()}")
    parts = [code, version, port] if port and version != "4.0" else [code, version]
    url = f"https://creativecommons.org/licenses/{'/'.join(parts)}/"
    return Licence(f"CC {' '.join(parts).upper()}", url, f"CC-{'-'.join(parts).upper()}")
