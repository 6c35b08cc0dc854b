"""Seeded ISO records with the size and the skew of a real catalogue."""

import random
from dataclasses import dataclass
from itertools import accumulate, product
from xml.sax.saxutils import escape

_SYLLABLES = [c + v for c in "bdfgklmnprstvz" for v in "aeiou"]
_shared = random.Random(0)
# By frequency, which follows Zipf's law. All have one length, so none is part of another.
WORDS = ["".join(parts) + "x" for parts in _shared.sample(list(product(_SYLLABLES, repeat=3)), 50_000)]
_WEIGHTS = list(accumulate(1 / rank for rank in range(1, len(WORDS) + 1)))
TOPICS = [f"Theme {a} > Subject {a}.{b} > Measure {a}.{b}.{c}" for a, b, c in product(range(8), range(8), range(10))]
PLACES = [(_shared.uniform(-165, 165), _shared.uniform(-55, 70)) for _ in range(200)]
_CODES = "http://standards.iso.org/iso/19139/resources/gmxCodelists.xml#"
_SIDES = ("westBoundLongitude", "eastBoundLongitude", "southBoundLatitude", "northBoundLatitude")


@dataclass
class Sample:
    id: str
    boxes: list[tuple[float, float, float, float]]
    periods: list[tuple[int, int]]
    xml: bytes


def _skewed(chance, choices):
    return choices[int(len(choices) * chance.random() ** 2.5)]


def _box(chance):
    x, y = _skewed(chance, PLACES)
    x, y = x + chance.gauss(0, 5), y + chance.gauss(0, 3)
    half = 0 if chance.random() < 0.1 else min(chance.lognormvariate(-1, 1.5), 40)
    west, east = (round(min(max(x + sign * half, -180), 180), 4) for sign in (-1, 1))
    south, north = (round(min(max(y + sign * half * 0.7, -90), 90), 4) for sign in (-1, 1))
    return west, south, east, north


def _several(chance):
    return range(chance.randint(2, 4) if chance.random() < 0.1 else 1)


def _boxes(chance):
    return [(-180, -90, 180, 90)] if chance.random() < 0.02 else [_box(chance) for _ in _several(chance)]


def _tag(path, inner):
    for name in reversed(path.split("/")):
        inner = f"<gmd:{name}>\n{inner}</gmd:{name}>\n"
    return inner


def _text(name, value, kind="CharacterString"):
    return _tag(name, f"<gco:{kind}>{escape(str(value))}</gco:{kind}>\n")


def _code(name, code_list, value):
    return _tag(
        name, f'<gmd:{code_list} codeList="{_CODES}{code_list}" codeListValue="{value}">{value}</gmd:{code_list}>\n'
    )


def _online(url, protocol):
    return _tag("CI_OnlineResource", _tag("linkage", f"<gmd:URL>{url}</gmd:URL>") + _text("protocol", protocol))


def _party(name, chance, role):
    number = _skewed(chance, range(500))
    address = _text("city", f"Town {number}") + _text("electronicMailAddress", f"data@institute{number}.example")
    inner = _text("organisationName", f"Institute {number}") + _text("positionName", "Data manager")
    inner += _tag("contactInfo/CI_Contact/address/CI_Address", address) + _code("role", "CI_RoleCode", role)
    return _tag(f"{name}/CI_ResponsibleParty", inner)


def _extent(boxes, periods):
    inner = ""
    for west, south, east, north in boxes:
        sides = (_text(side, value, "Decimal") for side, value in zip(_SIDES, (west, east, south, north), strict=True))
        inner += _tag("geographicElement/EX_GeographicBoundingBox", "".join(sides))
    for number, (first, last) in enumerate(periods):
        ends = f"<gml:beginPosition>{first}-01-01</gml:beginPosition><gml:endPosition>{last}-12-31</gml:endPosition>"
        inner += _tag(
            "temporalElement/EX_TemporalExtent/extent", f'<gml:TimePeriod gml:id="t{number}">{ends}</gml:TimePeriod>'
        )
    return _tag("extent/EX_Extent", inner)


def sample(number):
    """Of about 8 kB. One in 50 is global, one in 10 has several boxes, and one in 10 several periods."""
    chance, identifier = random.Random(number), f"record-{number * 7919 % 10_000_019:08}"

    def words(least, most):
        return " ".join(chance.choices(WORDS, cum_weights=_WEIGHTS, k=chance.randint(least, most)))

    boxes = _boxes(chance)
    starts = sorted({2024 - int(120 * chance.random() ** 2) for _ in _several(chance)})
    periods = [(start, start + int(chance.expovariate(0.4))) for start in starts]
    date = _text("date", f"{starts[-1]}-06-15", "Date") + _code("dateType", "CI_DateTypeCode", "publication")
    citation = (
        _text("title", words(4, 12))
        + _tag("date/CI_Date", date)
        + _party("citedResponsibleParty", chance, "originator")
    )
    keywords = [_skewed(chance, TOPICS) for _ in range(2)] + [_skewed(chance, WORDS[:5000]) for _ in range(5)]
    about = _tag("citation/CI_Citation", citation) + _text("abstract", words(40, 200))
    about += _party("pointOfContact", chance, "pointOfContact")
    about += _tag("descriptiveKeywords/MD_Keywords", "".join(_text("keyword", word) for word in keywords))
    about += _text("language", "eng") + _extent(boxes, periods)
    links = "".join(_tag("onLine", _online(f"https://example.org/{identifier}/{n}", "WWW:LINK")) for n in range(2))
    quality = _code("scope/DQ_Scope/level", "MD_ScopeCode", "dataset")
    quality += _tag("lineage/LI_Lineage", _text("statement", words(10, 60)))
    body = _text("fileIdentifier", identifier) + _code("hierarchyLevel", "MD_ScopeCode", "dataset")
    body += _party("contact", chance, "pointOfContact") + _text("dateStamp", "2024-03-01", "Date")
    body += _tag("identificationInfo/MD_DataIdentification", about)
    body += _tag("distributionInfo/MD_Distribution/transferOptions/MD_DigitalTransferOptions", links)
    body += _tag("dataQualityInfo/DQ_DataQuality", quality)
    spaces = 'xmlns:gmd="http://www.isotc211.org/2005/gmd" xmlns:gco="http://www.isotc211.org/2005/gco"'
    xml = f'<gmd:MD_Metadata {spaces} xmlns:gml="http://www.opengis.net/gml">\n{body}</gmd:MD_Metadata>\n'
    return Sample(identifier, boxes, periods, xml.encode())


def boxes_of(number):
    return _boxes(random.Random(number))
