"""Modelled mixtures of two drugs, for the tests of unknown backgrounds."""

import numpy as np

from specbridge_hil.modelled import modelled_drugs

_DRUGS = modelled_drugs()
X = _DRUGS["paracetamol"].x[20:]
PURE = np.array([_DRUGS[name].y[20:] for name in ("paracetamol", "piroxicam")])
TRUTH = np.array([0.6, 0.4])


def band(at, width, height=0.3):
    return height * np.exp(-0.5 * ((X - at) / width) ** 2)


def noise(seed, *rows, size=1e-3):
    return np.random.default_rng(seed).normal(0, size, (*rows, len(X)))
