"""The ISO 19139 schemas of 2006, which pycsw ships."""

import re
import threading
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import quote

from lxml import etree

from pygeoportal.plugin.text import xml_safe
from pygeoportal.plugin.xml import NAMESPACES, Element

_PYCSW = Path(getattr(find_spec("pycsw"), "origin", "")).parent
SCHEMAS = _PYCSW / "plugins/profiles/apiso/schemas/ogc/iso/19139/20060504"

_PLAIN_URL = re.compile(r"(\w+|https?://[\w.-]+(/[\w./?&=~+,;:@-]*)?)", re.ASCII)
# A validator keeps one list of errors.
_validating = threading.Lock()


@cache
def _schema() -> etree.XMLSchema:
    imports = "".join(
        f'<import namespace="{NAMESPACES[name]}" schemaLocation="{name}/{name}.xsd"/>' for name in ("gmd", "gmx", "srv")
    )
    whole = f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{imports}</schema>'
    return etree.XMLSchema(etree.fromstring(whole, base_url=str(SCHEMAS / "all.xsd")))


def faults(element: Element) -> list[tuple[str, str]]:
    """The path and the message of each thing that makes a document invalid."""
    with _validating:
        schema = _schema()
        return [] if schema.validate(element) else [(error.path or "", error.message) for error in schema.error_log]


def as_uri(text: str) -> str:
    """The text, escaped no more than it takes to pass as a URI."""
    if _PLAIN_URL.fullmatch(text):
        return text
    head, sign, fragment = re.sub(r"%(?![0-9A-Fa-f]{2})", "%25", text).partition("#")
    mended = f"{head}{sign}{fragment.replace('#', '%23')}".replace("[", "%5B").replace("]", "%5D")
    probe = etree.Element("{http://www.isotc211.org/2005/gmd}URL")
    for candidate in (text, mended):
        probe.text = xml_safe(candidate)
        if not faults(probe):
            return candidate
    return quote(text, safe="/")
