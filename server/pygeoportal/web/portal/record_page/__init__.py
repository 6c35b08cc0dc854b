"""A record's page."""

from pygeoportal.web.portal.record_page.page import record_page

__all__ = ["record_page"]
