"""Amounts under a background with bands, which only its being non-negative can limit."""

import numpy as np
from scipy.optimize import linprog

from ....arrays import Floats

# The denoised background may dip below zero by this many standard errors.
_DIP = 2
# A raised baseline is preferred to analytes only if it explains clearly more of the sample,
_RAISED_WORTH = 0.8
# and a sunken one is accepted only if it makes room for clearly more than itself.
_SUNKEN_COST = 1.5
# For the upper limit, the baseline may have sunk unseen by this share of the sample's peak.
_DRIFT = 0.02
# What lies hidden under an analyte may be this many times as high as the bands that show.
HIDDEN = 3


def feasible_range(pure: Floats, sample: Floats, errors: Floats) -> tuple[Floats, Floats, Floats]:
    """The amounts that leave the least background, and the least and most that each could be.

    `sample` is denoised, with standard `errors`, and each row of `pure` has a peak of 1.
    """
    peak = np.abs(sample).max() or 1.0
    ceiling = (sample + _DIP * errors) / peak
    level = np.ones_like(sample)
    worth = np.append(pure.mean(axis=1), [_RAISED_WORTH, -_SUNKEN_COST])
    solution = _fill(np.vstack([pure, level, -level]), ceiling, worth)
    values, sunken = solution[:-2], solution[-1]
    room = ceiling + 2 * sunken + _DRIFT
    most = np.array([_fill(pure, room, one) @ one for one in np.eye(len(pure))])
    least = values - HIDDEN * np.ptp(sample / peak - values @ pure)
    return values * peak, least * peak, most * peak


def _fill(rows: Floats, ceiling: Floats, worth: Floats) -> Floats:
    """The non-negative multiples of `rows`, of the greatest worth, whose sum is under `ceiling`."""
    # The bound keeps the programme finite where spectra have negative parts that cancel.
    solution: Floats = linprog(-worth, rows.T, ceiling, bounds=(0, 10)).x
    return solution
