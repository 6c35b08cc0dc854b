"""The layer metadata that QGIS saves as `.qmd`."""

from babel import Locale

from pygeoportal.plugin import (
    Concern,
    Document,
    Draft,
    Format,
    Identifier,
    Keyword,
    NoRecordError,
    Relation,
    xml,
)
from pygeoportal.plugin.codes import ROLES, TOPICS, known_code
from pygeoportal.plugin.place import add_projected_box, read_numbers
from pygeoportal.plugin.text import is_safe, language_code, quoted, three_letter_code
from pygeoportal.plugin.xml import attribute, find_all, first_text, prose_of, texts
from pygeoportal_plugins.formats.free_text import addresses_in, read_size

_BOUNDS = ("minx", "miny", "maxx", "maxy")
# QGIS writes the greatest number that it has for a bound that was never set.
_UNSET = 1e300


class Qgis(Format):
    title = "QGIS metadata"
    syntaxes = ("xml",)
    suffixes = (".qmd",)

    def accepts(self, document: Document) -> bool:
        """Projects and styles have the same root, but none of these children."""
        return document.root_name == "qgis" and bool(find_all(document.root, "identifier|parentidentifier|abstract"))

    def split(self, document: Document) -> None:
        root = document.root
        has_box = not all(map(_is_unset, find_all(root, "extent/spatial")))
        if not (has_box or texts(root, "identifier|title|abstract|keywords")):
            raise NoRecordError("it is QGIS metadata with no identifier, title, abstract, keyword or extent")

    def read(self, document: Document, draft: Draft) -> None:
        root, record = document.root, draft.record
        record.format_id, record.type = "http://mrcc.com/qgis.dtd", first_text(root, "type") or "dataset"
        record.id, record.parent_id = draft.stated(first_text(root, "identifier")), first_text(root, "parentidentifier")
        record.related += [Relation("IsPartOf", record.parent_id)] if record.parent_id else []
        record.title, record.abstract = first_text(root, "title"), prose_of(xml.find(root, "abstract"))
        record.language = _language(first_text(root, "language"), draft)
        record.lineage = "\n\n".join(map(prose_of, find_all(root, "history")))
        if system := first_text(root, "crs/spatialrefsys/authid") or first_text(root, "crs/spatialrefsys/description"):
            record.reference_systems.append(Identifier(system))
        _read_keywords(root, draft)
        _read_conditions(root, draft)
        _read_contacts(root, draft)
        _read_links(root, draft)
        _read_dates(root, draft)
        _read_boxes(root, draft)


def _language(text: str, draft: Draft) -> str:
    """QGIS offers the codes of countries here as well, and often fills one in by itself."""
    if not text or language_code(three_letter_code(text)) in Locale("en").languages:
        return text
    draft.warn(f"the language {quoted(text)} is none that is known")
    return ""


def _read_keywords(root: xml.Element, draft: Draft) -> None:
    for group in find_all(root, "keywords"):
        vocabulary = attribute(group, "vocabulary")
        for word in texts(group, "keyword"):
            if vocabulary == "gmd:topicCategory" and (topic := known_code(TOPICS, word)):
                draft.record.topics.append(topic)
            else:
                draft.add_keyword(Keyword(word, thesaurus=vocabulary))


def _read_conditions(root: xml.Element, draft: Draft) -> None:
    for licence in texts(root, "license"):
        draft.add_licence(licence)
    draft.record.rights += map(prose_of, find_all(root, "constraints|rights"))
    draft.record.rights += [f"Fees: {fees}" for fees in texts(root, "fees") if draft.stated(fees)]


def _read_contacts(root: xml.Element, draft: Draft) -> None:
    for contact in find_all(root, "contact"):
        role = known_code(ROLES, first_text(contact, "role")) or "pointOfContact"
        person, organisation, email = (first_text(contact, name) for name in ("name", "organization", "email"))
        draft.add_party(role, person, organisation, email, position=first_text(contact, "position"))


def _read_links(root: xml.Element, draft: Draft) -> None:
    for link in find_all(root, "links/link"):
        url = attribute(link, "url")
        addresses = [url] if is_safe(url) else addresses_in(url)
        if url and not addresses:
            draft.warn(f"the link {quoted(url)} was left out: it is no address on the web")
        for address in addresses:
            draft.add_link(
                address,
                attribute(link, "type"),
                attribute(link, "name"),
                attribute(link, "description"),
                media_type=attribute(link, "mimeType"),
                size=read_size(draft, attribute(link, "size"), "bytes"),
                format=attribute(link, "format"),
            )


def _read_dates(root: xml.Element, draft: Draft) -> None:
    for date in find_all(root, "dates/date"):
        match attribute(date, "type"), attribute(date, "value"):
            case _, "":
                continue
            case "Created", text:
                draft.add_date("created", text)
            case "Published", text:
                draft.add_date("issued", text)
            case event, text:
                draft.add_date("other", text, "revision" if event == "Revised" else event.lower())
    for instant in texts(root, "extent/temporal/instant"):
        draft.add_period(instant)
    for period in find_all(root, "extent/temporal/period"):
        if xml.text_of(period):
            draft.add_period(first_text(period, "start"), first_text(period, "end"))


def _bounds(extent: xml.Element) -> list[float]:
    return [number for name in _BOUNDS for number in read_numbers(attribute(extent, name)) or []]


def _is_unset(extent: xml.Element) -> bool:
    written = [attribute(extent, name) for name in _BOUNDS]
    try:
        return not any(0 < abs(float(text or 0)) < _UNSET for text in written)
    except ValueError:
        return False


def _read_boxes(root: xml.Element, draft: Draft) -> None:
    for extent in find_all(root, "extent/spatial"):
        shown = quoted(" ".join(attribute(extent, name) for name in _BOUNDS), 120)
        system = attribute(extent, "crs") or first_text(root, "crs/spatialrefsys/authid") or "EPSG:4326"
        if _is_unset(extent):
            draft.note(Concern.UNUSABLE_FOOTPRINT, f"the box {shown} was left out: it was never set")
        elif len(bounds := _bounds(extent)) == 4:
            add_projected_box(draft, (bounds[0], bounds[1], bounds[2], bounds[3]), system)
        else:
            draft.note(Concern.UNUSABLE_FOOTPRINT, f"the box {shown} was left out: a bound is no number")
