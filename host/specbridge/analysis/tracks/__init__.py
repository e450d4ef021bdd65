"""Spots on a TLC track."""
