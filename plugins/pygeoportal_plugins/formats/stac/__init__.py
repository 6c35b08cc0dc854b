"""STAC: Items, Collections and Catalogs."""
