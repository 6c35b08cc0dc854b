"""Text, its encodings and languages, and XML."""
