"""Giving each element the children that its type allows, in their order."""

from lxml import etree

from pygeoportal.plugin.text import clean, distinct, quoted
from pygeoportal.plugin.xml import Element, find, local_name, prose_of, qualified, text_of
from pygeoportal_plugins.formats.iso.compatible.changes import Changes
from pygeoportal_plugins.formats.iso.compatible.content_model import Slot, content_model, resolved

XSI_TYPE = qualified("xsi:type")
_FREE_TEXT = qualified("gmd:PT_FreeText_PropertyType")
_TEXT = qualified("gco:CharacterString")
# Where there is room for one of these, a second can be made part of the first without saying anything new.
_PROSE = ("abstract", "purpose", "description", "statement", "supplementalInformation")
_LISTS = ("distributionInfo",)


def mend_structure(element: Element, kind: str, changes: Changes) -> None:
    model = content_model()
    kind = _stated_type(element, kind)
    if not model.has_children(kind):
        if len(element) and _holds_a_value(str(element.tag)) and local_name(element) != "Record":
            element.text, element[:] = prose_of(element), []
            changes.mended(element, "is without the markup in its text")
        return
    slots = model.slots(kind)
    _wrap_bare_content(element, slots, changes)
    filled: list[list[Element]] = [[] for _ in slots]
    for child in list(element):
        if (number := _slot_number(child, slots, changes)) is None:
            changes.remove(child, "the schemas of 2006 have no place for it there")
        else:
            filled[number] += _one_object_each(child, slots[number])
    for slot, children in zip(slots, filled, strict=True):
        taken = model.is_choice(kind) and children is not next(filter(None, filled), None)
        for extra in children[0 if taken else len(children) if slot.repeatable else 1 :]:
            children.remove(extra)
            _merge_or_remove(extra, children[0] if children else None, changes)
        if slot.required and not children:
            children.append(_missing(element, slot, changes))
        for child in children:
            mend_structure(child, slot.type or model.types.get(str(child.tag), ""), changes)
    if (ordered := [child for children in filled for child in children]) != element[:]:
        if [child for child in ordered if not _is_missing(child)] != [c for c in element if not _is_missing(c)]:
            changes.mended(element, "has its parts put in the schema's order")
        element[:] = ordered


def _stated_type(element: Element, kind: str) -> str:
    """Translations need an xsi:type, which editors forget."""
    if kind == qualified("gco:CharacterString_PropertyType") and find(element, "PT_FreeText") is not None:
        element.set(XSI_TYPE, "gmd:PT_FreeText_PropertyType")
        return _FREE_TEXT
    stated = resolved(element, XSI_TYPE)
    return stated if content_model().has_children(stated) else kind


def _wrap_bare_content(element: Element, slots: list[Slot], changes: Changes) -> None:
    """A property holds one object, which holds the value. Some documents leave that object out."""
    model, text = content_model(), " ".join(filter(None, (clean(element.text), *(clean(c.tail) for c in element))))
    wanted = slots[0].tag if slots and not slots[0].type else ""
    inner = {slot.tag for slot in model.slots(model.types.get(wanted, ""))}
    if len(element) and all(child.tag in inner for child in element):
        children = element[:]
        etree.SubElement(element, wanted).extend(children)
        changes.mended(element, f"gets the {local_name(element[0])} that it lacks")
    if not text:
        return
    element.text = None
    for child in element:
        child.tail = None
    if _holds_a_value(wanted) and not len(element):
        etree.SubElement(element, _concrete(wanted)).text = text
        changes.mended(element, f"has its text put in a {local_name(element[0])}")
    elif any(map(str.isalnum, text)) and text != text_of(element):
        changes.lost(element, quoted(text, 60), "there is no place for text there")


def _slot_number(child: Element, slots: list[Slot], changes: Changes) -> int | None:
    """A child in the wrong namespace, or a value in the wrong kind of element, gets the right tag."""
    model = content_model()
    for number, slot in enumerate(slots):
        if model.fits(str(child.tag), slot):
            return number
    name = local_name(child).lower()
    for number, slot in enumerate(slots):
        if slot.tag.rpartition("}")[2].lower() == name:
            return _retagged(child, slot.tag, number, changes)
    for tag in (qualified(f"{prefix}:{local_name(child)}") for prefix in ("gmd", "srv", "gco", "gmx", "gml")):
        for number, slot in enumerate(slots):
            if model.fits(tag, slot):
                return _retagged(child, tag, number, changes)
    parent, value = (
        child.getparent(),
        child.get("codeListValue") or next(filter(None, map(clean, child.itertext())), ""),
    )
    is_alone = parent is not None and not any(model.fits(str(other.tag), slots[0]) for other in parent if slots)
    if slots and not slots[0].type and _holds_a_value(slots[0].tag) and is_alone and value:
        if len(texts := distinct(map(clean, child.itertext()))) > 1:
            changes.lost(child, quoted(" ".join(texts[1:]), 60), "there is room for one value")
        attributes = {key: text for key, text in child.items() if key == "uom"}
        child.clear()
        child.text = value
        child.attrib.update(attributes)
        return _retagged(child, _concrete(slots[0].tag), 0, changes)
    return None


def _retagged(child: Element, tag: str, number: int, changes: Changes) -> int:
    changes.mended(child, f"becomes the schema's {tag.rpartition('}')[2]}")
    child.tag = tag
    return number


def _holds_a_value(tag: str) -> bool:
    model = content_model()
    return tag in model.types and not model.has_children(model.types[tag]) and not tag.startswith(qualified("gml:"))


def _concrete(tag: str) -> str:
    return qualified("gco:LocalName") if tag == qualified("gco:AbstractGenericName") else tag


def _one_object_each(holder: Element, slot: Slot) -> list[Element]:
    """A property that holds several objects is repeated, once for each."""
    objects = [child for child in holder if local_name(child) != "PT_FreeText"]
    if not (
        slot.type and slot.repeatable and len(objects) > 1 and all(local_name(one)[0].isupper() for one in objects)
    ):
        return [holder]
    holders = [holder]
    for one in objects[1:]:
        holders[-1].addnext(further := holder.makeelement(holder.tag))
        further.append(one)
        holders.append(further)
    return holders


def _merge_or_remove(extra: Element, first: Element | None, changes: Changes) -> None:
    name, parent = local_name(extra), extra.getparent()
    if first is None or parent is None or not (len(first) and len(extra)):
        changes.remove(extra, "there is room for just one")
        return
    if name in _LISTS:
        first[0].extend(extra[0][:])
    elif name in _PROSE and first[0].tag == extra[0].tag == _TEXT and len(extra) == 1:
        first[0].text = "\n\n".join(distinct([first[0].text or "", extra[0].text or ""]))
    elif not text_of(extra) or text_of(extra) != text_of(first):
        changes.remove(extra, "there is room for just one")
        return
    changes.mended(extra, "is given twice, and is made one")
    parent.remove(extra)


def _missing(parent: Element, slot: Slot, changes: Changes) -> Element:
    child = etree.SubElement(parent, slot.tag)
    if slot.type.endswith("PropertyType"):
        child.set(qualified("gco:nilReason"), "missing")
    changes.mended(child, "is required, and is marked as missing")
    return child


def _is_missing(element: Element) -> bool:
    return not len(element) and element.get(qualified("gco:nilReason")) == "missing"
