"""Checks an instrument against reference materials."""
