"""The harvester: sites, their sources, runs and reports."""
