"""RDF in its three syntaxes, read offline and in the order written, for the formats that are built on it."""
