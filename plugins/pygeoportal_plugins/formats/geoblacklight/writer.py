"""A record in Aardvark, the schema of GeoBlacklight 4."""

import re
from typing import Any

import shapely

from pygeoportal.plugin import Link, Publication, Record, Writer
from pygeoportal.plugin.codes import doi_url
from pygeoportal.plugin.data import to_json
from pygeoportal.plugin.text import distinct
from pygeoportal.plugin.time import interval_ends, timestamp
from pygeoportal_plugins.formats import output_values as values
from pygeoportal_plugins.formats.access_levels import access_level, is_access_condition
from pygeoportal_plugins.formats.geoblacklight import vocabulary
from pygeoportal_plugins.formats.output_values import address, filled

_CLASSES = {kind: name for name, kind in vocabulary.TYPES.items()} | {
    **dict.fromkeys(["series", "aggregate"], "Collections"),
    **dict.fromkeys(["nonGeographicDataset", "feature", "tile", "coverage"], "Datasets"),
}
_THEMES = {topic: theme for theme, topic in vocabulary.THEMES.items()}
_RELATIONS = {kind: key for key, kind in reversed(vocabulary.RELATIONS.items())} | {"IsNewVersionOf": "dct_replaces_sm"}
_REFERENCES = {meaning: key for key, meaning in vocabulary.REFERENCES.items()}
# A longer period is indexed by its ends alone.
_MOST_YEARS = 500


class Aardvark(Writer):
    name = "aardvark"
    media_type = "application/json"
    title = "Aardvark (GeoBlacklight)"

    def write(self, publication: Publication) -> dict[str, Any]:
        record, issued = publication.record, publication.record.date("issued")
        others = (one.value for one in values.other_identifiers(record, publication.doi))
        return filled(
            {
                "id": publication.id,
                "dct_identifier_sm": distinct([doi_url(publication.doi), *others]),
                "dct_title_s": publication.title,
                "dct_alternative_sm": distinct(
                    [*record.alternative_titles, *(one.title for one in record.translations)]
                ),
                "dct_description_sm": distinct(
                    part for text in (record.abstract, record.purpose, record.lineage) for part in text.split("\n\n")
                ),
                "dct_language_sm": record.data_languages or distinct([record.language]),
                "dct_creator_sm": record.authors,
                "dct_publisher_sm": record.names("publisher"),
                "schema_provider_s": next(iter(record.names("resourceProvider") or record.names("distributor")), ""),
                "gbl_resourceClass_sm": [_CLASSES.get(record.type, "Other")],
                "dct_issued_s": issued and issued.iso,
                "dct_format_s": next(iter(record.data_formats), ""),
                **_subjects(record),
                **_periods(record),
                **_places(record),
                **_relations(record),
                **_rights(publication),
                **_links(publication),
                "gbl_mdModified_dt": timestamp(publication.modified),
                "gbl_mdVersion_s": "Aardvark",
            }
        )


def _subjects(record: Record) -> dict[str, Any]:
    controlled = distinct(one.text for one in record.keyword_details if one.thesaurus and one.kind != "place")
    placed = {*controlled, *record.places}
    free = [*record.keywords, *record.scientific_names, *(one for one in record.topics if one not in _THEMES)]
    return {
        "dct_subject_sm": controlled,
        "dcat_keyword_sm": [text for text in distinct(free) if text not in placed],
        "dcat_theme_sm": [_THEMES[topic] for topic in record.topics if topic in _THEMES],
    }


def _periods(record: Record) -> dict[str, Any]:
    ranges: list[str] = []
    years: set[int] = set()
    for interval in record.period.intervals:
        ends = [int(match[0]) if (match := re.match(r"[-+]?\d+", end)) else None for end in interval_ends(interval)]
        if known := [year for year in ends if year is not None]:
            ranges.append("[{} TO {}]".format(*("*" if year is None else f"{year:04}" for year in ends)))
            years.update(range(known[0], known[-1] + 1) if known[-1] - known[0] <= _MOST_YEARS else known)
    return {
        "dct_temporal_sm": list(map(_in_years, values.periods(record, ".."))),
        "gbl_dateRange_drsim": distinct(ranges),
        "gbl_indexYear_im": sorted(years),
    }


def _in_years(period: str) -> str:
    """Whole years as people write them, since GeoBlacklight shows this text."""
    whole = re.fullmatch(r"(\d{4})-01-01/(\d{4})-12-31", period)
    return "/".join(distinct(whole.groups())) if whole else period


def _places(record: Record) -> dict[str, Any]:
    footprint, box = record.footprint, record.footprint.envelope()
    if box is None:
        return {"dct_spatial_sm": record.places}
    envelope = f"ENVELOPE({box.west},{box.east},{box.north},{box.south})"
    is_box = len(footprint.boxes) == 1 and not footprint.shapes
    longitude = (box.west + box.width / 2 + 180) % 360 - 180
    return {
        "dct_spatial_sm": record.places,
        "locn_geometry": envelope if is_box else shapely.to_wkt(footprint.geometry(), rounding_precision=-1),
        "dcat_bbox": envelope,
        "dcat_centroid": f"{round((box.south + box.north) / 2, 6)},{round(longitude, 6)}",
    }


def _relations(record: Record) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for relation in values.relations(record):
        found.setdefault(_RELATIONS.get(relation.kind, "dct_relation_sm"), []).append(relation.target or relation.title)
    return found


def _rights(publication: Publication) -> dict[str, Any]:
    record = publication.record
    url = address(record.licence.url) if record.licence else ""
    named = [record.licence.name] if record.licence and not url else []
    return {
        "dct_accessRights_s": "Public" if access_level(publication) == "public" else "Restricted",
        "dct_license_sm": distinct([url]),
        "dct_rights_sm": [*named, *(text for text in record.rights if not is_access_condition(text))],
        "dct_rightsHolder_sm": record.names("rightsHolder"),
    }


def _links(publication: Publication) -> dict[str, Any]:
    """Only downloads may be several; of each other kind the first is given."""
    by_key: dict[str, list[Link]] = {}
    for link in values.safe_links(publication):
        if key := _reference_key(link):
            by_key.setdefault(key, []).append(link)
    references: dict[str, Any] = {key: links[0].url for key, links in by_key.items()}
    files = by_key.get(vocabulary.DOWNLOAD, [])
    if len(files) > 1 or (files and files[0].name):
        references[vocabulary.DOWNLOAD] = [
            {"url": one.url, "label": one.name or one.format or one.suffix.upper() or one.url} for one in files
        ]
    if publication.url:
        references.setdefault(vocabulary.PAGE, publication.url)
    services = sorted((links[0] for links in by_key.values()), key=lambda link: link.protocol != "OGC:WMS")
    return {
        "dct_references_s": references and to_json(references).decode(),
        "gbl_wxsIdentifier_s": next((link.layer for link in services if link.layer), ""),
        "gbl_fileSize_s": f"{files[0].size} B" if len(files) == 1 and files[0].size else "",
    }


def _reference_key(link: Link) -> str:
    protocol = link.protocol if link.role == "service" else ""
    return _REFERENCES.get((link.role, protocol, link.name)) or _REFERENCES.get((link.role, protocol, ""), "")
