"""From shapes to pictures."""
