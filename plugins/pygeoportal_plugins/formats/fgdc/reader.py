"""What an FGDC document says of its subject, its extent and its conditions of use."""

import re
from itertools import filterfalse

from pygeoportal.plugin import Attribute, Document, Draft, Format, Keyword, xml
from pygeoportal.plugin.codes import TOPICS, known_code
from pygeoportal.plugin.editing import DocumentEditor
from pygeoportal.plugin.text import is_placeholder
from pygeoportal.plugin.time import Position
from pygeoportal.plugin.xml import Branch, find, find_all, first_text, prose_of, texts
from pygeoportal_plugins.formats.fgdc.citations import read_identifiers, read_relations
from pygeoportal_plugins.formats.fgdc.editor import FgdcEditor
from pygeoportal_plugins.formats.fgdc.lineage import read_lineage
from pygeoportal_plugins.formats.fgdc.links import read_links
from pygeoportal_plugins.formats.fgdc.parties import read_parties
from pygeoportal_plugins.formats.fgdc.spatial_reference import read_reference_systems, read_resolutions
from pygeoportal_plugins.formats.free_text import funding_in
from pygeoportal_plugins.formats.rings import add_polygon
from pygeoportal_plugins.formats.taxa import add_taxa

# The standard demands both kinds of constraint, so most documents answer that there is none.
_NO_CONDITION = re.compile(r"\W*(?:none|n/?a|not applicable|unknown)\W*", re.I)
_KEYWORD_KINDS = {"theme": "theme", "place": "place", "stratum": "stratum", "temporal": "temporal", "keywtax": "theme"}


class Fgdc(Format):
    def document_editor(self) -> DocumentEditor:
        return FgdcEditor()

    def accepts(self, document: Document) -> bool:
        return document.root_name == "metadata" and find(document.root, "idinfo") is not None

    def read(self, document: Document, draft: Draft) -> None:
        root, record = Branch(document.root), draft.record
        info = Branch(find(root, "idinfo"))
        citation = Branch(find(info, "citation/citeinfo"))
        record.format_id = "FGDC-STD-001.1-1999" if find_all(info, "taxonomy") else "FGDC-STD-001-1998"
        # Esri's MetaID is no identifier: documents made from one template share it.
        record.id = first_text(info, "datsetid") or first_text(root, "mdFileID")
        record.type, record.namespace = "dataset", "http://www.opengis.net/cat/csw/csdgm"
        _read_description(root, info, citation, draft)
        _read_keywords(root, info, draft)
        _read_attributes(root, draft)
        _read_places(info, draft)
        _read_periods(root, info, draft)
        read_parties(root, citation, draft)
        read_links(root, citation, draft)
        read_relations(root, citation, draft)
        read_identifiers(root, citation, draft)
        read_lineage(root, draft)
        read_reference_systems(root, draft)
        read_resolutions(root, draft)


def _read_description(root: Branch, info: Branch, citation: Branch, draft: Draft) -> None:
    record = draft.record
    record.title, *record.alternative_titles = texts(citation, "title") or [""]
    record.edition = first_text(citation, "edition")
    draft.add_extra("geoform", *filterfalse(is_placeholder, texts(citation, "geoform")))
    record.abstract = "\n\n".join(map(prose_of, find_all(info, "descript/abstract")))
    record.purpose = "\n\n".join(map(prose_of, find_all(info, "descript/purpose")))
    record.data_languages = texts(info, "descript/langdata")
    record.language = first_text(root, "metainfo/langmeta") or first_text(info, "descript/langdata")
    conditions = map(prose_of, find_all(info, "accconst|useconst"))
    record.rights = [text for text in conditions if not _NO_CONDITION.fullmatch(text)]
    record.projects = texts(root, "mercury/Project")
    record.funding = [funding for credit in texts(info, "datacred") for funding in funding_in(credit)]
    draft.set_status(first_text(info, "status/progress"))
    draft.set_update_frequency(first_text(info, "status/update"))
    for date in find_all(citation, "pubdate"):
        draft.add_date("issued", xml.text_of(date))
    draft.set_modified(first_text(root, "metainfo/metd"))


def _read_keywords(root: Branch, info: Branch, draft: Draft) -> None:
    record = draft.record
    for group in find_all(info, "keywords/*") + find_all(info, "taxonomy/keywtax"):
        thesaurus = first_text(group, "themekt|placekt|stratkt|tempkt|taxonkt")
        words = texts(group, "themekey|placekey|stratkey|tempkey|taxonkey")
        for word in words:
            draft.add_keyword(Keyword(word, thesaurus=thesaurus, kind=_KEYWORD_KINDS.get(xml.local_name(group), "")))
        if re.search(r"19115|\bISO\b", thesaurus):
            record.topics += [known_code(TOPICS, word) for word in words]
    record.keywords += texts(root, "mercury/Keywords") + texts(root, "mercury/Parameter_Description/*")
    record.places += texts(root, "mercury/Site_Information/Site")
    for taxonomy in find_all(info, "taxonomy"):
        add_taxa(draft, xml.descendants(taxonomy, "taxoncl"), "taxonrn", "taxonrv", "common")


def _read_attributes(root: Branch, draft: Draft) -> None:
    for entity in find_all(root, "eainfo/detailed"):
        table = first_text(entity, "enttyp/enttypl") or xml.attribute(entity, "Name")
        for column in find_all(entity, "attr"):
            name, definition = first_text(column, "attrlabl"), first_text(column, "attrdef")
            unit = first_text(column, "attrdomv/rdom/attrunit")
            draft.record.attributes.append(Attribute(name, definition, unit, table))


def _read_places(info: Branch, draft: Draft) -> None:
    draft.add_extra("site", *filterfalse(is_placeholder, texts(info, "spdom/descgeog")))
    for bounds in find_all(info, "spdom/bounding"):
        draft.add_box(*(first_text(bounds, side) for side in ("westbc", "southbc", "eastbc", "northbc")))
    for polygon in find_all(info, "spdom/dsgpoly"):
        rings = find_all(polygon, "dsgpolyo") + find_all(polygon, "dsgpolyx")
        add_polygon(draft, rings, "gring", "grngpoin", "gringlon", "gringlat")


def _read_periods(root: Branch, info: Branch, draft: Draft) -> None:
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
    if not texts(info, "timeperd/timeinfo") and texts(root, "mercury/begdate|enddate"):
        draft.add_period(first_text(root, "mercury/begdate"), first_text(root, "mercury/enddate"))
