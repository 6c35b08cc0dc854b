"""Changing Dublin Core in place, a module for each group of sections."""
