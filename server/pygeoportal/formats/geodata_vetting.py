"""What a data file may name. GDAL and PROJ open whatever path or address they find, so this looks first."""

import os
import re
import resource
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager

from pygeoportal.errors import DocumentError, quoted

# A quoted text of WKT, with the keyword before it if it is the first in its brackets, and so a name.
_WKT_TEXT = re.compile(r'(?:\b(\w++)\s*+[\[(]\s*+)?("[^"]*"|“[^”]*”)')
# PROJ copies these names into its own commands, or looks for a file by them.
_ACTIVE_KEYWORD = re.compile(r"PARAMETER.*|EXTENSION|.*MODEL|VELOCITYGRID", re.IGNORECASE)
_ACTIVE_NAME = re.compile(r"PROJ[ -]|(?:init|grids|file|model)\s*=", re.IGNORECASE)
# "/*" starts a comment in the .prj of ArcInfo.
_SEPARATOR = re.compile(r"/(?!\*)|\\")

# SQLite stores each statement with just such a start. These modules read nothing but the database itself.
_HARMLESS_STATEMENT = re.compile(
    r"""CREATE\ (?:TABLE|VIEW|TRIGGER|(?:UNIQUE\ )?INDEX)\s
      | CREATE\ VIRTUAL\ TABLE\ (?:[\w\x80-\U0010ffff]+\s|(?:"[^"]*")+|(?:'[^']*')+|`[^`]*`|\[[^]]*])\s*USING\s+
        ["']?(?:rtree|rtree_i32|geopoly|fts[345]|fts4aux|fts5vocab|Virtual(?:SpatialIndex|Elementary|KNN2?))["']?
        \s*(?:\(|\Z)""",
    re.IGNORECASE | re.VERBOSE | re.ASCII,
)
# Of GDAL, SQLite and, where GDAL was built with it, SpatiaLite.
_OUTWARD_FUNCTION = re.compile(
    r"\b(?:ogr_geocode\w*|ogr_datasource_load_layers|gdal_get_pixel_value|load_extension"
    r"|BlobFromFile|BlobToFile|XB_LoadXML|XB_StoreXML|XB_Create|XB_SchemaValidate|PROJ_SetDatabasePath)\b",
    re.IGNORECASE | re.ASCII,
)
_SYSTEMS = "gpkg_spatial_ref_sys"


@contextmanager
def sealed(spare: int = 0) -> Iterator[None]:
    """For a library whose input cannot be vetted: the process can open only `spare` more files or sockets.

    It holds for imports and for every thread, so it is for the limited process alone.
    """
    before = resource.getrlimit(resource.RLIMIT_NOFILE)
    os.close(lowest_free := os.open(os.devnull, os.O_RDONLY))
    resource.setrlimit(resource.RLIMIT_NOFILE, (lowest_free + spare if spare else 0, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, before)


def vet_crs(definition: str) -> None:
    """Only names, such as "WGS 84 / UTM zone 33N", may hold a slash. A grid without one is among PROJ's own."""

    def unless_a_name(text: re.Match[str]) -> str:
        is_name = text[1] and not _ACTIVE_KEYWORD.fullmatch(text[1]) and not _ACTIVE_NAME.search(text[2])
        return " " if is_name else text[0]

    # GDAL joins the lines of a .prj.
    rest = _WKT_TEXT.sub(unless_a_name, re.sub(r"[\r\n]", "", definition))
    if found := _SEPARATOR.search(rest):
        raise _naming("a reference system", rest[max(found.start() - 30, 0) :])


def vet_sidecar(suffix: str, content: bytes) -> bytes:
    """One of a shapefile's files, as GDAL may see it."""
    if suffix not in (".prj", ".cpg"):
        return content
    # GDAL would skip from a zero byte to the next line, and so join what was vetted apart.
    content = content.partition(b"\0")[0]
    text = content.decode(errors="replace")
    if suffix == ".prj":
        vet_crs(text)
    elif _SEPARATOR.search(text):
        raise _naming("the .cpg", text)
    return content


def vet_geopackage(content: bytes) -> None:
    with closing(sqlite3.connect(":memory:")) as database:
        # A database in memory cannot be in WAL mode, which these two bytes may ask for.
        database.deserialize(b"".join([content[:18], b"\1\1", memoryview(content)[20:]]))
        vet_database(database)


def vet_database(database: sqlite3.Connection) -> None:
    """Views are left to the limits on time and memory. No trigger runs, as nothing is written."""
    database.text_factory = lambda text: text.decode(errors="replace")
    statements = database.execute("SELECT name, CAST(sql AS TEXT) FROM sqlite_master WHERE sql <> ''").fetchall()
    for name, statement in statements:
        if not _HARMLESS_STATEMENT.match(statement):
            raise DocumentError(f"{quoted(name)} is a kind of virtual table that could read other files")
        if function := _OUTWARD_FUNCTION.search(statement):
            raise DocumentError(f"{quoted(name)} calls {function[0]}, which could open a file or an address")
    for definition in _definitions(database):
        vet_crs(definition)


def _definitions(database: sqlite3.Connection) -> list[str]:
    """A view, a computed column or a forged index could give GDAL other definitions than it gives us."""
    columns = database.execute(f"PRAGMA table_xinfo({_SYSTEMS})").fetchall()
    kinds = database.execute("SELECT upper(substr(sql, 1, 12)) FROM sqlite_master WHERE lower(name) = ?", [_SYSTEMS])
    if (
        kinds.fetchall() != [("CREATE TABLE",)]
        or any(hidden for *_, hidden in columns)
        or database.execute(f"PRAGMA integrity_check({_SYSTEMS})").fetchall() != [("ok",)]
    ):
        raise DocumentError(f"the data are damaged: {_SYSTEMS} must be a plain, sound table")
    names = [name for _, name, *_ in columns if name.lower() in ("definition", "definition_12_063")]
    queries = (f"SELECT CAST({name} AS TEXT) FROM {_SYSTEMS} NOT INDEXED" for name in names)
    return [text for query in queries for (text,) in database.execute(query) if text]


def _naming(subject: str, excerpt: str) -> DocumentError:
    return DocumentError(f"{subject} may not name a file or an address, as in {quoted(excerpt.strip())}")
