"""What common metadata and the usual extensions say of people, subjects and the data's make-up."""

import math
from typing import Any

from pygeoportal.plugin import Attribute, Draft, Identifier, Keyword, Relation, Resolution
from pygeoportal.plugin.codes import ROLES, known_code
from pygeoportal.plugin.data import objects_at, text_at, texts_at, values_at
from pygeoportal.plugin.text import is_safe, quoted
from pygeoportal_plugins.formats.stac.objects import Json, assets_of

# By a provider's role, that of ISO 19115.
PROVIDER_ROLES = {"producer": "originator", "licensor": "rightsHolder", "processor": "processor", "host": "distributor"}
# By field, the keys that it has had.
_OBSERVERS = {
    "platform": ("platform", "eo:platform", "sar:platform"),
    "constellation": ("constellation", "eo:constellation", "sar:constellation"),
    "mission": ("mission", "missions"),
    "instrument": ("instruments", "eo:instrument", "sar:instrument"),
}


def read_parties(properties: Json, draft: Draft) -> None:
    for contact in objects_at(properties, "contacts"):
        pages = texts_at(contact, "links", "href")
        for role in texts_at(contact, "roles") or ["pointOfContact"]:
            draft.add_party(
                PROVIDER_ROLES.get(role) or known_code(ROLES, role) or "pointOfContact",
                text_at(contact, "name"),
                text_at(contact, "organization"),
                text_at(contact, "emails", "value"),
                identifiers=[*texts_at(contact, "identifier"), *pages],
                position=text_at(contact, "position"),
                url=next((page for page in pages if "orcid.org" not in page and "ror.org" not in page), ""),
            )
    contacts = {name for party in draft.record.parties for name in (party.person, party.organisation)}
    for provider in objects_at(properties, "providers"):
        if (name := text_at(provider, "name")) not in contacts:
            for role in texts_at(provider, "roles") or [""]:
                code = PROVIDER_ROLES.get(role.lower()) or known_code(ROLES, role) or "resourceProvider"
                draft.add_party(code, "", name, text_at(provider, "email"), url=text_at(provider, "url"))


def read_subjects(holders: list[Json], draft: Draft) -> None:
    """`holders` are the properties, and the summaries if there are any."""
    draft.record.keywords += texts_at(holders, "keywords")
    for theme in objects_at(holders, "themes"):
        scheme = text_at(theme, "scheme")
        thesaurus = ("", scheme) if is_safe(scheme) else (scheme, "")
        for concept in objects_at(theme, "concepts"):
            code = text_at(concept, "id")
            uri = text_at(concept, "url") or (code if is_safe(code) else "")
            draft.add_keyword(Keyword(text_at(concept, "title") or code, uri, *thesaurus))
    for field, keys in _OBSERVERS.items():
        names = [name for key in keys for name in texts_at(holders, key)]
        draft.add_extra(field, *names)
        draft.record.keywords += names


def read_citation(properties: Json, draft: Draft) -> None:
    draft.add_identifier(text_at(properties, "sci:doi"), "doi")
    for identifier in objects_at(properties, "externalIds"):
        draft.add_identifier(text_at(identifier, "value"), text_at(identifier, "scheme"))
    for work in objects_at(properties, "sci:publications"):
        draft.record.related.append(Relation("IsReferencedBy", text_at(work, "doi"), text_at(work, "citation")))


def read_content(value: Json, holders: list[Json], draft: Draft) -> None:
    record = draft.record
    everywhere = [*holders, *assets_of(value).values(), *assets_of(value, "item_assets").values()]
    for key in ("bands", "eo:bands", "raster:bands", "table:columns"):
        record.attributes += [_attribute(text_at(one, "name"), one) for one in objects_at(everywhere, key)]
    for variables in objects_at(everywhere, "cube:variables"):
        record.attributes += [_attribute(name, variable) for name, variable in variables.items()]
    codes = [*texts_at(everywhere, "proj:code"), *(f"EPSG:{code}" for code in _epsg_codes(everywhere))]
    record.reference_systems += map(Identifier, codes)
    for key in ("gsd", "eo:gsd"):
        ranges = [one.get(end) for one in objects_at(holders, key) for end in ("minimum", "maximum")]
        distances = (_number(key, one, draft) for one in (*values_at(holders, key), *ranges))
        record.resolutions += [Resolution(distance=one, unit="m") for one in distances if one]
    if (cover := _number("eo:cloud_cover", holders[0].get("eo:cloud_cover"), draft, most=100)) is not None:
        draft.add_extra("cloudCover", f"{cover:.15f}".rstrip("0").removesuffix("."))


def _epsg_codes(holders: list[Json]) -> list[str]:
    return texts_at(holders, "proj:epsg") + texts_at(holders, "eo:epsg")


def _attribute(name: str, part: Any) -> Attribute:
    common = text_at(part, "common_name") or text_at(part, "eo:common_name")
    return Attribute(name or common, text_at(part, "description") or common, text_at(part, "unit"))


def _number(key: str, value: Any, draft: Draft, most: float = 1e9) -> float | None:
    if not (text := text_at(value)):
        return None
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if 0 <= number <= most:
        return number
    draft.warn(f"{key} {quoted(text)} was left out: it is no number in the range that is possible")
    return None
