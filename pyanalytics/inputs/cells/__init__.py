"""Cells of text to numbers, years, positions and yes/no answers, for any kind of table."""
