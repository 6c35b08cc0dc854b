"""From bytes to records and back, by way of the format plugins."""
