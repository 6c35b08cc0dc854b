"""Records made from data files themselves: netCDF, GeoTIFF, GeoParquet, and tables with coordinates."""
