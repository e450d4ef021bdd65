"""Modelled standards and samples of two overlapping analytes, a and b."""

import numpy as np

from specbridge import Spectrum, calibrate
from tests.support import band

X = np.arange(220.0, 361.0)
LEVELS = (4, 8, 12, 16, 20)
SERIES = {f"{analyte}{level}": {analyte: level} for analyte in "ab" for level in LEVELS}
MIXTURES = {
    f"m{index}": {"a": a, "b": b}
    for index, (a, b) in enumerate([(4, 12), (8, 20), (12, 4), (16, 16), (20, 8), (12, 12)])
}
PURE = {"a20": {"a": 20}, "b20": {"b": 20}}


def solution(a=0, b=0, *, name="sample", x=X, extra=0, noise=0.0001, seed=0):
    y = a * band(260, 12, 0.05, x=x).y + b * band(290, 12, 0.04, x=x).y + extra
    y = y + np.random.default_rng([seed, *name.encode()]).normal(0, noise, len(x))
    return Spectrum(x, y, name, y_unit="absorbance")


def standards_for(amounts, **options):
    return [solution(**row, name=name, **options) for name, row in amounts.items()]


def calibrated(method="least-squares", amounts=SERIES, **settings):
    return calibrate(standards_for(amounts), amounts, method=method, **settings)


def values(assay):
    return [amount.value for amount in assay.amounts.values()]


def warns(result, *words):
    return any(all(word in warning for word in words) for warning in result.warnings)
