"""The commands that rebuild, check, back up and restore."""

from argparse import Namespace
from itertools import chain
from pathlib import Path

from pygeoportal.cli.common import DONE, REFUSED, Commands, open_catalog
from pygeoportal.cli.following import followers
from pygeoportal.errors import ConfigurationError
from pygeoportal.maps.cache.audit import audit_shapefiles
from pygeoportal.maps.cache.follower import ShapefileCache
from pygeoportal.store import backup
from pygeoportal.store.audit import audit_store
from pygeoportal.store.database import Purpose


def register(commands: Commands) -> None:
    commands.add("reindex", reindex)
    commands.add("check", check)
    commands.add("export", export).add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder")
    commands.add("import", restore).add_argument("folder", type=Path, metavar="DIR", help="what export wrote")


def reindex(options: Namespace) -> int:
    """Build the index and the shapefiles again from the store."""
    with open_catalog(options) as catalog:
        for follower in followers(catalog):
            follower.rebuild()
            print(f"rebuilt {follower.location}")
    return DONE


def check(options: Namespace) -> int:
    """Bring the index and the shapefiles up to date, and compare them with the store."""
    with open_catalog(options) as catalog:
        if any(follower.is_foreign() for follower in followers(catalog)):
            raise ConfigurationError("the index was made with other settings; give the server's --config, or reindex")
        catalog.database.verify()
        catalog.index.repair()
        shapefiles = audit_shapefiles(ShapefileCache(catalog)) if catalog.settings.spatial.enabled else ()
        count, rows = 0, chain.from_iterable(catalog.store.changes(0))
        for problem in chain(audit_store(catalog.database), catalog.index.audit(rows), shapefiles):
            count += 1
            print(problem)
    print(
        f"{count} problems; reindex mends all but those of the store" if count else "store, index and shapefiles agree"
    )
    return REFUSED if count else DONE


def export(options: Namespace) -> int:
    """Back up the records, their rules, the accounts and the harvest sites."""
    with open_catalog(options) as catalog:
        print(f"exported {_summary(backup.export(catalog.database, options.folder))} to {options.folder}")
    return DONE


def restore(options: Namespace) -> int:
    """Restore a backup into an empty catalogue."""
    manifest = backup.read_manifest(options.folder)
    # Without --config, another database than the folder's own is a slip.
    with open_catalog(options, create=True, purpose=Purpose.MOVE if options.config else Purpose.RESTORE) as catalog:
        print(f"imported {_summary(backup.restore(catalog.database, options.folder, manifest))}")
        catalog.database.remember(options.config)
        for follower in followers(catalog):
            follower.catch_up()
    return DONE


def _summary(counts: dict[str, int]) -> str:
    return "{documents} documents, {users} accounts and {sites} sites".format(**counts)
