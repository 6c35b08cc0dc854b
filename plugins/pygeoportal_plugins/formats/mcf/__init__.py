"""pygeometa's metadata control files."""
