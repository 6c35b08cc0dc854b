"""What the editor works on: a new record, a stored document, or the description that is stored with a data file."""

import posixpath
import uuid
from collections.abc import Callable
from dataclasses import dataclass

from pygeoportal.errors import DocumentError, NotFoundError, quoted
from pygeoportal.formats import geodata, geodata_bundles
from pygeoportal.formats.form import DocumentEditor, Form, FormError
from pygeoportal.model.entry import Entry
from pygeoportal.web import context


@dataclass(frozen=True)
class Subject:
    form: Form
    # From a changed form to the metadata, and from those to all that is stored.
    write: Callable[[Form], bytes]
    store: Callable[[bytes], bytes] = bytes


def new_subject() -> Subject:
    identifier = uuid.uuid4().urn
    return Subject(Form({}), lambda form: context.catalog().editors.new_document(identifier, form))


def subject_of(entry: Entry) -> Subject | None:
    """None if it cannot be changed here."""
    if entry.facts.source or not entry.facts.digest:
        return None
    editor = context.catalog().editors.find(entry.record)
    if not editor and not geodata.holds_data(entry.record):
        return None
    if (content := context.view().content(entry)) is None:
        raise NotFoundError(f"{quoted(entry.id)} has just been replaced or deleted; try again")
    try:
        return _in_place(editor, content) if editor else _beside_data(entry, content)
    except (DocumentError, FormError):
        # Its page then offers the other ways to change it.
        return None


def _in_place(editor: DocumentEditor, content: bytes) -> Subject:
    return Subject(editor.read(content), lambda form: editor.write(content, form))


def _beside_data(entry: Entry, content: bytes) -> Subject | None:
    """The data stay as they are. What is said of them goes into a sidecar, which is made if there is none."""
    catalog, bundle = context.catalog(), geodata_bundles.unpack(content)
    if not bundle.sidecars:
        name = geodata_bundles.data_name(content, entry.facts.file_name)
        sidecar, described = (
            f"{name}.xml",
            catalog.editors.new_document(entry.id, catalog.editors.form_of(entry.record)),
        )
    elif len(bundle.sidecars) == 1:
        name, (sidecar, described) = geodata_bundles.data_name(bundle.data, bundle.name), *bundle.sidecars.items()
        sidecar = posixpath.join(posixpath.dirname(name), sidecar)
    else:
        return None
    editor = catalog.editors.find(catalog.reader.read(described)) if name else None
    if editor is None:
        return None
    inner = _in_place(editor, described)
    return Subject(
        inner.form,
        inner.write,
        lambda text: geodata_bundles.pack(geodata_bundles.Bundle(name, bundle.data, {sidecar: text})),
    )
