"""Errors and warnings: as data, as text and as JSON."""
