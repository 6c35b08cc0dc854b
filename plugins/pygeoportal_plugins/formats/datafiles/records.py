"""One record from a data file's survey and its sidecars: a sidecar wins, and the data give what it lacks."""

from collections.abc import Mapping

from msgspec import structs

from pygeoportal.plugin import Attribute, Document, DocumentError, Draft, Identifier, Record
from pygeoportal.plugin.text import quoted, xml_safe
from pygeoportal.plugin.time import add_interval
from pygeoportal_plugins.formats.datafiles import acdd
from pygeoportal_plugins.formats.datafiles.survey import Survey

# These tell of the stored document, which is not the sidecar.
_OF_THE_DOCUMENT = ("format", "namespace", "is_item")
_TELLING = ("title", "abstract", "purpose", "keywords", "parties", "attributes", "licence", "footprint", "rules")
# A field that is taken from the data only along with another.
_GOES_WITH = {"keyword_details": "keywords", "translations": "title", "language": "title"}
_FINISHED_LAST = ("footprint", "period", "warnings", "text")
# In milliseconds. A mean over a year may be stamped at its end.
_NEAR_ENOUGH = 366 * 86_400_000


def fill(draft: Draft, survey: Survey, document: Document, sidecars: Mapping[str, bytes]) -> None:
    said = _read_sidecar(draft, document, sidecars)
    own = Draft(draft.settings) if said else draft
    _describe(own, survey)
    if said:
        _complete(draft, said, own)
    if not (said and said.footprint):
        for box in survey.boxes:
            draft.add_box(*box)
        if not survey.boxes:
            acdd.read_place(survey.tags, draft)
    if not (said and said.period.intervals):
        _add_period(draft, survey)
    draft.record.layer_kind = survey.layer_kind


def _describe(draft: Draft, survey: Survey) -> None:
    record = draft.record
    if survey.tags:
        acdd.read_description({name: xml_safe(text) for name, text in survey.tags.items()}, draft)
    name = survey.name or xml_safe(survey.file_name.rpartition(".")[0]) or f"{survey.format} data"
    record.title = draft.stated(record.title) or name.replace("_", " ")
    record.abstract = draft.stated(record.abstract) or xml_safe(survey.contents)
    record.type, record.data_formats = "dataset", [survey.format]
    record.attributes = [Attribute(*map(xml_safe, structs.astuple(one))) for one in survey.attributes]
    record.keywords += map(xml_safe, survey.keywords)
    record.reference_systems = [Identifier(xml_safe(name)) for name in survey.reference_systems]
    record.resolutions = [survey.resolution] if survey.resolution else []
    for warning in survey.warnings:
        draft.warn(warning)


def _add_period(draft: Draft, survey: Survey) -> None:
    """The data's own times win, since a subset keeps the attributes of its archive."""
    start, end = (survey.tags.get(f"time_coverage_{side}", "") for side in ("start", "end"))
    is_ongoing = draft.record.status == "onGoing" and not end
    if not survey.period:
        add_interval(draft, start, end, open_is_now=is_ongoing)
        return
    add_interval(draft, survey.period[0], "" if is_ongoing else survey.period[1])
    stated, first = (Draft(draft.settings).instant(text) for text in (start, survey.period[0]))
    if stated is not None and first is not None and abs(first - stated) > _NEAR_ENOUGH:
        draft.warn(f"time_coverage_start is {quoted(start)}, but the data begin at {survey.period[0]}, which was used")


def _read_sidecar(draft: Draft, document: Document, sidecars: Mapping[str, bytes]) -> Record | None:
    """Reads the most telling of them into the draft, and gives what that says. Each is tried apart first."""
    tried = {name: said for name, content in sidecars.items() if (said := _tried(name, content, document, draft))}
    if not tried or not document.read_other:
        return None
    best = max(tried, key=lambda name: (bool(tried[name].abstract), bool(tried[name].title), bool(tried[name].id)))
    for name in sorted(tried.keys() - {best}):
        draft.warn(f"the sidecar {quoted(name)} was not used, as {quoted(best)} describes the same data")
    kept = {name: getattr(draft.record, name) for name in _OF_THE_DOCUMENT}
    document.read_other(sidecars[best], draft)
    for name, value in kept.items():
        setattr(draft.record, name, value)
    return tried[best]


def _tried(name: str, content: bytes, document: Document, draft: Draft) -> Record | None:
    trial = Draft(draft.settings)
    try:
        # An archive could hold itself again.
        if content.startswith(b"PK\x03\x04") or not document.read_other:
            raise DocumentError("it is no metadata")
        document.read_other(content, trial)
    except DocumentError as error:
        draft.warn(f"the sidecar {quoted(name)} was not used: {error}")
        return None
    said = trial.finish()
    if said.system or said.package or not (said.period.intervals or any(getattr(said, field) for field in _TELLING)):
        draft.warn(f"the sidecar {quoted(name)} was not used: it describes nothing")
        return None
    return said


def _complete(draft: Draft, said: Record, own: Draft) -> None:
    """Gives the draft each field that the sidecar left empty."""
    for name in said.__struct_fields__:
        is_said = getattr(said, name) or getattr(said, _GOES_WITH.get(name, name))
        if name not in _FINISHED_LAST and not is_said and (value := getattr(own.record, name)):
            setattr(draft.record, name, value)
    described = {attribute.name.lower() for attribute in draft.record.attributes}
    draft.record.attributes += [one for one in own.record.attributes if one.name.lower() not in described]
    draft.record.text += f" {own.record.text}"
    for notice in own.notices:
        draft.note(notice.kind, notice.message)
