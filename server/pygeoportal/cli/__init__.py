"""The pygeoportal command."""
