"""The Catalogue Service for the Web, served by pycsw."""
