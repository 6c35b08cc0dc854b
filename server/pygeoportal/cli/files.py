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
from pygeoportal.store.submission import Submission


def register(commands: Commands) -> None:
    commands.add("inspect", inspect).add_argument("file", type=Path, metavar="FILE")
    parser = commands.add("convert", convert)
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--to", required=True, metavar="NAME", help="a format, such as iso, dc, datacite or bibtex")


def inspect(options: Namespace) -> int:
    """Print, as JSON, what would be indexed for a file."""
    submissions, failure = _read(options.file, Reader(read_settings(options)))
    if shown := list(map(_describe, submissions)):
        print(json.dumps(shown[0] if len(shown) == 1 else shown, indent=2, ensure_ascii=False))
    if failure:
        raise failure
    return DONE


def convert(options: Namespace) -> int:
    """Print a file's record in another format."""
    settings = read_settings(options)
    writers, reader = Writers(settings).by_name, Reader(settings)
    if options.to not in writers:
        raise ConfigurationError(f"--to must be one of {', '.join(sorted(writers))}, not {quoted(options.to)}")
    submissions, failure = _read(options.file, reader)
    if failure:
        raise failure
    if len(submissions) > 1:
        raise DocumentError(f"{options.file} holds {len(submissions)} records, and convert takes one")
    entry, body = _entry(submissions[0], moments.now()), submissions[0].body
    if entry.facts.format_type != "METADATA" or body is None:
        raise DocumentError(f"{options.file} is system metadata or a resource map, and describes no resource itself")
    for notice in entry.record.warnings:
        print(f"warning: {notice.message}", file=sys.stderr)
    addresses, service = Addresses(settings.url or ""), settings.service
    citation = Citation.of(entry, [entry.record], 0, addresses.record(entry.id), service.provider)
    publication = Publication(entry, addresses, body.content, lambda: citation, reader.read)
    output = write(writers[options.to], publication)
    sys.stdout.flush()
    sys.stdout.buffer.write(as_bytes(output) + (b"" if isinstance(output, str | bytes) else b"\n"))
    sys.stdout.buffer.flush()
    return DONE


def _read(path: Path, reader: Reader) -> tuple[list[Submission], DocumentError | None]:
    reads = [read for one in find_inputs([path], reader.suffixes) for read in read_content(reader, open_input(one))]
    submissions = [read[1] for read in reads if not isinstance(read, Result)]
    causes = [f"{read.name}: {read.cause}" for read in reads if isinstance(read, Result) and read.cause]
    if causes or not submissions:
        return submissions, DocumentError("\n".join(causes) or f"{path} holds no metadata")
    return submissions, None


def _entry(submission: Submission, now: int) -> Entry:
    record = msgspec.json.decode(submission.body.record, type=Record) if submission.body else Record()
    record.warnings, system = submission.warnings, submission.system
    rules = system.rules if system else submission.rules or Rules(read=(PUBLIC,))
    facts = Facts(submission.id, now, now, rules, origin=submission.origin, size=submission.size)
    facts.digests, facts.system, facts.package = submission.digests, system, submission.package
    return Entry(facts, record)


def _describe(submission: Submission) -> dict[str, Any]:
    entry = _entry(submission, 0)
    # What depends on the moment of loading is left out, so that the output is the same every time.
    unknown = ["dateChanged"]
    unknown += ["modified"] if entry.record.modified is None else []
    unknown += [] if submission.system else ["dateUploaded", "dateModified"]
    return describe(entry, with_warnings=True, without=unknown)
