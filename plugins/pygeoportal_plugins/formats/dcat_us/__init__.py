"""DCAT-US, the data.json of American agencies, and the feeds of ArcGIS Hub."""
