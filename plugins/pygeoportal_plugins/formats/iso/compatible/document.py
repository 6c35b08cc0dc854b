"""From a stored document to its compatible form."""

import re
from itertools import count

from lxml import etree

from pygeoportal.plugin import Publication
from pygeoportal.plugin.xml import (
    NAMESPACES,
    Element,
    add,
    find,
    find_all,
    local_name,
    namespace,
    parse,
    qualified,
    serialised,
    text_of,
)
from pygeoportal_plugins.formats.iso.compatible.changes import Changes
from pygeoportal_plugins.formats.iso.compatible.content_model import content_model, resolved
from pygeoportal_plugins.formats.iso.compatible.structure import XSI_TYPE, mend_structure
from pygeoportal_plugins.formats.iso.compatible.values import mend_fault
from pygeoportal_plugins.formats.iso.schema import faults

_GMI = "http://www.isotc211.org/2005/gmi"
_LATER_GML = re.compile(rb'(xmlns(?::[\w.-]+)?=")http://www.opengis.net/gml/3\.2(?:\.1)?/?"')
_SCHEMA_LOCATION = qualified("xsi:schemaLocation")
_APISO = f"{NAMESPACES['gmd']} http://schemas.opengis.net/csw/2.0.2/profiles/apiso/1.0.0/apiso.xsd"
_ROOT = qualified("gmd:MD_Metadata")
# The validator tells of one misplaced child of an element at a time.
_ROUNDS = 30


def compatible_form(publication: Publication, original: bytes, changes: Changes) -> Element:
    root = _in_the_namespaces_of_2006(parse(original, verbatim=True))
    _set(root, "fileIdentifier", "gco:CharacterString", publication.id)
    _set(root, "dateStamp", "gco:DateTime" if "T" in publication.date_stamp else "gco:Date", publication.date_stamp)
    if faults(root):
        _mend(root, changes)
    return root


def _in_the_namespaces_of_2006(root: Element) -> Element:
    plain, renamed = _LATER_GML.subn(rb'\1http://www.opengis.net/gml"', serialised(root))
    if renamed:
        # Ids under both versions of GML would be one attribute twice.
        root = parse(re.sub(rb'( \w+:id="[^"<>]*") \w+:id="[^"<>]*"', rb"\1", plain), verbatim=True)
    if (renamed or root.tag != _ROOT) and root.get(_SCHEMA_LOCATION):
        root.set(_SCHEMA_LOCATION, _APISO)
    if root.nsmap.get("gmd") != NAMESPACES["gmd"]:
        # Types are named with this prefix, and clients that search the text expect it.
        prefixes = {prefix: uri for prefix, uri in root.nsmap.items() if prefix and uri != NAMESPACES["gmd"]}
        old, root = root, etree.Element(root.tag, root.attrib, prefixes | {"gmd": NAMESPACES["gmd"]})
        stated = [(element, resolved(element, XSI_TYPE)) for element in old.iter() if element.get(XSI_TYPE)]
        root.extend(old[:])
        for element, kind in stated:
            if kind.startswith(qualified("gmd:")):
                element.set(XSI_TYPE, f"gmd:{kind.rpartition('}')[2]}")
    root.tag = _ROOT
    root.attrib.pop(qualified("gco:isoType"), "")
    return root


def _set(root: Element, name: str, kind: str, text: str) -> None:
    """The identifier and the date stamp are those that lists give, since harvesters compare them."""
    holder = find(root, name)
    if holder is None:
        holder = add(root, f"gmd:{name}")
        before = find_all(root, "contact") if name == "dateStamp" else []
        root.insert(root.index(before[-1]) + 1 if before else 0, holder)
    if text_of(holder) != text:
        holder.clear(keep_tail=True)
        add(holder, kind, text)


def _mend(root: Element, changes: Changes) -> None:
    _without_extensions(root)
    serials = count(1)
    for _ in range(_ROUNDS):
        mend_structure(root, content_model().types[_ROOT], changes)
        if not (found := faults(root)):
            return
        tree = root.getroottree()
        by_path = {tree.getpath(element): element for element in root.iter()}
        # One fault of an element at a time, as mending it may mend the others.
        for path, message in dict(reversed(found)).items():
            if path in by_path:
                mend_fault(by_path[path], message, next(serials), changes)
    changes.mended(root, f"is still not valid: {found[0][1]}")


def _without_extensions(root: Element) -> None:
    """What extends a type of gmd becomes that type. What it adds then has no place, and is left out later."""
    known = content_model().types
    for element in root.iterdescendants():
        name = local_name(element)
        extended = element.attrib.pop(qualified("gco:isoType"), "").rpartition(":")[2].removesuffix("_Type")
        if not extended and namespace(element) == _GMI:
            extended = {"MI_": "MD_", "LE_": "LI_"}.get(name[:3], "") + name[3:]
        for prefix in ("gmd", "srv") if extended and element.tag not in known else ():
            if (tag := qualified(f"{prefix}:{extended}")) in known:
                element.tag = tag
