"""Amounts from spectra: calibration, the assay methods and their statistics."""
