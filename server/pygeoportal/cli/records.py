"""The commands that load and change records."""

from argparse import ArgumentTypeError, Namespace
from pathlib import Path

from pygeoportal.cli.common import DONE, REFUSED, Commands, open_catalog
from pygeoportal.cli.folders import FolderLoad, add_folder_options, load_folders
from pygeoportal.cli.following import following, refresh
from pygeoportal.errors import ConfigurationError, NotFoundError
from pygeoportal.model.access import OPERATOR, PERMISSIONS
from pygeoportal.model.time import moments
from pygeoportal.store.terms import Terms


def register(commands: Commands) -> None:
    parser = commands.add("load", load)
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="files, folders and zip archives")
    parser.add_argument("--report", type=Path, metavar="FILE", help="write every warning and refusal as CSV")
    parser.add_argument("--private", action="store_true", help="hide the records from the public")
    parser.add_argument("--owner", default="", metavar="NAME", help="who holds the rights to the records")
    add_folder_options(parser)
    parser.add_argument("--force", action="store_true", help="with --prune, delete however many have gone")
    commands.add("delete", delete).add_argument("identifiers", nargs="+", metavar="ID")
    parser = commands.add("access", access)
    parser.add_argument("identifier", metavar="ID")
    choice = parser.add_mutually_exclusive_group()
    for visibility in ("public", "private"):
        choice.add_argument(f"--{visibility}", dest="visibility", action="store_const", const=visibility)
    parser.add_argument(
        "--grant", action="append", default=[], type=_grant, metavar="SUBJECT:read|write|change", help="may be repeated"
    )
    parser.add_argument("--revoke", action="append", default=[], metavar="SUBJECT", help="may be repeated")
    commands.add("restore", restore).add_argument("identifiers", nargs="*", metavar="ID", help="with none, list them")
    parser = commands.add("purge", purge)
    parser.add_argument("identifiers", nargs="*", metavar="ID")
    parser.add_argument("--all", action="store_true", help="of every record")
    parser.add_argument("--deleted", action="store_true", help="of deleted records")
    parser.add_argument("--older-than", type=int, metavar="DAYS", help="only changes made before then")


def load(options: Namespace) -> int:
    """Load metadata files; loading again updates them."""
    if options.force and not options.prune:
        raise ConfigurationError("--force needs --prune")
    with open_catalog(options, create=True) as catalog, following(catalog):
        terms = Terms(options.owner, private=options.private)
        job = FolderLoad(options.paths, terms, options.keep_both, options.prune, options.force)
        accepted = load_folders(catalog, job, options.report)
    return DONE if accepted else REFUSED


def delete(options: Namespace) -> int:
    """Delete records."""
    missing = []
    with open_catalog(options) as catalog:
        with catalog.edit() as editor:
            for identifier in dict.fromkeys(options.identifiers):
                try:
                    editor.delete(identifier)
                except NotFoundError as error:
                    missing.append(str(error))
        refresh(catalog)
    print(f"{len(set(options.identifiers)) - len(missing)} deleted")
    if missing:
        raise NotFoundError("; ".join(missing))
    return DONE


def restore(options: Namespace) -> int:
    """Bring back deleted records."""
    with open_catalog(options) as catalog:
        if not options.identifiers:
            for gone in catalog.history.deleted(OPERATOR):
                print(moments.iso_seconds(gone.time), gone.facts.id, gone.title, sep="\t")
            return DONE
        with catalog.edit() as editor:
            restored = [editor.restore(identifier) for identifier in dict.fromkeys(options.identifiers)]
        refresh(catalog)
    print(f"{len(restored)} restored")
    return DONE


def purge(options: Namespace) -> int:
    """Forget earlier versions and deleted records for good."""
    if not (options.identifiers or options.all or options.deleted):
        raise ConfigurationError("name some records, or give --deleted or --all")
    before = None if options.older_than is None else moments.now() - options.older_than * moments.DAY
    with open_catalog(options) as catalog:
        count = catalog.history.purge(options.identifiers, options.deleted, before)
    print(f"{count} changes forgotten")
    return DONE


def access(options: Namespace) -> int:
    """Make a record public or private, or share it."""
    if not (options.visibility or options.grant or options.revoke):
        raise ConfigurationError("give --public, --private, --grant or --revoke")
    with open_catalog(options) as catalog:
        with catalog.edit() as editor:
            if options.visibility:
                editor.set_visibility(options.identifier, options.visibility)
            for subject, permission in [*((subject, None) for subject in options.revoke), *options.grant]:
                editor.share(options.identifier, subject, permission)
            rules = editor.require(options.identifier).rules
        refresh(catalog)
    print(f"{options.identifier} is {'public' if rules.is_public else 'private'}")
    if options.grant or options.revoke:
        for subject, permission in rules.permissions().items():
            print(f"  {subject} may {permission}")
    return DONE


def _grant(text: str) -> tuple[str, str]:
    subject, _, permission = text.rpartition(":")
    if not subject or permission not in PERMISSIONS:
        raise ArgumentTypeError("must be a subject, a colon, and read, write or change")
    return subject, permission
