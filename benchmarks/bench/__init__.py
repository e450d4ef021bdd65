"""Speed and memory, each beside its peer in the same run. All spectra here are modelled."""
