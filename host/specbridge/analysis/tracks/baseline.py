"""The empty plate under a track: its noise, and a smooth curve through all that is not a spot."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.interpolate import BSpline
from scipy.ndimage import find_objects, label

from ...arrays import Floats, Mask

# A spot rises this many standard deviations of the noise.
DETECTION = 5
# It ends where it has fallen to this share of its height, or into the noise.
FOOT = 0.002

_INTERVALS = 40
_STIFFNESS = 10
_ROUNDS = 30
_MARGIN = 0.1
_FEWEST_CLEAR = 0.1
_STRETCHES = 12
# The line through a short stretch takes up part of its noise.
_NOISE_TAKEN_UP = 1.3


def plate_noise(y: Floats) -> float:
    """The scatter of short stretches without spots, which includes the plate's grain."""
    width = max(len(y) // _STRETCHES, 8)
    stretches = sliding_window_view(y, width)[:: max(width // 8, 1)].T
    line = np.vander(np.arange(width), 2)
    scatter = (stretches - line @ np.linalg.lstsq(line, stretches)[0]).std(axis=0)
    # Starting from the calmest stretch works even where most of the track is spots.
    typical = scatter.min()
    for _ in range(_ROUNDS):
        typical = np.median(scatter[scatter <= 3 * typical])
    return float(_NOISE_TAKEN_UP * typical)


def fit_baseline(y: Floats, noise: float) -> Floats:
    """A penalised spline through evenly spaced values, refitted without the humps above it."""
    knots = np.arange(-3.0, _INTERVALS + 4)
    basis = BSpline.design_matrix(np.linspace(0, _INTERVALS, len(y)), knots, 3).toarray()
    # Third differences leave a bowed plate unpunished.
    bends, wiggles = (np.diff(np.eye(basis.shape[1]), order, axis=0) for order in (2, 3))
    clear = np.ones(len(y), bool)
    for _ in range(_ROUNDS):
        rows = basis[clear]
        # Under a spot at the track's end, the curve runs on straight.
        used = np.flatnonzero(rows.any(axis=0))
        penalty = np.vstack([wiggles, 10 * bends[: used[0]], 10 * bends[used[-1] - 1 :]])
        normal = rows.T @ rows + _STIFFNESS * len(y) / _INTERVALS * penalty.T @ penalty
        baseline = basis @ np.linalg.solve(normal, rows.T @ y[clear])
        outside = _outside(humps(y - baseline, noise, DETECTION - 1), len(y))
        if outside.mean() < _FEWEST_CLEAR or np.array_equal(outside, clear):
            break
        clear = outside
    return baseline


def humps(net: Floats, noise: float, multiple: float = DETECTION) -> list[slice]:
    """The stretches above the baseline with a summit of `multiple` times the noise."""
    found = []
    for (part,) in find_objects(label(net > noise / 2)[0]):
        top = net[part].max()
        # A mere rise towards the track's end has no summit.
        ends = [net[end] for end in (0, len(net) - 1) if part.start <= end < part.stop]
        if top > multiple * noise and top - max(ends, default=0) > 2 * noise:
            foot = part.start + np.flatnonzero(net[part] > FOOT * top)
            found.append(slice(int(foot[0]), int(foot[-1]) + 1))
    return found


def _outside(parts: list[slice], count: int) -> Mask:
    clear = np.ones(count, bool)
    for part in parts:
        margin = round(_MARGIN * (part.stop - part.start))
        clear[max(part.start - margin, 0) : part.stop + margin] = False
    return clear
