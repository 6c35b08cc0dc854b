"""The kinds of site that can be harvested."""
