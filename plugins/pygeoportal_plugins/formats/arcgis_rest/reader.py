"""A record for an ArcGIS service, and one for each of its layers and tables."""

from collections.abc import Iterator

from pygeoportal.plugin import (
    Attribute,
    Document,
    DocumentError,
    Draft,
    Format,
    Identifier,
    NoRecordError,
    Part,
    Relation,
    Service,
)
from pygeoportal.plugin.data import objects_at, text_at, texts_at, to_json
from pygeoportal.plugin.text import distinct, quoted
from pygeoportal_plugins.formats.arcgis_rest.descriptions import (
    CONTEXT,
    KINDS,
    DescribedService,
    Json,
    is_directory,
    is_layer,
    kind_of,
    members,
    number_of,
)
from pygeoportal_plugins.formats.arcgis_rest.extents import add_extent, add_time_extent, time_of
from pygeoportal_plugins.formats.arcgis_rest.links import add_links


class ArcGisRest(Format):
    title = "ArcGIS REST"
    suffixes = (".json", ".pjson")
    syntaxes = ("json",)
    signs = ('"serviceDescription"', '"esriFieldTypeOID"')

    def accepts(self, document: Document) -> bool:
        value = document.fields
        return bool(_context(value) or is_layer(value) or kind_of(value) or is_directory(value) or _is_list(value))

    def split(self, document: Document) -> Iterator[Part] | None:
        value = document.fields
        if _context(value) or is_layer(value):
            return None
        if kind := kind_of(value):
            item = text_at(value, "serviceItemId")
            return _parts(DescribedService(value, kind, item and f"arcgis:{item}/{kind}"))
        if is_directory(value):
            raise NoRecordError("it is an ArcGIS services directory, which only names services; harvest its address")
        return (Part(f"layer {number_of(layer)}", to_json(layer)) for layer in members(value))

    def read(self, document: Document, draft: Draft) -> None:
        value, context = document.fields, _context(document.fields)
        service = next(iter(objects_at(context, "service")), {})
        if context and "service" not in context:
            _read_service(value, context, draft)
        else:
            _read_layer(value, context, service, draft)
        _read_credits(value, service, draft)
        _read_extent(value, service, draft)
        add_time_extent(draft, value)
        draft.record.attributes += map(_attribute, objects_at(value, "fields"))
        if edited := text_at(value, "editingInfo", "lastEditDate"):
            draft.set_modified(time_of(edited))
        if edited := text_at(value, "editingInfo", "dataLastEditDate"):
            draft.add_date("other", time_of(edited), "revision")


def _context(value: Json) -> Json:
    return next((one for one in objects_at(value, CONTEXT) if text_at(one, "kind") in KINDS), {})


def _is_list(value: Json) -> bool:
    """The answer of `/layers`. A web map has layers too, but beside much else."""
    return value.keys() <= {"layers", "tables"} and bool(found := members(value)) and all(map(is_layer, found))


def _parts(service: DescribedService) -> Iterator[Part]:
    yield Part("service", service.stored())
    for layer in members(service.description):
        if number := number_of(layer):
            yield Part(f"layer {number}", service.stored_layer(layer))
        else:
            yield Part("layer", DocumentError(f"the layer {quoted(text_at(layer, 'name'))} has no number as its id"))


def _read_service(value: Json, context: Json, draft: Draft) -> None:
    record, kind, url = draft.record, text_at(context, "kind"), text_at(context, "url")
    record.id, record.title, record.type = text_at(context, "identifier"), text_at(context, "title"), "service"
    texts = [text_at(value, "serviceDescription"), text_at(value, "description"), _info(value, "comments")]
    record.abstract = _joined(texts) or _info(value, "subject")
    if (subject := _info(value, "subject")) not in (record.title, record.abstract):
        record.purpose = subject
    numbers = filter(None, map(number_of, members(value))) if record.id else ()
    served = tuple(Identifier(f"{record.id}/{number}") for number in numbers)
    record.service = Service(f"ESRI:ArcGIS:{kind}", tuple(texts_at(value, "currentVersion")), operates_on=served)
    if url:
        add_links(draft, url, kind, text_at(value, "supportedExtensions"))


def _read_layer(value: Json, context: Json, service: Json, draft: Draft) -> None:
    record, number, parent = draft.record, number_of(value), text_at(context, "identifier")
    record.id, record.parent_id = parent and f"{parent}/{number}", parent
    record.title, record.type = text_at(value, "name"), "dataset"
    record.abstract = text_at(value, "description") or text_at(service, "serviceDescription")
    if context:
        record.related.append(Relation("IsPartOf", parent, text_at(context, "title")))
    if url := text_at(context, "url"):
        extensions = text_at(service, "supportedExtensions")
        add_links(draft, url, text_at(context, "kind"), extensions, number, text_at(value, "type"))


def _joined(texts: list[str]) -> str:
    """Publishers often give one text in several places, or its start in one."""
    texts = distinct(texts)
    return "\n\n".join(text for text in texts if not any(text in other for other in texts if other != text))


def _info(value: Json, name: str) -> str:
    return text_at(value, "documentInfo", name.title()) or text_at(value, "documentInfo", name)


def _read_credits(value: Json, service: Json, draft: Draft) -> None:
    record = draft.record
    record.keywords += filter(None, [_info(service or value, "keywords"), _info(value, "category")])
    draft.add_party("originator", organisation=_info(service or value, "author"))
    record.rights += (texts_at(value, "copyrightText") or texts_at(service, "copyrightText"))[:1]


def _read_extent(value: Json, service: Json, draft: Draft) -> None:
    if text_at(value, "type") == "Table":
        return
    extents = objects_at(value, "fullExtent") + objects_at(value, "extent") + objects_at(service, "fullExtent")
    references = objects_at([value, service], "spatialReference")
    add_extent(draft, next(iter(extents), {}), next(iter(references), {}))


def _attribute(field: Json) -> Attribute:
    name, alias = text_at(field, "name"), text_at(field, "alias")
    # A description is often the JSON in which ArcGIS Online keeps its own settings.
    described = "" if (text := text_at(field, "description")).startswith("{") else text
    return Attribute(name, described or ("" if alias == name else alias))
