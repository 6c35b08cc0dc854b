"""What the map service offers."""
