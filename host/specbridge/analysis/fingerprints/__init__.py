"""Similarity spectra and clustering."""
