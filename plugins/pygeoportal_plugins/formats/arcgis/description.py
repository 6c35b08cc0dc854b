"""The texts, keywords, people, dates and conditions in the ArcGIS section."""

from pygeoportal.plugin import DateKind, Draft, Keyword, xml
from pygeoportal.plugin.codes import in_words
from pygeoportal.plugin.text import is_placeholder, is_safe
from pygeoportal.plugin.xml import attribute, find_all, first_text, prose_of, texts
from pygeoportal_plugins.formats.arcgis.codes import code, codes
from pygeoportal_plugins.formats.arcgis.extents import date_of
from pygeoportal_plugins.formats.free_text import funding_in

_KEYWORD_KINDS = {"themeKeys": "theme", "placeKeys": "place", "stratKeys": "stratum", "tempKeys": "temporal"}
_KEYWORD_KINDS |= {"discKeys": "discipline", "productKeys": "product", "subTopicCatKeys": "subTopicCategory"}
_KEYWORD_KINDS |= {"otherKeys": "", "searchKeys": "", "descKeys": ""}
# The thesaurus under which ArcGIS files the number of a content type.
_CONTENT_TYPES = "723f6998-058e-11dc-8314-0800200c9a66"
_PARTIES = (
    ("dataIdInfo/idCitation/citRespParty", "originator"),
    ("dataIdInfo/idPoC", "pointOfContact"),
    ("distInfo/distributor/distorCont", "distributor"),
    ("dqInfo/dataLineage/prcStep/stepProc", "processor"),
)
_DATES: dict[str, tuple[DateKind, str]] = {
    "createDate": ("created", ""),
    "creation": ("created", ""),
    "pubDate": ("issued", ""),
    "publication": ("issued", ""),
    "reviseDate": ("other", "revision"),
    "revision": ("other", "revision"),
    "adoptDate": ("other", "adopted"),
    "deprecDate": ("other", "deprecated"),
    "inForceDate": ("other", "inForce"),
    "notavailDate": ("other", "unavailable"),
    "supersDate": ("other", "superseded"),
}


def read_texts(root: xml.Element, draft: Draft) -> None:
    record, info = draft.record, xml.find(root, "dataIdInfo")
    title = xml.find(info, "idCitation/resTitle")
    # A title that ArcGIS keeps in step with the data is only the name of their file.
    if attribute(title, "Sync") != "TRUE" or not record.title or is_placeholder(record.title):
        record.title = draft.stated(xml.text_of(title)) or record.title
    record.title = record.title or first_text(root, "Esri/DataProperties/itemProps/itemName")
    record.alternative_titles += texts(info, "idCitation/resAltTitle")
    record.abstract = draft.stated(prose_of(xml.find(info, "idAbs"))) or record.abstract
    record.purpose = draft.stated(prose_of(xml.find(info, "idPurp"))) or record.purpose
    record.edition = first_text(info, "idCitation/resEd") or record.edition
    record.language = next(iter(_languages(root, "mdLang")), record.language)
    record.data_languages = _languages(info, "dataLang") or record.data_languages
    record.funding += [funding for credit in texts(info, "idCredit") for funding in funding_in(credit)]
    formats = texts(root, "distInfo/distFormat/formatName") + texts(info, "dsFormat/formatName")
    record.data_formats = formats + texts(root, "distInfo/distributor/distorFormat/formatName") or record.data_formats
    for locale in find_all(root, "Esri/locales/locale"):
        if language := attribute(locale, "language"):
            abstract = prose_of(xml.find(locale, "idAbs"))
            draft.add_translation(language, title=first_text(locale, "resTitle"), abstract=abstract)


def _languages(parent: xml.Parent, name: str) -> list[str]:
    return [value for one in find_all(parent, f"{name}/languageCode") if (value := attribute(one, "value"))]


def read_keywords(root: xml.Element, draft: Draft) -> None:
    draft.record.topics = codes(root, "dataIdInfo/tpCat/TopicCatCd", draft) or draft.record.topics
    for group in find_all(root, f"dataIdInfo/{'|'.join(_KEYWORD_KINDS)}"):
        thesaurus = xml.find(group, "thesaName")
        if attribute(thesaurus, "uuidref") == _CONTENT_TYPES:
            continue
        addresses = texts(thesaurus, "citId/identCode") + texts(thesaurus, "citOnlineRes/linkage")
        name, address = first_text(thesaurus, "resTitle"), next(filter(is_safe, addresses), "")
        for word in texts(group, "keyword"):
            draft.add_keyword(Keyword(word, "", name, address, _KEYWORD_KINDS[xml.local_name(group)]))


def read_parties(root: xml.Element, draft: Draft) -> None:
    """They come before those of the FGDC section, which stay only in the roles that they leave unfilled."""
    record = draft.record
    earlier, record.parties = record.parties, []
    for path, usual in _PARTIES:
        for party in find_all(root, path):
            _add_party(code(party, "role/RoleCd", draft) or usual, party, draft)
    # Whoever wrote the record is no author of the data.
    for party in find_all(root, "mdContact"):
        _add_party("pointOfContact", party, draft)
    filled = {party.role for party in record.parties if not is_placeholder(party.name)}
    filled |= {"originator"} if "author" in filled else set()
    record.parties += [party for party in earlier if party.role not in filled]


def _add_party(role: str, party: xml.Element, draft: Draft) -> None:
    person, organisation, position = (first_text(party, name) for name in ("rpIndName", "rpOrgName", "rpPosName"))
    email, url = first_text(party, "rpCntInfo/cntAddress/eMailAdd"), first_text(party, "rpCntInfo/cntOnlineRes/linkage")
    person = person or ("" if organisation else position)
    draft.add_party(role, person, organisation, email, identifiers=[url], position=position, url=url)


def read_dates(root: xml.Element, draft: Draft) -> None:
    citation = xml.find(root, "dataIdInfo/idCitation")
    dates = [(xml.local_name(one), date_of(one, draft)) for one in find_all(citation, "date/*")]
    for one in find_all(citation, "resRefDate"):
        dates.append((code(one, "refDateType/DateTypCd", draft), first_text(one, "refDate")))
    for name, text in dates:
        kind, event = _DATES.get(name, ("other", ""))
        if text:
            draft.add_date(kind, text, event)
    stamp = first_text(root, "mdDateSt")
    if stamp or draft.record.modified is None:
        draft.set_modified(stamp or first_text(root, "Esri/ModDate"))


def read_conditions(root: xml.Element, draft: Draft) -> None:
    constraints = find_all(root, "dataIdInfo/resConst")
    written = [prose_of(one) for holder in constraints for one in find_all(holder, "*/useLimit|othConsts|userNote")]
    for holder in constraints:
        listed = codes(holder, "LegConsts/accessConsts|useConsts/RestrictCd", draft)
        listed += codes(holder, "SecConsts/class/ClasscationCd", draft)
        written += [in_words(word) for word in listed if word not in ("otherRestrictions", "unclassified")]
    draft.record.rights += [text for text in written if text.lower().rstrip(".") != "none"]
