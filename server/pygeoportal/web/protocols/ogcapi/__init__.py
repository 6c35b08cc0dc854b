"""OGC API Records and Features, served by pygeoapi."""
