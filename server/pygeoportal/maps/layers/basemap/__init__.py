"""The base map: land and water from GSHHG, and names from the gazetteer."""
