"""schema.org."""

from pygeoportal_plugins.formats.schemaorg.writer import SchemaOrg

__all__ = ["SchemaOrg"]
