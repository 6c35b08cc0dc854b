"""Reading a data file and its sidecars as one record."""

import os

from pygeoportal.errors import DocumentError, NoRecordError
from pygeoportal.formats import geodata, geodata_bundles
from pygeoportal.formats.reader import Reader
from pygeoportal.loading.contents import Content


def is_sidecar(reader: Reader, content: Content) -> bool:
    """Whether a file of a sidecar's name is metadata, sound or broken. Any other file must not be stored and served."""
    try:
        found = reader.parse(content.read(), content.origin).format
    except NoRecordError:
        return False
    except DocumentError:
        return True
    return found is not None and found[0] not in geodata.FORMATS


def bundled(reader: Reader, content: Content, sidecars: list[Content]) -> bytes | None:
    """The one document that holds them all; None if the file is no data file. Raises DocumentError."""
    document, _, found = reader.parse(content.read(), content.origin, content.local_path, content.is_partial)
    if found is None or found[0] not in geodata.FORMATS:
        return None
    name, data = os.path.basename(content.name), content.data
    for part in found[1].split(document) or ():
        assert isinstance(part.content, bytes)
        name, data = f"{name}.json", part.content
    # One that could not be opened is kept empty, and warned of when it is read.
    beside = {os.path.basename(one.name): one.data for one in sidecars}
    return geodata_bundles.pack(geodata_bundles.Bundle(name, data, beside))
