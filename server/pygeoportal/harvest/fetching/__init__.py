"""Listing and fetching what a remote site has."""
