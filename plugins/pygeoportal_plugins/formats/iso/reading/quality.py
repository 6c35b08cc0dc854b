"""How the data were made, and what they conform to."""

from pygeoportal.plugin import Conformance, Draft, xml
from pygeoportal.plugin.text import clean, distinct, is_placeholder, quoted
from pygeoportal_plugins.formats.iso.reading.citations import cited_date
from pygeoportal_plugins.formats.iso.reading.locales import Locales
from pygeoportal_plugins.formats.iso.reading.properties import address, value

_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}


def read_lineage(root: xml.Branch, locales: Locales, draft: Draft) -> None:
    """The statements, then a paragraph for each process step and each source."""
    statements: list[str] = []
    steps: list[str] = []
    sources: list[str] = []
    translated: dict[str, list[str]] = {}
    for lineage in xml.find_all(root, "dataQualityInfo/*/lineage/*") + xml.find_all(root, "resourceLineage/*"):
        for element in xml.descendants(lineage, "statement", "processStep", "sourceStep", "source"):
            if xml.local_name(element) == "source":
                sources.append(_source(element, locales))
                continue
            is_statement = xml.local_name(element) == "statement"
            text, others = locales.texts(element if is_statement else xml.find(element, "*/description"))
            (statements if is_statement else steps).append(text)
            for language, other in others.items():
                translated.setdefault(language, []).append(other)
    draft.record.lineage = "\n\n".join(distinct(text for text in statements + steps + sources if _says_something(text)))
    for language, texts in translated.items():
        draft.add_translation(language, lineage="\n\n".join(distinct(texts)))


def _source(holder: xml.Element, locales: Locales) -> str:
    title = value(holder, "*/sourceCitation/*/title") or xml.attribute(holder, "title")
    parts = distinct(filter(_says_something, (title, locales.text(xml.find(holder, "*/description")))))
    return f"Source: {' – '.join(parts)}" if parts else ""


def _says_something(text: str) -> bool:
    return bool(text) and not is_placeholder(clean(text))


def read_conformance(root: xml.Branch, draft: Draft) -> None:
    for result in xml.find_all(root, "dataQualityInfo/*/report/*/result/DQ_ConformanceResult"):
        holder = xml.find(result, "specification")
        citation = xml.Branch(xml.find(holder, "*"))
        url = (
            address(citation, "title")
            or address(result, "specification")
            or value(citation, "onlineResource/*/linkage")
        )
        title, passed = value(citation, "title") or xml.attribute(holder, "title") or url, value(result, "pass")
        if _says_something(passed) and passed.lower() not in _BOOLEANS:
            draft.warn(f"the result of conformance {quoted(passed)} is neither true nor false")
        statement = Conformance(
            title, url, cited_date(citation, draft), _BOOLEANS.get(passed.lower()), value(result, "explanation")
        )
        if title or statement.passed is not None:
            draft.record.conformance.append(statement)
