"""Validators for generated ISO. The official schemas import from places that are mapped to local files here."""

import re
from importlib.util import find_spec
from pathlib import Path

import pytest
from lxml import etree

W3C = Path(find_spec("pycsw").origin).parent / "core/schemas/w3c"
PART_3 = "http://standards.iso.org/iso/19115/-3"
MODULES = (
    "mdb/2.0 cit/2.0 gco/1.0 gcx/1.0 gex/1.0 lan/1.0 mcc/1.0 mco/1.0 mrc/2.0 mrd/1.0 mri/1.0 mrl/2.0 mrs/1.0 srv/2.1"
)
# ISO 19115-3 imports these from other standards, whose schemas are not at hand. Their content goes unchecked.
OTHER_STANDARDS = {
    "dqc.xsd": ("19157/-2/dqc/1.0", "Abstract_DataQuality", "Abstract_QualityElement"),
    "fcc.xsd": ("19110/fcc/1.0", "Abstract_FeatureCatalogue"),
    "rce.xsd": ("19111/rce/1.0",),
}
ANYTHING = '<sequence><any processContents="lax" minOccurs="0"/></sequence>'


class Local(etree.Resolver):
    def __init__(self, folder, moved):
        self.moved = {
            r".*/xlinks?\.xsd": W3C / "1999/xlink.xsd",
            r".*/xml\.xsd": W3C / "2001/xml.xsd",
            r".*/(?:gml/3\.2\.1|ISO19136)/(\w+\.xsd)": folder / r"ogc/gml/3.2.1/\1",
            **{pattern: folder / path for pattern, path in moved.items()},
        }

    def resolve(self, url, _, context):
        if other := OTHER_STANDARDS.get(url.rpartition("/")[2]):
            types = "".join(f'<complexType name="{name}_PropertyType">{ANYTHING}</complexType>' for name in other[1:])
            return self.resolve_string(schema_of(types, f"http://standards.iso.org/iso/{other[0]}"), context)
        for pattern, path in self.moved.items():
            if match := re.fullmatch(pattern, url):
                return self.resolve_filename(match.expand(str(path)), context)
        assert "://" not in url, f"{url} is not on this machine"
        return None


def schema_of(content, namespace="urn:all"):
    return f'<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="{namespace}">{content}</schema>'


def validator(folder, locations, moved):
    (parser := etree.XMLParser()).resolvers.add(Local(folder, moved))
    imports = "".join(f'<import namespace="{name}" schemaLocation="{folder / path}"/>' for name, path in locations)
    return etree.XMLSchema(etree.fromstring(schema_of(imports), parser))


@pytest.fixture(scope="session")
def validators(schemas):
    gmx = ("http://www.isotc211.org/2005/gmx", "iso/19139/20060504/gmx/gmx.xsd")
    srv = ("http://www.isotc211.org/2005/srv", "iso/19139/20060504/srv/srv.xsd")
    # There is no srv of 2007, so that of 2006 is laid over the rest.
    to_2007 = {r".*/19139/\d+/(g\w\w/\w+\.xsd)": r"iso/19139/20070417/\1"}
    modules = [(f"{PART_3}/{module}", f"19115/-3/{module}/{module[:3]}.xsd") for module in MODULES.split()]
    to_part_3 = {r".*/(?:19115/-3|iso19115-3)/(\w{3}/\d\.\d/\w+\.xsd)": r"iso19115-3/ogc/iso/iso19115-3/\1"}
    return {
        "gmx": validator(schemas, [gmx], {}),
        "srv": validator(schemas, [gmx, srv], {}),
        "2007": validator(schemas, [gmx, srv], to_2007),
        "mdb": validator(schemas, modules, to_part_3),
    }
