"""Spreadsheets with a data set in each row."""
