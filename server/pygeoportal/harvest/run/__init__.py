"""One harvest of one site."""
