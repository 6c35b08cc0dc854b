"""Dates and periods: reading, reckoning and writing them."""
