"""Pure functions: arrays and spectra in, frozen results out. No files, ports or plots."""
