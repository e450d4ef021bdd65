"""Modelled infrared fingerprints, in known groups."""

import numpy as np

from specbridge import Spectrum

X = np.arange(800.0, 1801.0, 4)
MARKERS = (1290, 1440, 1530)


def gaussian(centre, width=12, x=X):
    return np.exp(-0.5 * ((x - centre) / width) ** 2)


def matrix(x=X):
    """What all the samples share. It is empty above 1700."""
    bands = (900, 0.3), (1050, 1), (1160, 0.5), (1270, 0.3), (1420, 0.4), (1510, 0.3), (1620, 0.7)
    return sum(height * gaussian(centre, 22, x) for centre, height in bands)


def infrared(y, name, x=X):
    return Spectrum(x, y, name, "cm-1", "absorbance")


def herbs(sizes, seed=0, marker=0.12):
    """Spectra and their groups. Amount, baseline, moisture and noise vary within a group."""
    random = np.random.default_rng(seed)
    groups = np.repeat(range(len(sizes)), sizes)
    spectra = []
    for number, group in enumerate(groups):
        y = matrix() + random.normal(0, 0.03) * gaussian(1640, 30)
        if group:
            y += marker * random.normal(1, 0.08) * gaussian(MARKERS[group - 1])
        baseline = random.uniform(0, 0.3) + random.normal(0, 1e-4) * (X - 1300)
        y = random.uniform(0.7, 1.4) * y + baseline + random.normal(0, 0.001, len(X))
        spectra.append(infrared(y, f"h{number}"))
    return spectra, groups
