"""From the query tree to Tantivy's queries."""
