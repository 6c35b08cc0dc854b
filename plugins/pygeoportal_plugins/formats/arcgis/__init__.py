"""ArcGIS metadata, alone or beside an FGDC section."""
