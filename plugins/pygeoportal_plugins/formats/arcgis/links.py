"""The addresses, identifiers and related works in the ArcGIS section."""

from pygeoportal.plugin import Draft, LinkRole, Relation, xml
from pygeoportal.plugin.codes import read_doi
from pygeoportal.plugin.text import is_safe, quoted
from pygeoportal.plugin.xml import find_all, first_text, texts
from pygeoportal_plugins.formats.arcgis.codes import code
from pygeoportal_plugins.formats.free_text import addresses_in, is_page, read_size
from pygeoportal_plugins.formats.iso.codes import ASSOCIATIONS

_ROLES: dict[str, LinkRole] = {"download": "download", "information": "page", "order": "page", "search": "page"}


def read_links(root: xml.Element, draft: Draft) -> None:
    links, earlier = draft.record.links, len(draft.record.links)
    for options in find_all(root, "distInfo/distTranOps") + find_all(root, "distInfo/distributor/distorTran"):
        sources = find_all(options, "onLineSrc")
        # Of several files, the size could be that of each or of all.
        size = first_text(options, "transSize") if len(sources) == 1 else ""
        for source in sources:
            _add_source(source, size, draft)
    for source in find_all(root, "dataIdInfo/idCitation/citOnlineRes"):
        _add_source(source, "", draft)
    for picture in find_all(root, "dataIdInfo/graphOver"):
        for url in _addresses(first_text(picture, "bgFileName"), draft):
            draft.add_link(url, description=first_text(picture, "bgFileDesc"), role="thumbnail")
    for url in filter(is_safe, texts(root, "dataSetURI")):
        if all(link.url != url for link in links[earlier:]):
            draft.add_link(url)
    own = {link.url for link in links[earlier:]}
    links[:] = links[earlier:] + [link for link in links[:earlier] if link.url not in own]


def _add_source(source: xml.Element, size: str, draft: Draft) -> None:
    for url in _addresses(first_text(source, "linkage"), draft):
        role = _ROLES.get(code(source, "orFunct/OnFunctCd", draft))
        # ArcGIS 9 puts the number of a content type in the description.
        description = "" if (text := first_text(source, "orDesc")).isdigit() else text
        length = read_size(draft, size, "MB") if role == "download" and not is_page(url) else None
        draft.add_link(
            url, first_text(source, "protocol"), first_text(source, "orName"), description, role=role, size=length
        )


def _addresses(text: str, draft: Draft) -> list[str]:
    found = [text] if is_safe(text) and " " not in text else addresses_in(text)
    if not found and text != "file://" and draft.stated(text):
        draft.warn(f"the link {quoted(text)} was left out: it is no address on the web")
    return found


def read_identifiers(root: xml.Element, draft: Draft) -> None:
    citation, record = xml.find(root, "dataIdInfo/idCitation"), draft.record
    earlier, record.identifiers = record.identifiers, []
    for text in filter(draft.stated, texts(citation, "citId/identCode") + texts(root, "dataSetURI")):
        draft.add_identifier(text)
    for scheme in ("isbn", "issn"):
        draft.add_identifier(first_text(citation, scheme), scheme)
    for text in texts(citation, "citOnlineRes/linkage") + texts(citation, "otherCitDet"):
        draft.add_identifier(read_doi(text), "doi")
    record.identifiers += earlier


def read_relations(root: xml.Element, draft: Draft) -> None:
    record = draft.record
    if parent := draft.stated(first_text(root, "mdParentID")):
        record.parent_id = parent
        record.related.append(Relation("IsPartOf", parent))
    for aggregate in find_all(root, "dataIdInfo/aggrInfo"):
        kind = ASSOCIATIONS.get(code(aggregate, "assocType/AscTypeCd", draft), "")
        title = first_text(aggregate, "aggrDSName/resTitle")
        target = first_text(aggregate, "aggrDSIdent/identCode") or _address(xml.find(aggregate, "aggrDSName"))
        if title or target:
            record.related.append(Relation(kind, target, title))
    for source in find_all(root, "dqInfo/dataLineage/dataSource/srcCitatn"):
        if target := _address(source):
            record.related.append(Relation("IsDerivedFrom", target, first_text(source, "resTitle")))
    for name in texts(root, "dataIdInfo/idCitation/datasetSeries/seriesName"):
        record.related.append(Relation("IsPartOf", title=name))


def _address(citation: xml.Element | None) -> str:
    return first_text(citation, "citId/identCode") or first_text(citation, "citOnlineRes/linkage")
