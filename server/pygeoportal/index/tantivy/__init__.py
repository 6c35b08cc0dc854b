"""The engine that needs no server: Tantivy's files in the data folder."""
