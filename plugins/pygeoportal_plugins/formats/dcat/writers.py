"""The writers of DCAT-AP 3."""

from pygeoportal.plugin import Publication, Writer, xml
from pygeoportal_plugins.formats.dcat.writing import described
from pygeoportal_plugins.formats.dcat.writing_rdf import as_rdf_xml, as_turtle


class DcatRdfXml(Writer):
    name = "dcat"
    media_type = "application/rdf+xml"
    title = "DCAT-AP (RDF/XML)"

    def write(self, publication: Publication) -> xml.Element:
        return as_rdf_xml(described(publication))


class DcatTurtle(Writer):
    name = "ttl"
    media_type = "text/turtle"
    title = "DCAT-AP (Turtle)"

    def write(self, publication: Publication) -> str:
        return as_turtle(described(publication))
