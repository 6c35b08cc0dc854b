"""Typed values and the rules for reading them; knows nothing of storage or protocols."""
