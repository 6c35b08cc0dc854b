"""Metadata formats."""
