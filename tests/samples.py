"""The public files of other publishers, read as a load reads them."""

from functools import cache

import msgspec

from pygeoportal.errors import DocumentError
from pygeoportal.formats.reader import Reader
from pygeoportal.model.record import Record
from pygeoportal.model.time.notation import interval_ends
from pygeoportal.settings import Settings
from support import SHARED, need

FORMATS = SHARED / "formats"


@cache
def _reader():
    return Reader(Settings())


def records_in(path):
    """A path within the folder of samples, or any absolute one."""
    need((path := FORMATS / path).exists(), "the samples of formats (beside PYGEOPORTAL_CORPUS)")
    parts = [part for _, part in _reader().parts(path.read_bytes(), str(path), path)]
    for failure in (part for part in parts if isinstance(part, DocumentError)):
        raise failure
    return [msgspec.json.decode(part.body.record, type=Record) for part in parts]


def periods_of(record):
    return [interval_ends(interval) for interval in record.period.intervals]
