"""Reading DCAT-US 1.0 and 1.1, and ArcGIS Hub's feeds."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from pygeoportal.plugin import (
    Conformance,
    Document,
    DocumentError,
    Draft,
    Format,
    Identifier,
    Keyword,
    LinkRole,
    NoRecordError,
    Part,
    Relation,
)
from pygeoportal.plugin.codes import TOPICS, known_code, read_doi
from pygeoportal.plugin.data import objects_at, text_at, texts_at, to_json, values_at
from pygeoportal.plugin.text import is_safe, quoted
from pygeoportal_plugins.formats.access_levels import access_condition
from pygeoportal_plugins.formats.dcat_us import coverage, feeds

_LONGEST_LICENCE_NAME = 120
_MEDIA_TYPE = re.compile(r"(?:application|text|image|audio|video|model|multipart)/[\w.+-]+")


class DcatUs(Format):
    title = "DCAT-US"
    syntaxes = ("json",)
    suffixes = (".json",)
    signs = ("project-open-data", '"accessLevel"', '"bureauCode"')

    def accepts(self, document: Document) -> bool:
        return feeds.datasets_in(document.data) is not None

    def split(self, document: Document) -> Iterable[Part] | None:
        datasets = feeds.datasets_in(document.data)
        if not datasets:
            raise NoRecordError("it is a DCAT-US catalogue with no data sets")
        return None if len(datasets) == 1 else parts_of(document.data, datasets)

    def read(self, document: Document, draft: Draft) -> None:
        dataset = _checked((feeds.datasets_in(document.data) or [None])[0])
        if feeds.HUB_KEY in document.fields:
            dataset = feeds.without_prefixes(dataset)
        draft.record.format_id = feeds.schema_of(document.data)
        for step in (_read_description, _read_subjects, _read_dates, _read_parties, _read_rights, _read_links):
            step(dataset, draft)
        coverage.read_places(dataset, draft)
        coverage.read_periods(dataset, draft)


def parts_of(data: Any, datasets: list[Any]) -> Iterator[Part]:
    for number, dataset in enumerate(datasets, 1):
        label = _first(dataset, "identifier", "dct:identifier", "@id", "title", "dct:title") or str(number)
        try:
            yield Part(label, to_json(feeds.feed_of_one(data, _checked(dataset))))
        except DocumentError as error:
            yield Part(label, error)


def _checked(dataset: Any) -> dict[str, Any]:
    if not isinstance(dataset, dict) or not dataset:
        raise DocumentError(f"{quoted(dataset, 60)} is no description of a data set")
    return dataset


def _first(value: Any, *keys: str) -> str:
    return next(filter(None, (text_at(value, key) for key in keys)), "")


def _filled(draft: Draft, value: Any, *keys: str) -> str:
    """Hub leaves `{{name}}` where it has no value."""
    text = _first(value, *keys)
    if text.removeprefix("mailto:").startswith("{{") and text.endswith("}}"):
        draft.warn(f"the template {quoted(text)} was never filled, and was left out")
        return ""
    return text


def _read_description(dataset: dict[str, Any], draft: Draft) -> None:
    record = draft.record
    record.id, record.type = _filled(draft, dataset, "identifier", "@id"), "dataset"
    record.title, record.abstract = _filled(draft, dataset, "title"), _filled(draft, dataset, "description")
    record.lineage, record.edition = _filled(draft, dataset, "provenance", "lineage"), text_at(dataset, "version")
    record.parent_id = text_at(dataset, "isPartOf")
    record.data_languages = [
        code.strip().removeprefix("lang:") for text in texts_at(dataset, "language") for code in text.split(",")
    ]
    for text in (*texts_at(dataset, "identifier")[1:], *texts_at(dataset, "doi"), *texts_at(dataset, "DOI")):
        draft.add_identifier(text)
    if doi := read_doi(text_at(dataset, "landingPage")):
        draft.add_identifier(doi, "doi")
    record.reference_systems = list(map(Identifier, texts_at(dataset, "spatialReferenceSystem")))
    record.conformance = [Conformance(text, text if is_safe(text) else "") for text in texts_at(dataset, "conformsTo")]
    for text in texts_at(dataset, "references"):
        record.related += [Relation("References", one) for one in re.split(r",\s*(?=https?://)", text)]


def _read_subjects(dataset: dict[str, Any], draft: Draft) -> None:
    keywords = dataset.get("keyword")
    # Before 1.0 was final, they were one text.
    draft.record.keywords += keywords.split(",") if isinstance(keywords, str) else texts_at(keywords)
    for theme in (*texts_at(dataset, "theme"), *texts_at(dataset, "theme", "prefLabel")):
        if is_safe(theme):
            draft.record.keyword_uris.append(theme)
        elif "/" not in theme and (topic := known_code(TOPICS, theme)):
            draft.record.topics.append(topic)
        else:
            draft.add_keyword(Keyword(theme, kind="theme"))


def _read_dates(dataset: dict[str, Any], draft: Draft) -> None:
    if issued := _filled(draft, dataset, "issued"):
        draft.add_date("issued", issued)
    if created := _first(dataset, "created", "createdAt"):
        draft.add_date("created", created)
    # A duration, such as R/P1W, says how often the data change and not when.
    modified = _filled(draft, dataset, "modified")
    if modified and not re.match(r"R\d*/|P[\dT]", modified):
        draft.add_date("other", modified, "revision")
        draft.set_modified(modified)
    frequency = text_at(dataset, "accrualPeriodicity")
    draft.set_update_frequency("continual" if "R/PT1S" in (frequency, modified) else frequency)


def _read_parties(dataset: dict[str, Any], draft: Draft) -> None:
    for key, role in (("publisher", "publisher"), ("creator", "originator")):
        for party in values_at(dataset, key):
            agent = party if isinstance(party, dict) else {"name": party}
            name = _filled(draft, agent, "name", "source")
            draft.add_party(role, organisation=name, email=text_at(agent, "mbox"), identifiers=texts_at(agent, "@id"))
    for party in values_at(dataset, "contactPoint") or [""]:
        contact = party if isinstance(party, dict) else {"fn": party, "email": dataset.get("mbox")}
        email = re.sub(r"(?i)^mailto:\s*|\?.*", "", _filled(draft, contact, "hasEmail", "email"))
        draft.add_party("pointOfContact", _filled(draft, contact, "fn") or email, email=email)


def _read_rights(dataset: dict[str, Any], draft: Draft) -> None:
    rights, licence = draft.record.rights, _filled(draft, dataset, "license", "licence")
    if not is_safe(licence) and (len(licence) > _LONGEST_LICENCE_NAME or "<" in licence):
        rights.append(licence)
    elif not licence.endswith("/unknown-license"):
        draft.add_licence(draft.stated(licence))
    level = _first(dataset, "accessLevel", "accessRights")
    if level and level.lower() != "public":
        rights.append(access_condition(level))
    rights += [*texts_at(dataset, "rights"), *texts_at(dataset, "accessLevelComment")]


def _read_links(dataset: dict[str, Any], draft: Draft) -> None:
    draft.add_link(_filled(draft, dataset, "landingPage") or _hub_page(dataset), role="page")
    draft.add_link(text_at(dataset, "webService"), role="service")
    # In 1.0 a data set with one file describes it itself.
    own = {key: dataset.get(key) for key in ("accessURL", "format")}
    distributions = objects_at(dataset, "distribution")
    for distribution in distributions or [own]:
        _add_distribution(distribution, draft)
    for one in (dataset, *distributions):
        url = _first(one, "describedBy", "dataDictionary")
        draft.add_link(url, name="Data dictionary", role="documentation", media_type=text_at(one, "describedByType"))


def _hub_page(dataset: dict[str, Any]) -> str:
    return url if is_safe(url := text_at(dataset, "@id")) else ""


def _add_distribution(distribution: dict[str, Any], draft: Draft) -> None:
    form, media_type = text_at(distribution, "format").removeprefix("ftype:"), text_at(distribution, "mediaType")
    download, access = _filled(draft, distribution, "downloadURL"), _filled(draft, distribution, "accessURL")
    if _MEDIA_TYPE.fullmatch(form):
        form, media_type = "", media_type or form
    if not draft.record.licence:
        draft.add_licence(text_at(distribution, "license"))
    role = "download" if download else _access_role(form, media_type)
    size = text_at(distribution, "byteSize")
    draft.add_link(
        download or access,
        form if role == "service" else "",
        text_at(distribution, "title"),
        text_at(distribution, "description"),
        role=role,
        media_type=media_type,
        size=int(size) if size.isdecimal() and len(size) < 19 else None,
        format="" if role == "service" else form,
    )
    if download and access != download:
        draft.add_link(access)
    if role == "download":
        draft.record.data_formats.append(form or media_type)


def _access_role(form: str, media_type: str) -> LinkRole | None:
    """Hub and 1.0 give files as `accessURL` too."""
    if re.search(r"(?i)\b(?:api|rest|wms|wfs|wcs|wmts)\b|^(?:ogc|esri):", form):
        return "service"
    if re.search(r"(?i)html|web ?(?:page|site)", f"{form} {media_type}"):
        return "page"
    return "download" if form or media_type else None
