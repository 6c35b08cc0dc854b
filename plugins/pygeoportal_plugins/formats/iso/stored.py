"""A stored ISO 19139 document, mended until it is valid, since it says more than a generated one can."""

import re

from lxml import etree

from pygeoportal.plugin import DocumentError, Publication, Record, xml
from pygeoportal.plugin.time import timestamp
from pygeoportal.plugin.xml import NAMESPACES, add, qualified
from pygeoportal_plugins.formats.iso.generated import generate_iso, gml_prefix, iso_root
from pygeoportal_plugins.formats.iso.schema import faults

_ISO = "http://www.isotc211.org/2005/"
_KEPT = {NAMESPACES["gml"], *(_ISO + name for name in ("gmd", "gco", "gts", "gss", "gsr"))}
_PLAIN = {f"{{{_ISO}gmx}}{name}" for name in ("Anchor", "FileName", "MimeFileType")}
_ROUNDS = 10


def full_iso(publication: Publication) -> xml.Element:
    content = publication.original if publication.record.format == "iso19139" else None
    if content is None:
        return generate_iso(publication)
    root = _in_plain_gmd(xml.parse(content), publication)
    for _ in range(_ROUNDS):
        if not (found := faults(root)):
            return root if _says_the_same(root, publication) else generate_iso(publication)
        located = [(root.getroottree().xpath(path, namespaces=_prefixes(root)), message) for path, message in found]
        for elements, message in located:
            _mend(elements[0] if elements else root, message)
    return generate_iso(publication)


def _prefixes(root: xml.Element) -> dict[str, str]:
    return {prefix: uri for element in root.iter("*") for prefix, uri in element.nsmap.items() if prefix}


def _in_plain_gmd(original: xml.Element, publication: Publication) -> xml.Element:
    """Under our identifier and date stamp, and without what extensions and national profiles add."""
    for element in list(original.iterdescendants("*")):
        _rename(element)
        if xml.namespace(element) not in _KEPT:
            _remove(element)
    root = iso_root()
    add(root, "gmd:fileIdentifier/gco:CharacterString", publication.id)
    root.extend(child for child in original if xml.local_name(child) != "fileIdentifier")
    for stamp in xml.find_all(root, "dateStamp"):
        stamp.clear()
        add(stamp, "gco:DateTime", timestamp(publication.modified))
    named = (element for element in root.iter(f"{{{NAMESPACES['gml']}}}*") if xml.local_name(element)[0].isupper())
    for number, element in enumerate(named):
        if element.get(qualified("gml:id")) is not None or xml.local_name(element).startswith("Time"):
            element.set(qualified("gml:id"), f"{gml_prefix(publication)}-{number}")
    return root


def _rename(element: xml.Element) -> None:
    space, name = xml.namespace(element), xml.local_name(element)
    if element.tag in _PLAIN:
        element.tag = qualified("gco:CharacterString")
        element.attrib.clear()
    elif space.startswith(NAMESPACES["gml"]):
        element.tag = qualified(f"gml:{name}")
    elif extended := element.attrib.pop(qualified("gco:isoType"), ""):
        element.tag = qualified(f"gmd:{extended.rpartition(':')[2]}") if extended.isascii() else element.tag
    elif space == f"{_ISO}gmi" and name[:3] in ("MI_", "LE_"):
        element.tag = qualified(f"gmd:{'MD' if name[0] == 'M' else 'LI'}{name[2:]}")
    for key, value in element.items():
        if key == qualified("xsi:type"):
            element.set(key, f"gmd:{value.rpartition(':')[2]}")
        elif key.startswith(f"{{{NAMESPACES['gml']}/"):
            element.set(qualified(f"gml:{key.rpartition('}')[2]}"), element.attrib.pop(key))


def _mend(element: xml.Element, message: str) -> None:
    attribute = re.search(r", attribute '([^']+)'", message)
    lacking = re.search(r"Missing child element.*\{" + _ISO + r"gmd\}([a-z]\w+) \)", message)
    if attribute and attribute[1] in element.attrib:
        del element.attrib[attribute[1]]
    elif lacking:
        add(element, f"gmd:{lacking[1]}", gco__nilReason="missing")
    else:
        _remove(element)


def _remove(element: xml.Element) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)


def _says_the_same(root: xml.Element, publication: Publication) -> bool:
    def substance(one: Record) -> tuple[object, ...]:
        texts = one.title, one.abstract, one.type, one.keywords, one.topics, one.lineage
        return *texts, one.footprint, one.period.intervals, one.links, one.parties

    try:
        return substance(publication.read(etree.tostring(root))) == substance(publication.record)
    except DocumentError:
        return False
