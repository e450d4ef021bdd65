"""Library search by the reflectance of TLC spots."""
