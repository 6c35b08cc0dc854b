"""The database that holds the truth: documents, their facts, and the log of their changes."""
