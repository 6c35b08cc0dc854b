"""Reading a metadata control file, of any version."""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from pygeoportal.plugin import (
    Attribute,
    DateKind,
    Document,
    Draft,
    Format,
    Identifier,
    Keyword,
    LinkRole,
    NoRecordError,
    Part,
    Relation,
    Resolution,
)
from pygeoportal.plugin.codes import ROLES, known_code
from pygeoportal.plugin.data import as_list, objects_at, text_at, texts_at, values_at
from pygeoportal.plugin.place import add_projected_box, add_spatial, read_numbers
from pygeoportal.plugin.text import is_safe, quoted
from pygeoportal.plugin.time import add_interval
from pygeoportal_plugins.formats.mcf.includes import Includes, has_includes
from pygeoportal_plugins.formats.mcf.languages import by_language, first, short_code

_DATES: dict[str, DateKind] = {"creation": "created", "publication": "issued"}
_ROLES: dict[str, LinkRole] = {"download": "download", "browsegraphic": "thumbnail", "preview": "thumbnail"}
_RELATIONS = {"source": "IsDerivedFrom", "largerworkcitation": "IsPartOf", "iscomposedof": "HasPart"}
_SECTIONS = ("mcf", "metadata", "identification", "spatial", "contact", "distribution", "content_info", "dataquality")
_DEGREES = re.compile(r"|(?:.*\D)?(?:4326|84)", re.I)


class Mcf(Format):
    suffixes = (".yml", ".yaml", ".mcf")
    title = "MCF"
    syntaxes = ("yaml", "json")
    signs = ("mcf:", "identification:")

    def accepts(self, document: Document) -> bool:
        fields = document.fields
        about = fields.get("identification")
        has_title = isinstance(about, dict) and any(key.startswith("title") for key in about)
        is_include = document.name.lower().endswith((".mcf.yml", ".mcf.yaml", ".mcf"))
        return bool(fields) and (isinstance(fields.get("mcf"), dict) or "base_mcf" in fields or has_title or is_include)

    def split(self, document: Document) -> list[Part] | None:
        fields = document.fields
        if not (objects_at(fields, "identification") or objects_at(fields, "metadata") or fields.get("base_mcf")):
            raise NoRecordError("it has no metadata or identification section, as a part that other MCF files include")
        if not has_includes(fields):
            return None
        whole = Includes().resolved(fields, document)
        # It must be known for MCF without its file's name.
        whole = {"mcf": {}} | {key: whole[key] for key in (*_SECTIONS, *whole) if whole.get(key) is not None}
        return [Part("", yaml.safe_dump(whole, allow_unicode=True, sort_keys=False).encode())]

    def read(self, document: Document, draft: Draft) -> None:
        fields, record = document.fields, draft.record
        metadata, about = (next(iter(objects_at(fields, name)), {}) for name in ("metadata", "identification"))
        record.format_id = "https://geopython.github.io/pygeometa/reference/mcf"
        _read_metadata(metadata, draft)
        language = short_code(record.language) or next(iter(by_language(about, "title", "")), "")
        record.language = record.language or language
        _read_texts(about, next(iter(objects_at(fields, "dataquality", "lineage")), {}), language, draft)
        _read_identification(about, language, draft)
        _read_extents(about, draft)
        for keyword in _keywords(about, language):
            draft.add_keyword(keyword)
        for role, contact in _named(fields.get("contact")):
            _read_contact(role, contact, language, draft)
        for _, link in _named(fields.get("distribution")):
            _read_link(link, language, draft)
        record.attributes += _attributes(fields, language)
        record.resolutions += filter(None, map(_resolution, texts_at(fields, "spatial", "resolution")))


def _named(section: Any) -> list[tuple[str, dict[str, Any]]]:
    """The objects of a mapping with their keys, or those of a list."""
    pairs = section.items() if isinstance(section, dict) else (("", one) for one in as_list(section))
    return [(name, one) for name, value in pairs for one in objects_at(value)]


def _read_metadata(metadata: dict[str, Any], draft: Draft) -> None:
    record = draft.record
    record.id, record.parent_id = text_at(metadata, "identifier"), text_at(metadata, "parentidentifier")
    record.language, record.type = text_at(metadata, "language"), text_at(metadata, "hierarchylevel") or "dataset"
    stamps = (("datestamp",), ("dates", "revision"), ("dates", "creation"))
    if stamp := next(filter(None, (text_at(metadata, *path) for path in stamps)), ""):
        draft.set_modified(stamp)
    for other in objects_at(metadata, "additional_identifiers"):
        draft.add_identifier(text_at(other, "identifier"), text_at(other, "scheme"))
    if address := text_at(metadata, "dataseturi"):
        draft.add_identifier(address)
    for other in objects_at(metadata, "relations"):
        record.related.append(
            Relation(_RELATIONS.get(text_at(other, "type").lower(), ""), text_at(other, "identifier"))
        )


def _read_texts(about: dict[str, Any], lineage: dict[str, Any], language: str, draft: Draft) -> None:
    sources = {"title": (about, "title"), "abstract": (about, "abstract"), "purpose": (about, "purpose")}
    for name, (section, key) in (sources | {"lineage": (lineage, "statement")}).items():
        for number, (code, texts) in enumerate(by_language(section, key, language).items()):
            if number:
                draft.add_translation(code, **{name: "\n\n".join(texts)})
            else:
                setattr(draft.record, name, "\n\n".join(texts))


def _read_identification(about: dict[str, Any], language: str, draft: Draft) -> None:
    record = draft.record
    record.edition = text_at(about, "edition")
    record.topics += texts_at(about, "topiccategory")
    record.data_languages += [text for text in texts_at(about, "language") if text not in ("inapplicable", "missing")]
    record.sources += texts_at(about, "source")
    record.rights += filter(None, [first(about, "rights", language), first(about, "otherconstraints", language)])
    record.rights += [f"Fees: {text}" for text in texts_at(about, "fees") if text.lower() != "none"]
    record.rights += [text for text in texts_at(about, "accessconstraints") if text != "otherRestrictions"]
    draft.add_identifier(text_at(about, "doi"), "doi")
    draft.set_status(text_at(about, "status"))
    draft.set_update_frequency(text_at(about, "maintenancefrequency"))
    for licence in values_at(about, "license"):
        draft.add_licence(first(licence, "name", language) or text_at(licence), text_at(licence, "url"))
    for dates in objects_at(about, "dates"):
        for event, text in ((event, _whole(text_at(dates, event))) for event in dates if text_at(dates, event)):
            draft.add_date(_DATES.get(event, "other"), text, "" if event in _DATES else event)
    draft.add_link(first(about, "url", language), role="page")
    draft.add_link(text_at(about, "browsegraphic"), role="thumbnail")


def _whole(date: str) -> str:
    """A spreadsheet on the way has made a year a decimal: `2012.0`."""
    return re.sub(r"^(\d{4})\.0\b", r"\1", date)


def _read_extents(about: dict[str, Any], draft: Draft) -> None:
    # Before version 1, they stood in the section itself.
    old_period = {"begin": about.get("temporal_begin"), "end": about.get("temporal_end")}
    for period in (*objects_at(about, "extents", "temporal"), old_period):
        begin, end = (_whole(text_at(period, name)) for name in ("begin", "end"))
        add_interval(draft, begin, ".." if end.lower() == "now" else end, open_is_now=False)
    for place in objects_at(about, "extents", "spatial"):
        box, crs = place.get("bbox"), text_at(place, "crs")
        numbers = read_numbers(" ".join(texts_at(box)).replace(",", " ")) or []
        if len(numbers) == 4 and not _DEGREES.fullmatch(crs):
            name = f"EPSG:{crs}" if crs.isdigit() else crs
            draft.record.reference_systems.append(Identifier(name))
            add_projected_box(draft, (numbers[0], numbers[1], numbers[2], numbers[3]), name)
        elif texts_at(box) and not add_spatial(draft, box):
            draft.warn(f"the bbox {quoted(box)} is not four numbers")
        draft.record.places += texts_at(place, "description")


def _keywords(about: dict[str, Any], language: str) -> Iterator[Keyword]:
    groups = about.get("keywords")
    yield from map(Keyword, texts_at(groups))
    for _, group in _named(groups):
        vocabulary = next(iter(objects_at(group, "vocabulary")), {})
        source = first(vocabulary, "name", language), text_at(vocabulary, "url")
        lists = by_language(group, "keywords", language)
        own = lists.pop(next(iter(lists), ""), [])
        matching = {code: texts for code, texts in lists.items() if len(texts) == len(own)}
        for at, text in enumerate(own):
            others = tuple((code, texts[at]) for code, texts in matching.items() if texts[at] != text)
            yield Keyword(text, "", *source, text_at(group, "keywords_type") or text_at(group, "type"), others)


def _read_contact(role: str, contact: dict[str, Any], language: str, draft: Draft) -> None:
    written = text_at(contact, "role") or {"distribution": "distributor"}.get(role, role)
    person, organisation, position, url = (
        first(contact, key, language) for key in ("individualname", "organization", "positionname", "url")
    )
    names, email = (person, organisation), text_at(contact, "email")
    draft.add_party(
        known_code(ROLES, written, "pointOfContact"), *names, email, identifiers=[url], position=position, url=url
    )


def _read_link(link: dict[str, Any], language: str, draft: Draft) -> None:
    url, kind, name = first(link, "url", language), text_at(link, "type"), first(link, "name", language)
    if url and not is_safe(url) and (" " in url or "." not in url):
        draft.warn(f"the distribution {quoted(url)} is no address")
        return
    is_media_type, is_service = "/" in kind and ":" not in kind, kind.upper().startswith(("OGC", "ESRI"))
    function = text_at(link, "function").lower()
    draft.add_link(
        url,
        "" if is_media_type else kind,
        name,
        first(link, "description", language),
        role=None if is_service else _ROLES.get(function) or _ROLES.get(text_at(link, "rel")),
        media_type=kind if is_media_type else "",
        format=first(link, "format", language),
    )


def _attributes(fields: dict[str, Any], language: str) -> Iterator[Attribute]:
    for one in objects_at(fields, "content_info", "attributes") + objects_at(fields, "content_info", "dimensions"):
        if name := text_at(one, "name"):
            yield Attribute(
                name, first(one, "abstract", language) or first(one, "title", language), text_at(one, "units")
            )
        elif not {"min", "max", "units"} & one.keys():
            # Some write a mapping of names to types.
            yield from map(Attribute, one)


def _resolution(text: str) -> Resolution | None:
    if scale := re.fullmatch(r"1\s*:\s*(\d[\d,. ]{0,14})", text):
        return Resolution(denominator=int(re.sub(r"\D", "", scale[1])))
    distance = re.fullmatch(r"(\d+(?:\.\d+)?)\s*([a-z]+)", text)
    return Resolution(distance=float(distance[1]), unit=distance[2]) if distance else None
