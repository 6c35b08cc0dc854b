"""ArcGIS metadata. Where an FGDC section stands beside it, that fills the gaps."""

from copy import deepcopy

from pygeoportal.plugin import Document, Draft, Format, NoRecordError, xml
from pygeoportal.plugin.text import is_placeholder
from pygeoportal.plugin.xml import attribute, find_all
from pygeoportal_plugins.formats.arcgis import description, extents, links
from pygeoportal_plugins.formats.arcgis.codes import code
from pygeoportal_plugins.formats.arcgis.quality import read_quality
from pygeoportal_plugins.formats.fgdc import Fgdc

_BOXES = ("dataIdInfo/dataExt/geoEle/GeoBndBox/westBL", "dataIdInfo/geoBox/westBL")
_DESCRIPTIVE = (
    *_BOXES,
    "dataIdInfo/idCitation/resTitle",
    "dataIdInfo/idAbs|idPurp",
    "dataIdInfo/searchKeys|themeKeys|placeKeys/keyword",
    "Esri/DataProperties/itemProps/nativeExtBox/westBL",
    "eainfo/detailed/attr/attrdef",
    "idinfo/citation/citeinfo/title",
    "idinfo/descript/abstract|purpose",
    "idinfo/keywords/*/themekey|placekey",
    "idinfo/spdom/bounding/westbc",
    "idinfo/datsetid",
    "mdFileID",
)
# Where the ArcGIS section has the first, the second is not read: these values add up, and cannot be overwritten.
_OVERRULED = (
    *((box, "idinfo/spdom/bounding") for box in _BOXES),
    (extents.PERIODS, "idinfo/timeperd"),
    ("dataIdInfo/idStatus/ProgCd", "idinfo/status/progress"),
    ("dataIdInfo/resMaint/maintFreq/MaintFreqCd", "idinfo/status/update"),
    ("dataIdInfo/idCitation/date/pubDate", "idinfo/citation/citeinfo/pubdate"),
    ("dataIdInfo/themeKeys/keyword", "idinfo/keywords/theme"),
    ("dataIdInfo/placeKeys/keyword", "idinfo/keywords/place"),
    ("dataIdInfo/tempKeys/keyword", "idinfo/keywords/temporal"),
    ("dataIdInfo/resConst/*/useLimit", "idinfo/useconst"),
    ("dataIdInfo/resConst/*/othConsts", "idinfo/accconst"),
    ("dataIdInfo/idCredit", "idinfo/datacred"),
    ("mdDateSt", "metainfo/metd"),
)
_CONTINUAL = "001"


class ArcGis(Format):
    title = "ArcGIS metadata"
    syntaxes = ("xml",)

    def accepts(self, document: Document) -> bool:
        """An FGDC document stays one if ArcGIS has only added what it found in the data."""
        if document.root_name != "metadata" or not find_all(root := document.root, "Esri|dataIdInfo"):
            return False
        if not find_all(root, "idinfo"):
            return True
        if find_all(root, "dataIdInfo") and (find_all(root, "Esri/ArcGISFormat") or _says(root, "dataIdInfo/idAbs")):
            return True
        return bool(find_all(root, "Esri/CreaDate")) and not _describes(root)

    def split(self, document: Document) -> None:
        if not _describes(document.root):
            raise NoRecordError(
                "it is ArcGIS metadata that describes nothing: it has no title, abstract, keyword or box"
            )

    def read(self, document: Document, draft: Draft) -> None:
        root, record = document.root, draft.record
        _drop_encoded_files(root)
        # ArcGIS keeps its attributes in FGDC's elements, so there is something to read even with no FGDC section.
        Fgdc().read(Document(document.content, _gaps(root)), draft)
        if not find_all(root, "idinfo"):
            record.format_id, record.namespace = "http://www.esri.com/metadata/", document.root_namespace
        record.type = code(root, "mdHrLv/ScopeCd", draft) or record.type
        draft.set_status(code(root, "dataIdInfo/idStatus/ProgCd", draft))
        if attribute(xml.find(root, "dataIdInfo/resMaint/maintFreq/MaintFreqCd"), "value") == _CONTINUAL:
            draft.set_update_frequency("continual")
        description.read_texts(root, draft)
        description.read_keywords(root, draft)
        description.read_parties(root, draft)
        description.read_dates(root, draft)
        description.read_conditions(root, draft)
        extents.read_places(root, draft)
        extents.read_periods(root, draft)
        links.read_links(root, draft)
        links.read_identifiers(root, draft)
        links.read_relations(root, draft)
        read_quality(root, draft)


def _says(root: xml.Element, path: str) -> bool:
    values = (xml.text_of(element) or attribute(element, "value") for element in find_all(root, path))
    return any(value and not is_placeholder(value) for value in values)


def _describes(root: xml.Element) -> bool:
    return any(_says(root, path) for path in _DESCRIPTIVE)


def _gaps(root: xml.Element) -> xml.Element:
    """A copy in which the FGDC section says only what the ArcGIS one does not."""
    copy = deepcopy(root)
    for own, overruled in _OVERRULED:
        for element in find_all(copy, overruled) if _says(root, own) else ():
            if (parent := element.getparent()) is not None:
                parent.remove(element)
    return copy


def _drop_encoded_files(root: xml.Element) -> None:
    """Thumbnails and enclosures in Base64 would be indexed as words. The stored bytes keep them."""
    for element in find_all(root, "Binary/*/Data") + find_all(root, "Esri/DataProperties/coordRef/peXml"):
        element.text = None
