"""The capabilities of a WMS, a WMTS or a WFS: a record for the service, and one for each layer."""
