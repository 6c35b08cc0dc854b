"""Reading a data file and its sidecars as one record."""

import os
from itertools import islice

from msgspec.structs import replace

from pygeoportal.errors import DocumentError, NoRecordError
from pygeoportal.formats import geodata, geodata_bundles
from pygeoportal.formats.reader import Reader
from pygeoportal.loading.contents import Content


def as_sidecar(reader: Reader, content: Content) -> Content | None:
    """With whatever it includes from other files; None unless it is one metadata record, sound or broken.

    Any other file of such a name, as a configuration may be, must not be stored and served.
    """
    try:
        parsed = reader.parse(content.read(), content.origin, content.local_path)
    except DocumentError as error:
        return None if isinstance(error, NoRecordError) else content
    if parsed.format is None or parsed.format[0] in geodata.FORMATS:
        return None
    try:
        parts = list(islice(reader.split(parsed) or (), 2))
    except DocumentError:
        # It is warned of when it is read.
        return content
    if len(parts) > 1:
        return None
    return replace(content, data=parts[0].content) if parts and isinstance(parts[0].content, bytes) else content


def bundled(reader: Reader, content: Content, sidecars: list[Content]) -> bytes | None:
    """The one document that holds them all; None if the file is no data file. Raises DocumentError."""
    parsed = reader.parse(content.read(), content.origin, content.local_path, content.is_partial)
    if parsed.format is None or parsed.format[0] not in geodata.FORMATS:
        return None
    name, data = os.path.basename(content.name), content.data
    for part in reader.split(parsed) or ():
        assert isinstance(part.content, bytes)
        name, data = f"{name}.json", part.content
    # One that could not be opened is kept empty, and warned of when it is read.
    beside = {os.path.basename(one.name): one.data for one in sidecars}
    return geodata_bundles.pack(geodata_bundles.Bundle(name, data, beside))
