"""The attributes with which a data file describes itself, by the Attribute Convention for Data Discovery."""

import csv
import re
from collections.abc import Mapping

from pygeoportal.plugin import DateKind, Draft, Keyword, Relation
from pygeoportal.plugin.place import add_spatial
from pygeoportal.plugin.text import is_placeholder, quoted, three_letter_code

Tags = Mapping[str, str]
_DATES: dict[str, tuple[DateKind, str]] = {
    "date_created": ("created", ""),
    "date_issued": ("issued", ""),
    "date_modified": ("other", "revision"),
}
_ROLES = {"principal investigator": "principalInvestigator", "pi": "principalInvestigator", "author": "author"}
# An address, perhaps with its label in brackets.
_ADDRESS = re.compile(r"(https?://[^\s(,;]+)(?:\s*\(([^()]*)\))?")
_BOUNDS = [f"geospatial_{name}" for name in ("lon_min", "lat_min", "lon_max", "lat_max")]


def read_description(tags: Tags, draft: Draft) -> None:
    """All but the place and the period."""
    record = draft.record
    record.id = next((tags[name] for name in ("uuid", "id") if tags.get(name) and not is_placeholder(tags[name])), "")
    draft.add_identifier(tags.get("id", ""), tags.get("naming_authority", ""))
    draft.add_identifier(_first(tags, "doi", "identifier_product_doi"), "doi")
    record.title, record.abstract = tags.get("title", ""), _first(tags, "summary", "abstract", "description", "comment")
    record.lineage = "\n\n".join(filter(None, (draft.stated(tags.get(name, "")) for name in ("source", "history"))))
    record.edition, record.projects = tags.get("product_version", ""), _items(tags.get("project", ""))
    record.topics = _items(tags.get("iso_topic_category", ""))
    record.language = three_letter_code(tags.get("title_lang", ""))
    for name, text in tags.items():
        if translated := re.fullmatch(r"(title|summary)_([a-z]{2})", name):
            draft.add_translation(translated[2], **{"title" if translated[1] == "title" else "abstract": text})
    for name, (kind, event) in _DATES.items():
        if tags.get(name):
            draft.add_date(kind, tags[name], event)
    draft.set_modified(tags.get("date_metadata_modified", ""))
    draft.set_status(tags.get("dataset_production_status", ""))
    _read_keywords(tags, draft)
    _read_parties(tags, draft)
    _read_rights_and_links(tags, draft)
    record.text += " " + " ".join(tags.values())


def read_place(tags: Tags, draft: Draft) -> None:
    if any(tags.get(name) for name in _BOUNDS):
        draft.add_box(*(tags.get(name, "") for name in _BOUNDS))
    elif text := tags.get("geospatial_bounds"):
        # The axes are in the order of the system, which is latitude first unless another is named.
        code = tags.get("geospatial_bounds_crs", "EPSG:4326")
        if not add_spatial(draft, f"<{code}> {text}"):
            draft.warn(f"the geospatial_bounds {quoted(text)} are no shape in WKT")


def _first(tags: Tags, *names: str) -> str:
    return next((tags[name] for name in names if tags.get(name)), "")


def _items(text: str) -> list[str]:
    """Parted by semicolons if there are any, and else by commas. One that holds a comma is in quotation marks."""
    cells = csv.reader([" ".join(text.split())], delimiter=";" if ";" in text else ",", skipinitialspace=True)
    return [cell.strip() for cell in next(cells, [])]


def _read_keywords(tags: Tags, draft: Draft) -> None:
    """Of several vocabularies, each is written `PREFIX:name`, and its keywords bear that prefix."""
    written = tags.get("keywords_vocabulary", "")
    prefixed = (re.fullmatch(r"(\w+):(?!//)\s*(.*?)(?::(https?://.*))?", item) for item in _items(written))
    vocabularies = {found[1]: (found[2], found[3] or "") for found in prefixed if found}
    for item in filter(None, _items(tags.get("keywords", ""))):
        prefix, _, rest = item.partition(":")
        text, (name, uri) = (
            (rest, vocabularies[prefix]) if prefix in vocabularies else (item, ("" if vocabularies else written, ""))
        )
        draft.add_keyword(Keyword(text.strip(), thesaurus=name, thesaurus_uri=uri))
    for name in ("platform", "instrument"):
        draft.record.keywords += _items(tags.get(name, ""))


def _read_parties(tags: Tags, draft: Draft) -> None:
    for prefix, role in (("creator", "originator"), ("publisher", "publisher"), ("contributor", "contributor")):
        kinds, emails, urls, institutions, roles = (
            _items(tags.get(f"{prefix}_{name}", "")) for name in ("type", "email", "url", "institution", "role")
        )
        written = tags.get(f"{prefix}_name", "")
        # A comma may as well stand within one name; the other lists tell.
        is_list = ";" in written or len(_items(written)) in map(len, (kinds, emails, roles))
        names = _items(written) if is_list else [written]
        for at, name in enumerate(names):
            kind, email, url, institution, own = (
                (values[at] if len(values) == len(names) else ", ".join(values) if len(names) == 1 else "")
                for values in (kinds, emails, urls, institutions, roles)
            )
            is_person = kind.lower() == "person" or (
                not kind and prefix != "publisher" and name != tags.get("institution")
            )
            person, organisation = (name, institution) if is_person else ("", name or institution)
            draft.add_party(_ROLES.get(own.lower(), role), person, organisation, email, identifiers=[url], url=url)
    if not draft.record.names("originator"):
        draft.add_party("originator", organisation=tags.get("institution", ""))


def _read_rights_and_links(tags: Tags, draft: Draft) -> None:
    licence = _first(tags, "license", "licence")
    if address := _ADDRESS.fullmatch(licence):
        draft.add_licence(address[2] or "", address[1])
    elif len(licence.split()) > 12:
        draft.record.rights.append(licence)
    else:
        draft.add_licence(licence)
    draft.record.rights += filter(None, [tags.get("access_constraint", "")])
    for url, label in _ADDRESS.findall(f"{tags.get('metadata_link', '')} {tags.get('infourl', '')}"):
        draft.add_link(url, name=label)
    for url, label in _ADDRESS.findall(tags.get("references", "")):
        draft.record.related.append(Relation("References", url.rstrip("."), label))
