"""The reference systems and resolutions of an FGDC document."""

import math
import re

from pygeoportal.plugin import Draft, Identifier, Resolution, xml
from pygeoportal.plugin.text import distinct, quoted
from pygeoportal.plugin.xml import Branch, Parent, find, find_all, first_text
from pygeoportal_plugins.formats.fgdc.citations import stated

# Each with its spellings, in lower case and without spaces.
_DATUMS = {
    "NAD83": r"d?(?:northamerican(?:datum)?(?:of)?|nad)(?:19)?83(?:nad83)?",
    "NAD27": r"d?(?:northamerican(?:datum)?(?:of)?|nad)(?:19)?27(?:nad27)?",
    "WGS 84": r"d?(?:worldgeodeticsystem(?:of)?|wgs)(?:19)?84(?:wgs84)?",
}
_UNITS = {"m": r"met(?:er|re)s?|m", "ft": r"(?:international )?f(?:ee|oo)?t", "deg": r"(?:decimal )?degrees?"}
_SCALE = re.compile(r"(?:ca\. )?(?:1 ?: ?)?(\d{1,3}(?:[, ]\d{3}){1,3}|\d{1,12})(?:\.0+)?")
# In degrees, about a decimetre. Tools write this much or less for the precision of their numbers.
_FINEST_CELL = 1e-6


def read_reference_systems(root: Branch, draft: Draft) -> None:
    codes = []
    for code in find_all(root, "refSysInfo/RefSystem/refSysID"):
        value = xml.attribute(find(code, "identCode"), "code") or first_text(code, "identCode")
        space = first_text(code, "idCodeSpace")
        # Esri's code for a system of the user's own is 0.
        if value.strip("0"):
            codes.append(f"{space}:{value}" if space and value.isdigit() else value.replace("_", " "))
    names = [_horizontal(system) for system in find_all(root, "spref/horizsys")]
    if not any(names):
        names = [_esri_name(find(root, "Esri/DataProperties/coordRef"), projected=False)]
    names += stated(root, "spref/vertdef/*/altdatum|depthdn")
    draft.record.reference_systems += map(Identifier, distinct(codes + names))


def _horizontal(system: xml.Element) -> str:
    """Such as `NAD83 / UTM zone 19N`."""
    projection = _projection(find(system, "planar"))
    if name := _esri_name(find(system, "cordsysn"), projected=bool(projection)):
        return name
    datum = _name(system, "geodetic/horizdn")
    letters = re.sub(r"\W", "", datum.lower())
    datum = next(
        (name for name, pattern in _DATUMS.items() if re.fullmatch(pattern, letters)), datum.removeprefix("D ")
    )
    return " / ".join(distinct([datum, projection or _name(system, "local/localdes")]))


def _projection(planar: xml.Element | None) -> str:
    if zone := _name(planar, "gridsys/utm/utmzone"):
        # The standard numbers the southern zones from -1 to -60, but tools give a false northing instead.
        south = zone.startswith("-") or _number(first_text(planar, "gridsys/utm/transmer/fnorth")) == 10_000_000
        return (
            f"UTM zone {zone.lstrip('-')}{'S' if south else 'N'}" if zone.lstrip("-").isdigit() else f"UTM zone {zone}"
        )
    grid, zone = _name(planar, "gridsys/gridsysn"), _name(planar, "gridsys/*/spcszone|upszone|arczone")
    return f"{grid} zone {zone}".strip() if zone else grid or _name(planar, "mapproj/mapprojn")


def _esri_name(names: xml.Element | None, projected: bool) -> str:
    """The name of the geographic system does not stand for a projection that is based on it."""
    name = _name(names, "projcsn") or ("" if projected else _name(names, "geogcsn"))
    return "" if name.lower() == "custom" else name


def _name(parent: Parent, path: str) -> str:
    return next(iter(stated(parent, path)), "").replace("_", " ")


def read_resolutions(root: Branch, draft: Draft) -> None:
    resolutions = draft.record.resolutions
    # For vector data the same elements give the precision to which coordinates are stored.
    is_raster = first_text(root, "spdoinfo/direct").lower() == "raster"
    cells = [("spdoinfo/rastinfo", "rastxsz", "rastxu")]
    if is_raster or first_text(root, "spref/horizsys/planar/planci/plance").lower() == "row and column":
        cells += [
            ("spref/horizsys/planar/planci", "coordrep/absres", "plandu"),
            ("spref/horizsys/geograph", "longres", "geogunit"),
        ]
    for path, size, unit in cells:
        holder = find(root, path)
        distance, written = _number(first_text(holder, size)), _name(holder, unit)
        if distance > _FINEST_CELL and written:
            symbol = next((name for name, words in _UNITS.items() if re.fullmatch(words, written, re.I)), written)
            resolutions.append(Resolution(distance=distance, unit=symbol))
            break
    scales = ";".join(stated(root, "dataqual/lineage/srcinfo/srcscale"))
    # One element may hold several, each with a remark in brackets.
    for text in distinct(part.strip() for part in re.sub(r"\([^()]*\)", "", scales).split(";")):
        if not (scale := _SCALE.fullmatch(text)):
            draft.warn(f"the source scale {quoted(text)} is no readable scale")
        elif (denominator := int(re.sub("[, ]", "", scale[1]))) > 1:
            resolutions.append(Resolution(denominator))


def _number(text: str) -> float:
    """Zero if there is none."""
    try:
        return number if math.isfinite(number := float(text)) else 0
    except ValueError:
        return 0
