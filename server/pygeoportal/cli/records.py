"""The commands that load, show and change records."""

import json
from argparse import Namespace
from pathlib import Path
from typing import Any

import msgspec

from pygeoportal.catalog.editor import Terms
from pygeoportal.catalog.inputs import find_inputs
from pygeoportal.catalog.reader import Reader
from pygeoportal.catalog.reading import Result, read_inputs
from pygeoportal.catalog.submission import Submission
from pygeoportal.cli.common import DONE, REFUSED, Commands, open_catalog, read_settings
from pygeoportal.cli.following import following, refresh
from pygeoportal.cli.report import report_load, with_csv
from pygeoportal.errors import DocumentError, NotFoundError
from pygeoportal.model.access import PUBLIC, Rules
from pygeoportal.model.entry import Entry, Facts
from pygeoportal.model.record import Record
from pygeoportal.web.output.description import describe


def register(commands: Commands) -> None:
    parser = commands.add("load", load)
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="files, folders and zip archives")
    parser.add_argument("--report", type=Path, metavar="FILE", help="write every warning and refusal as CSV")
    parser.add_argument("--private", action="store_true", help="hide the records from the public")
    parser.add_argument("--owner", default="", metavar="NAME", help="who holds the rights to the records")
    commands.add("inspect", inspect).add_argument("file", type=Path, metavar="FILE")
    commands.add("delete", delete).add_argument("identifiers", nargs="+", metavar="ID")
    parser = commands.add("access", access)
    parser.add_argument("identifier", metavar="ID")
    choice = parser.add_mutually_exclusive_group(required=True)
    for visibility in ("public", "private"):
        choice.add_argument(f"--{visibility}", dest="visibility", action="store_const", const=visibility)


def load(options: Namespace) -> int:
    """Load metadata files; loading again updates them."""
    with open_catalog(options, create=True) as catalog, following(catalog):
        results = catalog.load(options.paths, Terms(options.owner, private=options.private))
        accepted = report_load(with_csv(results, options.report) if options.report else results)
    return DONE if accepted else REFUSED


def inspect(options: Namespace) -> int:
    """Print, as JSON, what would be indexed for a file."""
    reader = Reader(read_settings(options))
    reads = list(read_inputs(reader, find_inputs([options.file], reader.suffixes)))
    if shown := [_describe(read[1]) for read in reads if not isinstance(read, Result)]:
        print(json.dumps(shown[0] if len(shown) == 1 else shown, indent=2, ensure_ascii=False))
    causes = [f"{read.name}: {read.cause}" for read in reads if isinstance(read, Result) and read.cause]
    if causes or not shown:
        raise DocumentError("\n".join(causes) or f"{options.file} holds no metadata")
    return DONE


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


def _describe(submission: Submission) -> dict[str, Any]:
    record = msgspec.json.decode(submission.body.record, type=Record) if submission.body else Record()
    record.warnings, system = submission.warnings, submission.system
    rules = system.rules if system else submission.rules or Rules(read=(PUBLIC,))
    facts = Facts(
        submission.id, 0, 0, rules, origin=submission.origin, digests=submission.digests, size=submission.size
    )
    facts.system, facts.package = system, submission.package
    # What depends on the moment of loading is left out, so that the output is the same every time.
    unknown = [
        "dateChanged",
        *["modified"] * (record.modified is None),
        *["dateUploaded", "dateModified"] * (not system),
    ]
    return describe(Entry(facts, record), with_warnings=True, without=unknown)
