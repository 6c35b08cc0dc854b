"""The order of FGDC's elements, and what its sections share."""

from pygeoportal.plugin import xml
from pygeoportal.plugin.editing import Layout, Section, as_typed
from pygeoportal.plugin.xml import Element

# The standard's word for what it demands and nobody knows.
UNKNOWN = "Unknown"
CITATION = "idinfo/citation/citeinfo"
LAYOUT = Layout(
    {
        "metadata": "idinfo dataqual spdoinfo spref eainfo distinfo metainfo",
        "idinfo": "datsetid citation descript timeperd status spdom keywords taxonomy accconst useconst ptcontac",
        "citeinfo": "origin pubdate pubtime title edition geoform serinfo pubinfo othercit onlink",
        "descript": "abstract",
        "timeperd": "timeinfo current",
        "sngdate": "caldate time",
        "rngdates": "begdate begtime enddate endtime",
        "spdom": "descgeog bounding",
        "bounding": "westbc eastbc northbc southbc",
        "keywords": "theme place stratum temporal",
        "cntinfo": "cntperp cntorgp cntpos cntaddr cntvoice cnttdd cntfax cntemail",
        "cntperp": "cntper cntorg",
        "cntorgp": "cntorg cntper",
        "dataqual": "attracc logic complete posacc lineage",
        "procstep": "procdesc",
        "eainfo": "detailed",
        "attr": "attrlabl attrdef attrdefs attrdomv",
        "rdom": "rdommin rdommax attrunit",
    }
)


class FgdcSection(Section):
    def __init__(self, root: Element) -> None:
        self.root = root


def add_unknown(parent: Element, *paths: str) -> None:
    """Those that the parent lacks."""
    for path in paths:
        if xml.find(parent, path) is None:
            LAYOUT.put(parent, path, UNKNOWN)


def typed_text(element: Element) -> str:
    return as_typed(xml.prose_of(element))
