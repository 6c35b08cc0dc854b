"""The fields of system metadata: owner, access, versions and packages."""

from pygeoportal.model.entry import Entry
from pygeoportal.model.values.site_names import site_name
from pygeoportal.query.fields.field import Kind, S, several, single, spelled


def _size(entry: Entry) -> int | None:
    return entry.facts.size or None if entry.system.size is None else entry.system.size


def _algorithm(entry: Entry) -> str:
    return entry.system.algorithm if entry.system.checksum or not entry.facts.digest else "SHA-256"


def _file_name(entry: Entry) -> str:
    return entry.system.file_name or (entry.facts.file_name if entry.facts.digest else "")


# fmt: off
SYSTEM = (
    single("seriesId", S, lambda e: e.system.series_id, "The name shared by all versions"),
    single("formatId", S, lambda e: e.system.format_id or e.record.format_id, "The object's format"),
    single("formatType", S, lambda e: e.facts.format_type, "METADATA, DATA or RESOURCE"),
    single("size", Kind.INTEGER, _size, "The length in bytes"),
    single("checksum", S, lambda e: e.system.checksum or e.facts.digest, "The checksum"),
    single("checksumAlgorithm", S, _algorithm, "Its algorithm"),
    single("fileName", S, _file_name, "The name of the file"),
    single("submitter", S, lambda e: e.system.submitter or e.facts.owner, "Who sent it"),
    single("rightsHolder", S, lambda e: e.facts.rules.rights_holder, "Who has every permission"),
    several("readPermission", S, lambda e: e.facts.rules.read, "The subjects granted exactly read"),
    several("writePermission", S, lambda e: e.facts.rules.write, "The subjects granted exactly write"),
    several("changePermission", S, lambda e: e.facts.rules.change, "The subjects who may change the rules"),
    single("isPublic", Kind.BOOLEAN, lambda e: e.facts.rules.is_public, "Whether anyone may read it"),
    single("dateUploaded", Kind.DATE, lambda e: e.system.uploaded or e.facts.created, "When it was first stored",
         "created"),
    single("dateModified", Kind.DATE, lambda e: e.system.modified or e.facts.changed,
         "When its system metadata say it changed, else when it changed here"),
    single("dateChanged", Kind.DATE, lambda e: e.facts.changed, "When it last changed here"),
    single("obsoletes", S, lambda e: e.system.obsoletes, "The version before"),
    single("obsoletedBy", S, lambda e: e.facts.obsoleted_by, "The version after"),
    single("archived", Kind.BOOLEAN, lambda e: e.system.archived, "Whether it is archived"),
    spelled(single("harvestSite", S, lambda e: site_name(e.facts.source),
                  "The site that it was harvested from, by host and path; also found by its address"),
             lambda text: site_name(text) or text),
    single("datasource", S, lambda e: e.system.datasource, "The node that it came from"),
    single("authoritativeMN", S, lambda e: e.system.authoritative_node, "The node that governs it"),
    several("replicaMN", S, lambda e: e.system.replica_nodes, "The nodes that hold copies"),
    several("resourceMap", S, lambda e: e.facts.ties.maps, "The packages that it is in", "resourceMaps"),
    several("documents", S, lambda e: e.facts.ties.documents, "The data that it describes"),
    several("isDocumentedBy", S, lambda e: e.facts.ties.documented_by, "The metadata that describe it"),
)
# fmt: on
