"""Queries as Solr answers them."""
