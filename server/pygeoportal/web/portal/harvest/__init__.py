"""The pages of the harvester."""
