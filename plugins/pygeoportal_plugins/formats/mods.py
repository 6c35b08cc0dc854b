"""The Metadata Object Description Schema, 3.x."""

from pygeoportal.plugin import DateKind, Document, Draft, Format, xml
from pygeoportal.plugin.xml import find_all, first_text, text_of, texts

_DATE_KINDS: dict[str, DateKind] = {
    "dateIssued": "issued",
    "dateCreated": "created",
    "copyrightDate": "copyright",
    "dateOther": "other",
}
_CREATORS = {"", "creator", "cre", "author", "aut", "photographer", "pht", "cartographer", "ctg", "originator", "org"}


class Mods(Format):
    def accepts(self, document: Document) -> bool:
        return document.root_name == "mods"

    def read(self, document: Document, draft: Draft) -> None:
        root, record = document.root, draft.record
        record.format_id = "http://www.loc.gov/mods/v3"
        valid = [element for element in find_all(root, "identifier") if element.get("invalid") != "yes"]
        identifiers = [*texts(root, "recordInfo/recordIdentifier"), *filter(None, map(text_of, valid))]
        record.id = identifiers[0] if identifiers else ""
        for identifier in identifiers[1:]:
            draft.add_identifier(identifier)
        infos = sorted(find_all(root, "titleInfo"), key=lambda info: bool(info.get("type")))
        titles = [title for info in infos if (title := _title(info))]
        record.title, record.alternative_titles = (titles[0], titles[1:]) if titles else ("", [])
        record.abstract = " ".join(texts(root, "abstract"))
        record.type = first_text(root, "typeOfResource")
        record.language = first_text(root, "language/languageTerm")
        record.edition = first_text(root, "originInfo/edition")
        record.places = texts(root, "subject/geographic") + texts(root, "subject/hierarchicalGeographic/*")
        record.keywords = texts(root, "subject/topic|genre|occupation|name") + record.places
        record.keyword_uris = [term.get("valueURI", "") for term in find_all(root, "subject/*")]
        record.data_formats = texts(root, "physicalDescription/internetMediaType|form")
        record.rights = texts(root, "accessCondition")
        record.relations = texts(root, "relatedItem/titleInfo/title")
        dates = find_all(root, f"originInfo/{'|'.join(_DATE_KINDS)}")
        # The last date of a kind counts, and a range counts as its start; so the ends of ranges go first.
        for date in sorted(dates, key=lambda date: date.get("point") != "end"):
            draft.add_date(_DATE_KINDS[xml.local_name(date)], text_of(date))
        changed = first_text(root, "recordInfo/recordChangeDate") or first_text(root, "recordInfo/recordCreationDate")
        draft.set_modified(changed)
        for url in find_all(root, "location/url") + find_all(root, "location/holdingExternal/url"):
            protocol = "WWW:LINK-1.0-http--image-thumbnail" if url.get("access") == "preview" else "WWW:LINK"
            draft.add_link(text_of(url), protocol, url.get("displayLabel", ""), url.get("note", ""))
        _read_parties(root, draft)
        _read_places(root, draft)
        stated = [element for element in find_all(root, "subject/temporal") if text_of(element)]
        _read_periods(stated or find_all(root, "originInfo/dateValid|dateCaptured"), draft)


def _title(info: xml.Element) -> str:
    title = " ".join(texts(info, "nonSort") + texts(info, "title"))
    return ". ".join([": ".join(filter(None, [title, *texts(info, "subTitle")])), *texts(info, "partNumber|partName")])


def _read_parties(root: xml.Element, draft: Draft) -> None:
    for element in find_all(root, "name"):
        parts = [part for part in find_all(element, "namePart") if part.get("type") != "date"]
        parts.sort(key=lambda part: part.get("type") != "family")
        name = ", ".join(filter(None, map(text_of, parts))) or first_text(element, "displayForm")
        roles = {role.lower().rstrip(".") for role in texts(element, "role/roleTerm")} or {""}
        role = "originator" if roles & _CREATORS else "contributor"
        draft.add_party(role, *(("", name) if element.get("type") == "corporate" else (name, "")))
    for publisher in texts(root, "originInfo/publisher"):
        draft.add_party("publisher", organisation=publisher)


def _read_places(root: xml.Element, draft: Draft) -> None:
    written = texts(root, "subject/cartographics/coordinates")
    for text in written:
        draft.add_place(text)
    # An extension's envelope repeats the coordinates where there are some. Its corners are longitude first.
    for extension in [] if written else find_all(root, "extension"):
        for envelope in xml.descendants(extension, "Envelope"):
            crs = xml.attribute(envelope, "srsName")
            corners = first_text(envelope, "lowerCorner"), first_text(envelope, "upperCorner")
            draft.add_corners(*corners, "CRS:84" if crs in ("", "EPSG:4326") else crs)


def _read_periods(elements: list[xml.Element], draft: Draft) -> None:
    """A range is two elements, marked `point="start"` and `point="end"`."""
    begin = None
    for element in elements:
        text, point = text_of(element), element.get("point")
        if begin is not None and point != "end":
            draft.add_period(begin, "", once=True)
        if point == "end":
            draft.add_period(begin or "", text, once=True)
        elif point != "start":
            draft.add_period(text, once=True)
        begin = text if point == "start" else None
    if begin is not None:
        draft.add_period(begin, "", once=True)
