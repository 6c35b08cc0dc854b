"""Places by name: the world's from packages, and the operator's own."""
