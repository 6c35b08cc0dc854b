"""The public files of other publishers, read as a load reads them."""

from functools import cache

import msgspec

from pygeoportal.errors import DocumentError
from pygeoportal.formats.reader import Reader
from pygeoportal.formats.wrappers import is_wrapper, unwrap
from pygeoportal.model.record import Record
from pygeoportal.model.text import xml
from pygeoportal.model.time.notation import interval_ends
from pygeoportal.settings import Settings
from support import SHARED, need

FORMATS = SHARED / "formats"


@cache
def reader():
    return Reader(Settings())


def records_in(path):
    """A path within the folder of samples, or any absolute one."""
    need((path := FORMATS / path).exists(), "the samples of formats (beside PYGEOPORTAL_CORPUS)")
    parts = [part for _, part in reader().parts(path.read_bytes(), str(path), path)]
    for failure in (part for part in parts if isinstance(part, DocumentError)):
        raise failure
    return [msgspec.json.decode(part.body.record, type=Record) for part in parts]


def published_files(folder):
    need((FORMATS / folder).is_dir(), f"the {folder} records (beside PYGEOPORTAL_CORPUS)")
    return sorted((FORMATS / folder).iterdir())


def unwrapped(path):
    content = path.read_bytes()
    return unwrap(content)[0][1] if path.suffix == ".xml" and is_wrapper(xml.parse(content)) else content


def published(name):
    """The record in the file whose name begins so, such as `dif-cmr9-01`."""
    (path,) = (path for path in published_files(name.partition("-")[0]) if path.name.startswith(name))
    return reader().read(unwrapped(path))


def boxes(record, digits=3):
    return [tuple(round(bound, digits) for bound in box) for box in record.footprint.all_boxes()]


def periods(record):
    return [interval_ends(interval) for interval in record.period.intervals]
