"""Changing FGDC documents in place, a module for each group of sections."""
