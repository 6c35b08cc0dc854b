"""What STAC APIs and OGC API Records have in common: paged lists of JSON objects."""
