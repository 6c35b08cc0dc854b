"""CSW's capabilities, and validators that read only this machine's copies of the schemas."""

import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from lxml import etree

VERSIONS = ["2.0.2", "3.0.0"]
_SHIPPED = Path(find_spec("pycsw").origin).parent / "core/schemas"


def capabilities(client, version="2.0.2", headers=None, **parameters):
    asked = {"service": "CSW", "request": "GetCapabilities", "version": version, **parameters}
    return etree.fromstring(client.get("/csw", query_string=asked, headers=headers).data)


def texts(root, path):
    """At a path of local names, anywhere below the root."""
    return [one.text for one in root.iterfind(".//" + "/".join(f"{{*}}{step}" for step in path.split("/")))]


def listed(root, constraint):
    return root.xpath(f"//*[@name='{constraint}']//*[local-name()='Value']/text()")


class _Local(etree.Resolver):
    def __init__(self, folder):
        self._moved = {
            r".*/xlinks?\.xsd": _SHIPPED / "w3c/1999/xlink.xsd",
            r".*/xml\.xsd": _SHIPPED / "w3c/2001/xml.xsd",
            r".*/ogc/((?:ows/1\.0\.0|gml/3\.2\.1)/\w+\.xsd)": folder / r"ogc/\1",
        }

    def resolve(self, url, _, context):
        for pattern, path in self._moved.items():
            if match := re.fullmatch(pattern, url):
                return self.resolve_filename(match.expand(str(path)), context)
        assert "://" not in url, f"{url} is not on this machine"
        return None


@cache
def validator(folder, *paths):
    """Of several schemas together, each of another namespace."""
    (parser := etree.XMLParser()).resolvers.add(_Local(folder))
    spaces = {folder / path: etree.parse(folder / path).getroot().get("targetNamespace") for path in paths}
    imports = "".join(f'<import namespace="{space}" schemaLocation="{path}"/>' for path, space in spaces.items())
    whole = f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{imports}</schema>'
    return etree.XMLSchema(etree.fromstring(whole, parser))


def assert_valid(root, folder):
    """By the schema of the document's version of CSW, with INSPIRE's."""
    is_older = root.get("version") == "2.0.2"
    csw = "ogc/csw/2.0.2/CSW-discovery.xsd" if is_older else _SHIPPED / "ogc/cat/csw/3.0/cswGetCapabilities.xsd"
    validator(folder, csw, "inspire_ds/1.0/inspire_ds.xsd").assertValid(root)
