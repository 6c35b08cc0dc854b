"""Where and when, in the ArcGIS section."""

import re

from pygeoportal.plugin import Concern, Draft, xml
from pygeoportal.plugin.place import add_projected_box, read_numbers
from pygeoportal.plugin.text import quoted
from pygeoportal.plugin.xml import attribute, find_all, first_text

_BOUNDS = ("westBL", "southBL", "eastBL", "northBL")
PERIODS = "dataIdInfo/dataExt/tempEle/TempExtent/exTemp"


def boxes(root: xml.Element) -> list[xml.Element]:
    """ArcCatalog 9 gives the extent in the data's own units as `native`, and in degrees as a `geoBox`."""
    found = [box for box in find_all(root, "dataIdInfo/dataExt/geoEle/GeoBndBox") if _is_filled(box)]
    declared = [box for box in found if attribute(box, "esriExtentType") != "native"]
    return declared or list(filter(_is_filled, find_all(root, "dataIdInfo/geoBox"))) or found


def _is_filled(box: xml.Element) -> bool:
    return any(first_text(box, side) for side in _BOUNDS)


def read_places(root: xml.Element, draft: Draft) -> None:
    found = boxes(root)
    # An excluded area is no footprint. But the editor's tick for "contains the resource" is often just left unset.
    included = [box for box in found if first_text(box, "exTypeCode").lower() not in ("0", "false")]
    for bounds in dict.fromkeys(tuple(first_text(box, side) for side in _BOUNDS) for box in included or found):
        draft.add_box(*bounds)
    if not found and not xml.texts(root, "idinfo/spdom/bounding"):
        _read_native_box(root, draft)
    for polygon in xml.texts(root, "dataIdInfo/dataExt/geoEle/BoundPoly/polygon"):
        draft.note(Concern.UNUSABLE_FOOTPRINT, f"the polygon {quoted(polygon, 60)} was left out: only boxes are read")
    draft.record.places += xml.texts(root, "dataIdInfo/dataExt/geoEle/GeoDesc/geoId/identCode")


def _read_native_box(root: xml.Element, draft: Draft) -> None:
    for box in filter(_is_filled, find_all(root, "Esri/DataProperties/itemProps/nativeExtBox")):
        bounds = [number for side in _BOUNDS for number in read_numbers(first_text(box, side)) or []]
        system = attribute(xml.find(root, "refSysInfo/RefSystem/refSysID/identCode"), "code")
        if len(bounds) == 4 and system not in ("", "0"):
            add_projected_box(draft, (bounds[0], bounds[1], bounds[2], bounds[3]), f"EPSG:{system}")
        else:
            draft.add_box(*(first_text(box, side) for side in _BOUNDS))


def read_periods(root: xml.Element, draft: Draft) -> None:
    for instant in find_all(root, f"{PERIODS}/TM_Instant/tmPosition") + find_all(
        root, f"{PERIODS}/TM_GeometricPrimitive/TM_Instant/tmPosition"
    ):
        if text := date_of(instant, draft):
            draft.add_period(text, once=True)
    for holder in find_all(root, PERIODS):
        for period in xml.descendants(holder, "TM_Period"):
            begin, end = (date_of(xml.find(period, name), draft) for name in ("tmBegin|begin", "tmEnd|end"))
            if begin or end:
                draft.add_period(begin, end, once=True)


def date_of(element: xml.Element | None, draft: Draft) -> str:
    """ArcGIS writes a day as its midnight, and a word such as `now` or `unknown` as an attribute."""
    written = xml.text_of(element) or attribute(element, "date")
    text = re.sub(r"^(\d{4})(\d\d-\d\d)(?!\d)", r"\1-\2", written)
    if text != written:
        draft.note(Concern.DOUBTFUL_DATE, f"the date {quoted(written)} lacks a hyphen after its year")
    return text.removesuffix("T00:00:00")
