"""A parser into the query tree for each query language."""
