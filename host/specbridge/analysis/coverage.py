"""Keeps a reference that covers little of a sample from winning by that."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from ..arrays import Floats

_Score = TypeVar("_Score", float, Floats)


def point_worth(x: Floats, y: Floats, bins: int) -> Floats:
    """What each point tells: half by its width, and half by how the sample changes there."""
    coarse = np.linspace(x[0], x[-1], bins)
    detail = np.interp(x, coarse, np.abs(np.gradient(np.interp(coarse, x, y))))
    return np.gradient(x) * (1 + detail / (detail.mean() or 1))


def coverage(seen: Floats, references: Sequence[int]) -> Floats:
    """How much each lot of references sees of the sample, next to what the library usually does."""
    return np.minimum(seen / np.quantile(seen, 0.8, weights=references, method="inverted_cdf"), 1)


def padded(score: _Score, covered: float, small: float, unrelated: float) -> _Score:
    """What a reference does not cover is taken to fit like an unrelated spectrum."""
    if covered == 1:
        return score
    return np.maximum((score + small) ** covered * unrelated ** (1 - covered) - small, score)
