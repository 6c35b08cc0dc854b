"""FGDC CSDGM, with its biological, Esri and Mercury variants."""

import re

from pygeoportal.plugin import Document, Draft, Format, xml
from pygeoportal.plugin.time import Position
from pygeoportal.plugin.xml import find, find_all, first_text, texts
from pygeoportal_plugins.formats.rings import add_polygon

_URL = re.compile(r"(?:https?|ftp)://[^\s<>\"]+", re.IGNORECASE)


class Fgdc(Format):
    def accepts(self, document: Document) -> bool:
        return document.root_name == "metadata" and find(document.root, "idinfo") is not None

    def read(self, document: Document, draft: Draft) -> None:
        root, record = document.root, draft.record
        info = find(root, "idinfo")
        citation = find(info, "citation/citeinfo")
        record.format_id = "FGDC-STD-001.1-1999" if find_all(info, "taxonomy") else "FGDC-STD-001-1998"
        # Esri's MetaID is no identifier: documents made from one template share it.
        record.id = first_text(info, "datsetid") or first_text(root, "mdFileID")
        record.type, record.namespace = "dataset", "http://www.opengis.net/cat/csw/csdgm"
        record.title = first_text(citation, "title")
        record.edition = first_text(citation, "edition")
        record.abstract = first_text(info, "descript/abstract")
        record.purpose = first_text(info, "descript/purpose")
        record.language = first_text(info, "descript/langdata")
        record.keywords = texts(info, "keywords/*/themekey|placekey|stratkey|tempkey")
        record.places = texts(info, "keywords/place/placekey")
        record.rights = texts(info, "accconst|useconst")
        record.data_formats = texts(root, "distinfo/stdorder/digform/digtinfo/formname")
        record.attribute_names = texts(root, "eainfo/detailed/attr/attrlabl")
        record.projects = texts(root, "mercury/Project")
        for taxonomy in find_all(info, "taxonomy"):
            record.scientific_names += map(xml.text_of, xml.descendants(taxonomy, "taxonrv"))
        for date in find_all(citation, "pubdate"):
            draft.add_date("issued", xml.text_of(date))
        draft.set_modified(first_text(root, "metainfo/metd"))
        _read_parties(root, citation, draft)
        _read_links(root, citation, draft)
        _read_places(info, draft)
        _read_periods(info, draft)
        if not texts(info, "timeperd/timeinfo") and texts(root, "mercury/begdate|enddate"):
            draft.add_period(first_text(root, "mercury/begdate"), first_text(root, "mercury/enddate"))


def _read_parties(root: xml.Element, citation: xml.Element | None, draft: Draft) -> None:
    for name in texts(citation, "origin"):
        draft.add_party("originator", name)
    for name in texts(citation, "pubinfo/publish"):
        draft.add_party("publisher", organisation=name)
    for role, path in (
        ("pointOfContact", "idinfo/ptcontac/cntinfo"),
        ("distributor", "distinfo/distrib/cntinfo"),
        ("pointOfContact", "metainfo/metc/cntinfo"),
    ):
        for contact in find_all(root, path):
            person, organisation = first_text(contact, "*/cntper"), first_text(contact, "*/cntorg")
            draft.add_party(role, person, organisation, first_text(contact, "cntemail"))


def _read_links(root: xml.Element, citation: xml.Element | None, draft: Draft) -> None:
    downloads = "distinfo/stdorder/digform/digtopt/onlinopt/computer/networka/networkr"
    for protocol, written in (
        ("WWW:LINK", texts(citation, "onlink")),
        ("WWW:DOWNLOAD", texts(root, downloads)),
        ("WWW:LINK-1.0-http--image-thumbnail", texts(root, "idinfo/browse/browsen")),
    ):
        for text in written:
            for url in _URL.findall(text):
                draft.add_link(url, protocol)


def _read_places(info: xml.Element | None, draft: Draft) -> None:
    for bounds in find_all(info, "spdom/bounding"):
        draft.add_box(*(first_text(bounds, side) for side in ("westbc", "southbc", "eastbc", "northbc")))
    for polygon in find_all(info, "spdom/dsgpoly"):
        rings = find_all(polygon, "dsgpolyo") + find_all(polygon, "dsgpolyx")
        add_polygon(draft, rings, "gring", "grngpoin", "gringlon", "gringlat")


def _read_periods(info: xml.Element | None, draft: Draft) -> None:
    for period in find_all(info, "timeperd"):
        for entry in xml.descendants(period, "sngdate", "rngdates"):
            if ages := [xml.text_of(age) for age in xml.descendants(entry, "geolest")]:
                draft.add_period(" to ".join(ages))
            elif xml.local_name(entry) == "sngdate":
                for date in texts(entry, "caldate") or [""]:
                    draft.add_period(Position(date, first_text(entry, "time")))
            else:
                draft.add_period(
                    Position(first_text(entry, "begdate"), first_text(entry, "begtime")),
                    Position(first_text(entry, "enddate"), first_text(entry, "endtime")),
                )
