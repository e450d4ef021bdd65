"""When the default search calls a match. The device gets these numbers with its library.

They are misfits: squared sines of angles.
"""

import math

import numpy as np
from numpy.typing import NDArray


def misfit(angle: float) -> float:
    return math.sin(math.radians(angle)) ** 2


def degrees(value: float) -> float:
    return math.degrees(math.asin(math.sqrt(min(max(value, 0), 1))))


LIMIT = misfit(11)
# Fewer terms tell fewer substances apart, so below this many the limit is tighter.
_FULL_TERMS = 32
LEAD = 1.3**2
TIE = misfit(2)
NOISIEST = misfit(14)
# Fine bands look like noise. Noise could not fit a reference this many times better than the limit.
SHARP_FIT = 2
UNRELATED = misfit(45)
_MOST_SCATTER = misfit(7)
_MOST_REPLICATES = 200


def misfit_limit(terms: int, usable_share: float = 1) -> float:
    """Gaps cost more than their width, because they are usually the tops of the bands."""
    return LIMIT * min(terms / _FULL_TERMS, 1) ** 1.5 * usable_share**4


def clear_of(best: float) -> float:
    """The misfit beyond which a second substance is no rival."""
    return LEAD * best + TIE


def replicate_scatter(shapes: NDArray[np.float32]) -> float:
    """How far a substance's replicates typically lie from their nearest fellow."""
    if len(shapes) < 2:
        return 0
    cosines = shapes[:_MOST_REPLICATES] @ shapes[:_MOST_REPLICATES].T
    np.fill_diagonal(cosines, 0)
    return float(np.clip(np.median(1 - cosines.max(axis=1) ** 2), 0, _MOST_SCATTER))
