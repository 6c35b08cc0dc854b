"""The commands that show what a file holds, and store nothing."""

import json
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

import msgspec

from pygeoportal.cli.common import DONE, Commands, read_settings
from pygeoportal.errors import ConfigurationError, DocumentError, quoted
from pygeoportal.formats.citation import Citation
from pygeoportal.formats.description import describe
from pygeoportal.formats.reader import Reader
from pygeoportal.formats.writer import Addresses, Publication
from pygeoportal.formats.writers import Writers, as_bytes, write
from pygeoportal.loading.contents import open_input
from pygeoportal.loading.files import find_inputs
from pygeoportal.loading.results import Result, read_content
from pygeoportal.model.access import PUBLIC, Rules
from pygeoportal.model.entry import Entry, Facts
from pygeoportal.model.record import Record
from pygeoportal.model.time import moments
from pygeoportal.settings import Settings
from pygeoportal.store.submission import Submission


def register(commands: Commands) -> None:
    commands.add("inspect", inspect).add_argument("file", type=Path, metavar="FILE")
    parser = commands.add("convert", convert)
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--to", required=True, metavar="NAME", help="a format, such as iso, dc, datacite or bibtex")


def inspect(options: Namespace) -> int:
    """Print, as JSON, what would be indexed for a file."""
    settings = read_settings(options)
    writers, (submissions, failure) = Writers(settings), _read(options.file, Reader(settings))
    if shown := [_describe(_publication(submission, 0, settings), writers) for submission in submissions]:
        print(json.dumps(shown[0] if len(shown) == 1 else shown, indent=2, ensure_ascii=False))
    if failure:
        raise failure
    return DONE


def convert(options: Namespace) -> int:
    """Print a file's record in another format."""
    settings = read_settings(options)
    writers = Writers(settings).by_name
    if options.to not in writers:
        raise ConfigurationError(f"--to must be one of {', '.join(sorted(writers))}, not {quoted(options.to)}")
    submissions, failure = _read(options.file, Reader(settings))
    if failure:
        raise failure
    if len(submissions) > 1:
        raise DocumentError(f"{options.file} holds {len(submissions)} records, and convert takes one")
    if submissions[0].body is None or submissions[0].package:
        raise DocumentError(f"{options.file} is system metadata or a resource map, and describes no resource itself")
    writer, publication = writers[options.to], _publication(submissions[0], moments.now(), settings)
    messages = [notice.message for notice in publication.record.warnings]
    messages += [] if publication.as_stored else [message for _, message in writer.warnings(publication)]
    for message in messages:
        print(f"warning: {message}", file=sys.stderr)
    output = write(writer, publication)
    sys.stdout.flush()
    sys.stdout.buffer.write(as_bytes(output) + (b"" if isinstance(output, str | bytes) else b"\n"))
    sys.stdout.buffer.flush()
    return DONE


def _read(path: Path, reader: Reader) -> tuple[list[Submission], DocumentError | None]:
    contents = (open_input(one, reader.read_in_place) for one in find_inputs([path], reader.suffixes))
    reads = [read for content in contents for read in read_content(reader, content)]
    reads = [
        read if isinstance(read, Result) or not read[1].clash else Result(read[0], "refused", cause=read[1].clash)
        for read in reads
    ]
    submissions = [read[1] for read in reads if not isinstance(read, Result)]
    causes = [f"{read.name}: {read.cause}" for read in reads if isinstance(read, Result) and read.outcome == "refused"]
    if causes or not submissions:
        return submissions, DocumentError("\n".join(causes) or f"{path} holds no metadata")
    return submissions, None


def _publication(submission: Submission, now: int, settings: Settings) -> Publication:
    record = msgspec.json.decode(submission.body.record, type=Record) if submission.body else Record()
    record.warnings, system = submission.warnings, submission.system
    rules = system.rules if system else submission.rules or Rules(read=(PUBLIC,))
    facts = Facts(submission.id, now, now, rules, origin=submission.origin, size=submission.size)
    facts.digests, facts.system, facts.package = submission.digests, system, submission.package
    entry, addresses, body = Entry(facts, record), Addresses(settings.url or ""), submission.body
    citation = Citation.of(entry, [record], 0, addresses.record(entry.id), settings.service.provider)
    as_stored = settings.csw.iso == "original"
    return Publication(
        entry, addresses, lambda: body.content() if body else None, lambda: citation, as_stored=as_stored
    )


def _describe(publication: Publication, writers: Writers) -> dict[str, Any]:
    entry = publication.entry
    # What depends on the moment of loading is left out, so that the output is the same every time.
    unknown = ["dateChanged"]
    unknown += ["modified"] if entry.record.modified is None else []
    unknown += [] if entry.facts.system else ["dateUploaded", "dateModified"]
    return describe(entry, writers.warnings(publication), without=unknown)
