"""Amounts under a smooth background, averaged over how smooth and how large it may be.

The background is a Gaussian process with a Matérn 3/2 covariance, which like a cubic spline
penalises curvature, and a little of a rougher one, so that the fit does not rest on fine detail
that real standards do not repeat. Each length and size is weighted by its restricted likelihood.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import softmax

from ....arrays import Floats

# Correlation lengths, as shares of the range.
LENGTHS = (0.1, 0.3, 1.0, 3.0)
_ROUGH_SHARE = 0.03
# Where the lamp is weak, stray light and drift are as much worse as noise is, over this length.
_WANDER_LENGTH = 0.05
# Variances of the background, in units of the noise's.
_SIZES = np.append(0, np.logspace(-1, 12, 27))
# The noise profile counts as this many points, which matters only where there are few.
_PRIOR_POINTS = 2


@dataclass(frozen=True, eq=False)
class Estimate:
    """Amounts and their standard errors, a row for each sample."""

    values: Floats
    errors: Floats


class Whitener:
    """Turns noise, plus random multiples of the rows of `shapes`, into white noise of size 1."""

    def __init__(self, noise: Floats, shapes: Floats) -> None:
        _, sizes, axes = np.linalg.svd(shapes / noise, full_matrices=False)
        shrink = 1 - 1 / np.sqrt(1 + sizes**2)
        self.matrix: Floats = (np.eye(len(noise)) - axes.T * shrink @ axes) / noise[:, None]

    def solve(self, pure: Floats, rows: Floats) -> Floats:
        """The generalised least-squares amounts of `pure` in each row."""
        return rows @ self.matrix @ np.linalg.pinv(pure @ self.matrix)

    def unexplained(self, pure: Floats, rows: Floats) -> Floats:
        """What neither `pure` nor the shapes explain, whitened."""
        return (rows - self.solve(pure, rows) @ pure) @ self.matrix


class SmoothModel:
    """Factorises once what all samples have in common. With no `lengths` it is least squares."""

    def __init__(
        self, x: Floats, pure: Floats, noise: Floats, shapes: Floats, lengths: Sequence[float]
    ) -> None:
        self._pure = pure
        distance = np.abs(x[:, None] - x) / (np.ptp(x) or 1)
        wander = np.linalg.cholesky(_covariance(distance / _WANDER_LENGTH)).T * noise
        whiten = Whitener(noise, np.vstack([shapes, wander])).matrix
        self._bases = [] if lengths else [(whiten, np.ones((1, len(x))))]
        for length in lengths:
            covariance = _covariance(distance / length) * np.median(noise) ** 2
            power, modes = np.linalg.eigh(whiten.T @ covariance @ whiten)
            self._bases.append((whiten @ modes, 1 / (1 + _SIZES[:, None] * power.clip(0))))

    def fit(self, samples: Floats) -> Estimate:
        trials = [
            _weighted_fit(self._pure @ basis, parts, weights)
            for basis, candidates in self._bases
            for parts in [samples @ basis]
            for weights in candidates
        ]
        evidence, values, variances = (np.array(column) for column in zip(*trials, strict=True))
        belief = softmax(evidence, axis=0)[:, :, None]
        mean = (belief * values).sum(axis=0)
        return Estimate(mean, np.sqrt((belief * (variances + (values - mean) ** 2)).sum(axis=0)))


def _covariance(distance: Floats) -> Floats:
    scaled = np.sqrt(3) * distance
    covariance: Floats = (1 + scaled) * np.exp(-scaled) + _ROUGH_SHARE * np.exp(-distance)
    return covariance


def _weighted_fit(pure: Floats, samples: Floats, weights: Floats) -> tuple[Floats, Floats, Floats]:
    """Log evidence, amounts and variances, with each sample's own noise level integrated out."""
    root = np.sqrt(weights)
    left, sizes, axes = np.linalg.svd(pure * root, full_matrices=False)
    sizes = np.maximum(sizes, sizes[0] * np.finfo(float).eps)
    along = samples * root @ axes.T
    freedom = len(weights) - len(pure) + _PRIOR_POINTS
    level = (((samples * root - along @ axes) ** 2).sum(axis=1) + _PRIOR_POINTS) / freedom
    evidence = np.log(root).sum() - np.log(sizes).sum() - freedom / 2 * np.log(level)
    spread = left / sizes
    return evidence, along @ spread.T, np.outer(level, (spread**2).sum(axis=1))
