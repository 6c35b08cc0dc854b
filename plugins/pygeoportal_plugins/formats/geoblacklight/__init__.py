"""GeoBlacklight's records: Aardvark, 1.0 and what came before."""
