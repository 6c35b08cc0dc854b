"""Finding files, reading them on every core, and committing them in batches."""
