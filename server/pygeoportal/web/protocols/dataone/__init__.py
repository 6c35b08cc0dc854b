"""The reading part of the API of a DataONE member node."""
