"""Lineage, conformance, reference systems and resolution in the ArcGIS section."""

from pygeoportal.plugin import Conformance, Draft, Identifier, Resolution, xml
from pygeoportal.plugin.place import read_numbers
from pygeoportal.plugin.text import distinct, quoted
from pygeoportal.plugin.xml import attribute, find_all, first_text, prose_of, texts
from pygeoportal_plugins.formats.arcgis.extents import date_of

_PASSED = {"true": True, "1": True, "false": False, "0": False}


def read_quality(root: xml.Element, draft: Draft) -> None:
    record = draft.record
    steps = find_all(root, "dqInfo/dataLineage/statement") + find_all(root, "dqInfo/dataLineage/prcStep/stepDesc")
    record.lineage = "\n\n".join(distinct(draft.stated(prose_of(step)) for step in steps)) or record.lineage
    sources = find_all(root, "dqInfo/dataLineage/dataSource")
    named = distinct(first_text(one, "srcCitatn/resTitle") or first_text(one, "srcDesc") for one in sources)
    record.sources = named or record.sources
    for result in find_all(root, "dqInfo/report/measResult/ConResult"):
        if title := first_text(result, "conSpec/resTitle"):
            date = date_of(xml.find(result, "conSpec/date/pubDate"), draft)
            issued, passed = draft.date("issued", date) if date else None, first_text(result, "conPass").lower()
            url = first_text(result, "conSpec/citOnlineRes/linkage")
            record.conformance.append(
                Conformance(title, url, issued, _PASSED.get(passed), first_text(result, "conExpl"))
            )
    record.reference_systems = _reference_systems(root) or record.reference_systems
    record.resolutions = _resolutions(root, draft) or record.resolutions


def _reference_systems(root: xml.Element) -> list[Identifier]:
    found = []
    for system in find_all(root, "refSysInfo/RefSystem/refSysID"):
        number, space = attribute(xml.find(system, "identCode"), "code"), first_text(system, "idCodeSpace")
        if number.isdigit() and number != "0" and space.upper() in ("EPSG", "ESRI"):
            found.append(Identifier(f"{space.upper()}:{number}"))
        elif name := first_text(system, "identCode") or ("" if number == "0" else number):
            found.append(Identifier(name, space))
    names = texts(root, "Esri/DataProperties/coordRef/projcsn") + texts(root, "Esri/DataProperties/coordRef/geogcsn")
    return found or [Identifier(name) for name in names[:1]]


def _resolutions(root: xml.Element, draft: Draft) -> list[Resolution]:
    found = []
    for value in find_all(root, "dataIdInfo/dataScale/equScale|scaleDist/rfDenom|value"):
        text = xml.text_of(value)
        numbers = read_numbers(text.replace(",", "") if xml.local_name(value) == "rfDenom" else text) or []
        if len(numbers) != 1 or not 0 < numbers[0] < 1e12:
            if text:
                draft.warn(f"the resolution {quoted(text)} is no positive number")
        elif xml.local_name(value) == "rfDenom":
            found.append(Resolution(denominator=round(numbers[0])))
        else:
            found.append(Resolution(distance=numbers[0], unit=attribute(value, "uom")))
    return found
