"""Changing XML documents in place, for the editors of formats."""
