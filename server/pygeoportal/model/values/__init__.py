"""The kinds of value in a record, each with the one way in which it is spelled."""
