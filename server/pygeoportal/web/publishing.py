"""Entries made ready for the writers, under the addresses of the current request."""

from collections.abc import Sequence
from typing import Any

from flask import g, request

from pygeoportal.errors import RequestError, quoted
from pygeoportal.formats.citation import Citation
from pygeoportal.formats.writer import Publication, Writer
from pygeoportal.formats.writers import write_json
from pygeoportal.model.entry import Entry
from pygeoportal.search import related
from pygeoportal.search.view import View
from pygeoportal.web import context

ISO_FORMS = ("compatible", "original")


def publish(entry: Entry, view: View, element_set: str = "full", elements: Sequence[str] = ()) -> Publication:
    catalog, addresses = context.catalog(), context.addresses()
    service = catalog.settings.service

    def cite() -> Citation:
        return related.citation_of(entry, view, addresses.record(entry.id), service.provider)

    return Publication(
        entry, addresses, lambda: view.content(entry), cite, element_set, elements, iso_form() == "original"
    )


def iso_form() -> str:
    """`compatible` or `original`: as a resumption token, the address or the configuration says."""
    form = g.get("iso_form") or request.args.get("iso") or context.catalog().settings.csw.iso
    if form not in ISO_FORMS:
        raise RequestError(f"iso must be {' or '.join(ISO_FORMS)}, not {quoted(form)}", "iso")
    return form


def shipped_writer(name: str) -> Writer:
    return context.catalog().writers.shipped[name]


def json_of(name: str, entry: Entry, view: View) -> dict[str, Any]:
    """An entry as the built-in writer of that name gives it."""
    return write_json(shipped_writer(name), publish(entry, view))
