"""The commands that load and change records."""

from argparse import Namespace
from pathlib import Path

from pygeoportal.cli.common import DONE, REFUSED, Commands, open_catalog
from pygeoportal.cli.folders import FolderLoad, add_folder_options, load_folders
from pygeoportal.cli.following import following, refresh
from pygeoportal.errors import ConfigurationError, NotFoundError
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
    choice = parser.add_mutually_exclusive_group(required=True)
    for visibility in ("public", "private"):
        choice.add_argument(f"--{visibility}", dest="visibility", action="store_const", const=visibility)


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


def access(options: Namespace) -> int:
    """Make a record public or private."""
    with open_catalog(options) as catalog:
        with catalog.edit() as editor:
            editor.set_visibility(options.identifier, options.visibility)
        refresh(catalog)
    print(f"{options.identifier} is {options.visibility}")
    return DONE
