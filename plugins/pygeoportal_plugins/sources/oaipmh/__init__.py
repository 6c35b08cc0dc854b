"""An OAI-PMH repository."""

from pygeoportal_plugins.sources.oaipmh.source import OaiPmh

__all__ = ["OaiPmh"]
