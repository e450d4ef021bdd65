"""Measures what the manual claims."""
