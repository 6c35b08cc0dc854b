"""The query tree, the field table, and the parsers that build queries."""
