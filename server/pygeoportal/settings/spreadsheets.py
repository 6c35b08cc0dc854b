"""What the columns of spreadsheets mean, where their headings are not common ones."""

from typing import Literal

from pydantic import Field

from pygeoportal.settings.section import Section, Texts

# fmt: off
ColumnField = Literal[
    "id", "identifiers", "doi", "title", "alternative_title", "abstract", "purpose", "lineage", "type", "status",
    "language", "edition", "frequency", "keywords", "topics", "places", "projects", "attributes",
    "creator", "publisher", "owner", "provider", "contributor", "funder", "contact", "contact_organisation",
    "contact_position", "contact_email", "issued", "created", "updated", "modified", "period", "start", "end",
    "geometry", "box", "west", "south", "east", "north", "latitude", "longitude", "crs", "resolution",
    "licence", "licence_url", "rights", "page", "download", "service", "documentation", "thumbnail",
    "file_name", "format", "media_type", "size", "size_unit", "layer",
    "parent", "source", "relation", "replaces", "replaced_by", "version_of", "conforms_to",
]
# fmt: on


class SpreadsheetSettings(Section):
    # Patterns of file names. With none, it is for any table that has all the headings in `columns`.
    files: Texts = ()
    sheet: str = ""
    columns: dict[ColumnField, Texts] = Field(default_factory=dict)
    ignore: Texts = ()
    dates: Literal["day_first", "month_first"] | None = None
    list_separator: str = ""
