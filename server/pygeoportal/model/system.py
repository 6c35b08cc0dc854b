"""What a repository knows about an object beside its content: DataONE's system metadata, and packages."""

from typing import Literal

from msgspec import Struct, field

from pygeoportal.model.access import Rules

FormatType = Literal["METADATA", "DATA", "RESOURCE"]
ORE = "http://www.openarchives.org/ore/terms"
_METADATA_FORMATS = (
    "ecoinformatics.org/eml", "fgdc-std", "isotc211.org", "standards.iso.org/iso/19115", "datadryad.org/profile",
    "purl.org/dryad", "onedcx", "oai_dc", "dcx-v1", "purl.org/dc/", "mercury/terms", "esriprof", "loc.gov/mods",
    "opengis.net/cat/csw", "datacite.org/schema", "science-on-schema.org", "purl.dataone.org/portals",
    "purl.dataone.org/collections", "ddi:codebook", "cuahsi.org/waterml",
)  # fmt: skip


class SystemMetadata(Struct, frozen=True, omit_defaults=True):
    format_id: str = ""
    size: int | None = None
    checksum: str = ""
    algorithm: str = ""
    submitter: str = ""
    rules: Rules = field(default_factory=Rules)
    uploaded: int | None = None
    modified: int | None = None
    series_id: str = ""
    obsoletes: str = ""
    obsoleted_by: str = ""
    archived: bool = False
    datasource: str = ""
    authoritative_node: str = ""
    replica_nodes: tuple[str, ...] = ()
    file_name: str = ""

    @property
    def format_type(self) -> FormatType:
        if self.format_id.rstrip("/") == ORE:
            return "RESOURCE"
        return "METADATA" if any(sign in self.format_id.lower() for sign in _METADATA_FORMATS) else "DATA"


class Package(Struct, frozen=True, omit_defaults=True):
    """What a resource map says: its members, and pairs of a metadata document and the data that it documents."""

    members: tuple[str, ...] = ()
    documentation: tuple[tuple[str, str], ...] = ()


class Ties(Struct, frozen=True, omit_defaults=True):
    """What other entries say about this one."""

    maps: tuple[str, ...] = ()
    documents: tuple[str, ...] = ()
    documented_by: tuple[str, ...] = ()
    successor: str = ""
