"""Records written in the formats that callers ask for."""
