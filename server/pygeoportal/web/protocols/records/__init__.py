"""/records: one record at a time."""
