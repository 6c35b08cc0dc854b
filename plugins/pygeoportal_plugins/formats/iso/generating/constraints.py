"""The licence, and the other conditions of access and use."""

from pygeoportal.plugin.xml import Element
from pygeoportal_plugins.formats.iso.codes import INSPIRE_ACCESS, INSPIRE_USE
from pygeoportal_plugins.formats.iso.generating.builder import Builder

LEGAL_CONSTRAINTS = "mri:resourceConstraints/mco:MD_LegalConstraints"


def add_conditions(out: Builder, info: Element) -> None:
    record = out.record
    for text in record.rights:
        url = record.anchors.get(text, "")
        if INSPIRE_ACCESS in url or INSPIRE_USE in url:
            legal = out.add(info, LEGAL_CONSTRAINTS)
            name = "accessConstraints" if INSPIRE_ACCESS in url else "useConstraints"
            out.code(legal, f"mco:{name}/MD_RestrictionCode", "otherRestrictions")
            out.text(legal, "mco:otherConstraints", text, url)
        else:
            out.text(info, "mri:resourceConstraints/mco:MD_Constraints/useLimitation", text, url)
    for level in record.extras.get("classification", ()):
        out.code(info, "mri:resourceConstraints/mco:MD_SecurityConstraints/classification/MD_ClassificationCode", level)
