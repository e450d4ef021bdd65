"""Library search by absorbance."""
