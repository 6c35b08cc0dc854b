"""Reading publishers' files where they lie, and their extents in a form that is easy to compare."""

from functools import cache

from pygeoportal.formats.reader import Reader
from pygeoportal.formats.wrappers import is_wrapper, unwrap
from pygeoportal.model.text import xml
from pygeoportal.model.time.notation import interval_ends
from pygeoportal.settings import Settings
from support import SHARED, need


@cache
def reader():
    return Reader(Settings())


def published_files(folder):
    need((SHARED / "formats" / folder).is_dir(), f"the {folder} records (beside PYGEOPORTAL_CORPUS)")
    return sorted((SHARED / "formats" / folder).iterdir())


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
