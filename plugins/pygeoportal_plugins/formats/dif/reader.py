"""What a DIF says of its subject. Versions 9 and 10 share a namespace, so each element is read under both its names."""

import re

from pygeoportal.plugin import Attribute, Document, Draft, Format, Identifier, Resolution, Rules, xml
from pygeoportal.plugin.codes import read_doi
from pygeoportal.plugin.text import distinct
from pygeoportal.plugin.xml import Branch, find_all, first_text, prose_of, texts
from pygeoportal_plugins.formats.dif.extents import read_periods, read_places
from pygeoportal_plugins.formats.dif.keywords import read_keywords
from pygeoportal_plugins.formats.dif.links import read_links, read_relations
from pygeoportal_plugins.formats.dif.parties import read_parties

_NAMESPACE = "http://gcmd.gsfc.nasa.gov/Aboutus/xml/dif/"
_NO_CONDITION = re.compile(r"\W*(?:none|n/?a|not (?:applicable|provided)|unknown)\W*", re.I)
_DISTANCE = re.compile(r"(\d{1,9}(?:\.\d+)?|\.\d+) ?(k?m|(?:kilo)?met(?:er|re)s?|deg(?:rees?)?)", re.I)
_UNITS = {"k": "km", "m": "m", "d": "deg"}


class Dif(Format):
    title = "DIF"
    syntaxes = ("xml",)

    def accepts(self, document: Document) -> bool:
        if document.root_name != "DIF":
            return False
        return document.root_namespace == _NAMESPACE or bool(find_all(document.root, "Entry_ID|Entry_Title"))

    def read(self, document: Document, draft: Draft) -> None:
        root, record = Branch(document.root), draft.record
        citations = find_all(root, "Data_Set_Citation|Dataset_Citation")
        record.format_id, record.type = _NAMESPACE, "dataset"
        _read_description(root, citations, draft)
        _read_conditions(root, draft)
        _read_dates(root, citations, draft)
        _read_contents(root, draft)
        read_keywords(root, draft)
        read_parties(root, citations, draft)
        read_links(root, citations, draft)
        read_relations(root, draft)
        _read_identifiers(root, citations, draft)
        read_places(root, draft)
        read_periods(root, draft)


def _prose(root: Branch, path: str) -> str:
    return "\n\n".join(map(prose_of, find_all(root, path))).strip()


def _read_description(root: Branch, citations: list[xml.Element], draft: Draft) -> None:
    record = draft.record
    titles = texts(root, "Entry_Title") + [title for one in citations for title in texts(one, "Dataset_Title")]
    record.title, *record.alternative_titles = distinct(titles) or [""]
    # Before DIF 9.7, the summary was one text.
    whole = "\n\n".join(prose_of(summary, skip=["Purpose"]) for summary in find_all(root, "Summary"))
    record.abstract = _prose(root, "Summary/Abstract") or whole
    record.purpose, record.lineage = _prose(root, "Summary/Purpose"), _prose(root, "Quality")
    versions = [*texts(root, "Entry_ID/Version"), *texts(root, "Version")]
    versions += [first_text(citation, "Version") for citation in citations]
    record.edition = next(filter(draft.stated, versions), "")
    record.data_languages = list(filter(draft.stated, texts(root, "Data_Set_Language|Dataset_Language")))
    draft.set_status(first_text(root, "Data_Set_Progress|Dataset_Progress"))


def _read_identifiers(root: Branch, citations: list[xml.Element], draft: Draft) -> None:
    """Call it once the relations are read: a citation sometimes gives the DOI of the article about the data."""
    record, entry = draft.record, xml.find(root, "Entry_ID")
    record.id = draft.stated(first_text(entry, "Short_Name") or xml.text_of(entry, skip=["Version"]))
    cited = {read_doi(relation.target).lower() for relation in record.related} - {""}
    own = [
        text for one in citations for text in texts(one, "Dataset_DOI") + texts(one, "Persistent_Identifier/Identifier")
    ]
    own += [text for one in citations for text in texts(one, "Online_Resource") if read_doi(text)]
    for text in filter(draft.stated, own + texts(root, "Data_Center|Organization/Data_Set_ID|Dataset_ID")):
        if text != record.id and read_doi(text).lower() not in cited:
            draft.add_identifier(text, "doi" if read_doi(text) else "")
    if record.id and (version := draft.stated(first_text(entry, "Version"))):
        draft.add_identifier(f"{record.id}_{version}", "Entry_ID")


def _read_conditions(root: Branch, draft: Draft) -> None:
    for conditions in find_all(root, "Access_Constraints|Use_Constraints"):
        text = prose_of(conditions, skip=["License_URL", "Access_Control", "Free_And_Open_Data"])
        if not _NO_CONDITION.fullmatch(text):
            draft.record.rights.append(text)
        for licence in find_all(conditions, "License_URL"):
            draft.add_licence(first_text(licence, "Title"), first_text(licence, "URL"))
    if (private := first_text(root, "Private")).lower() in ("true", "1"):
        draft.record.rules = Rules()
        draft.warn(f'Private is "{private}", so the record is private')


def _read_dates(root: Branch, citations: list[xml.Element], draft: Draft) -> None:
    for date in filter(draft.stated, (first_text(citation, "Dataset_Release_Date") for citation in citations)):
        draft.add_date("issued", date)
    for date in filter(draft.stated, texts(root, "Metadata_Dates/Data_Creation")):
        draft.add_date("created", date)
    for date in filter(draft.stated, texts(root, "Metadata_Dates/Data_Last_Revision")):
        draft.add_date("other", date, "revision")
    stamps = texts(root, "Last_DIF_Revision_Date") + texts(root, "Metadata_Dates/Metadata_Last_Revision")
    stamps += texts(root, "DIF_Creation_Date") + texts(root, "Metadata_Dates/Metadata_Creation")
    draft.set_modified(next(filter(draft.stated, stamps), ""))


def _read_contents(root: Branch, draft: Draft) -> None:
    record = draft.record
    record.data_formats += texts(root, "Distribution/Distribution_Format")
    for column in find_all(root, "Additional_Attributes"):
        parts = (first_text(column, name) for name in ("Name", "Description", "ParameterUnitsOfMeasure"))
        record.attributes.append(Attribute(*parts))
    for text in texts(root, "Data_Resolution/Latitude_Resolution|Longitude_Resolution"):
        # The element is free text. Whatever is no plain distance is still searchable.
        if distance := _DISTANCE.fullmatch(text):
            record.resolutions.append(Resolution(distance=float(distance[1]), unit=_UNITS[distance[2][0].lower()]))
    datums = texts(
        root, "Spatial_Coverage/Spatial_Info/Horizontal_Coordinate_System/Geodetic_Model/Horizontal_DatumName"
    )
    record.reference_systems += map(Identifier, filter(draft.stated, datums))
