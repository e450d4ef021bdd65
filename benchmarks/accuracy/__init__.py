"""Each method on measured spectra with known answers."""
