"""How the data were made, and what they conform to."""

from pygeoportal.plugin import Record
from pygeoportal.plugin.xml import Element
from pygeoportal_plugins.formats.iso.generating.builder import Builder


def has_lineage(record: Record) -> bool:
    return bool(record.lineage or record.sources)


def add_lineage(out: Builder, parent: Element, name: str) -> None:
    if has_lineage(out.record):
        lineage = out.add(parent, f"{name}/mrl:LI_Lineage")
        out.translated(lineage, "mrl:statement", "lineage")
        for source in out.record.sources:
            out.anchored(lineage, "mrl:source/LI_Source/description", source)


def add_conformance(out: Builder, quality: Element) -> None:
    for statement in out.record.conformance:
        result = out.add(quality, "mdq:report/DQ_DomainConsistency/result/DQ_ConformanceResult")
        out.citation(result, "mdq:specification", statement.specification, statement.url, statement.date)
        out.text(result, "mdq:explanation", statement.explanation, required=True)
        if statement.passed is None:
            # INSPIRE's way of saying "not evaluated".
            out.add(result, "mdq:pass", gco__nilReason="unknown")
        else:
            out.add(result, "mdq:pass/gco:Boolean", str(statement.passed).lower())
