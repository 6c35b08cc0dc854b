"""Where places come from. All of this runs in the process that builds a place file."""
