"""The Tantivy index, derived from the store."""
