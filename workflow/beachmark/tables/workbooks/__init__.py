"""Spreadsheet files as grids of text: a reader for each format, and what merged and hidden cells mean."""
