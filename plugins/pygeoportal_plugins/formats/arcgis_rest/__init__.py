"""What an ArcGIS server says of its services and layers, in JSON."""
