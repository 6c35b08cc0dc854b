"""An EML resource's methods, sampling and quality control, as its lineage."""

from collections.abc import Iterator

from pygeoportal.plugin import xml
from pygeoportal.plugin.text import distinct, is_placeholder
from pygeoportal.plugin.xml import find_all
from pygeoportal_plugins.formats.eml.package import DataPackage
from pygeoportal_plugins.formats.eml.texts import languages_in, prose

# Where each kind of text is in a step or in the sampling, and the words that introduce it.
_TEXTS = (
    ("description", ""),
    ("studyExtent/description", "Study extent: "),
    ("samplingDescription", "Sampling: "),
    ("protocol/title", "Protocol: "),
    ("protocol/proceduralStep/description", ""),
    ("instrumentation", "Instruments: "),
    ("software/title", "Software: "),
)


def find_steps(package: DataPackage) -> list[xml.Element]:
    """Those of the resource and then of its entities, each followed by its sub-steps."""
    steps = find_all(package.resource, "proceduralStep")
    for holder in (package.resource, *package.entities):
        # Before 2.1, an entity's element was `method`.
        steps += find_all(holder, "methods/*") + find_all(holder, "method/*")
    return [one for step in steps for one in _with_substeps(step)]


def _with_substeps(step: xml.Element) -> Iterator[xml.Element]:
    yield step
    for substep in find_all(step, "subStep"):
        yield from _with_substeps(substep)


def read_lineage(package: DataPackage, steps: list[xml.Element]) -> None:
    texts = []
    for step in steps:
        opening = "Quality control: " if xml.local_name(step) == "qualityControl" else ""
        parts = xml.Branch(step)
        texts += [(label or opening, text) for path, label in _TEXTS for text in package.find_all(parts, path)]
    package.draft.record.lineage = _lineage(texts, package.language)
    for language in languages_in(text for _, text in texts):
        package.draft.add_translation(language, lineage=_lineage(texts, language))


def _lineage(texts: list[tuple[str, xml.Element]], language: str) -> str:
    written = ((label, prose([element], language)) for label, element in texts)
    return "\n\n".join(distinct(label + text for label, text in written if text and not is_placeholder(text)))
