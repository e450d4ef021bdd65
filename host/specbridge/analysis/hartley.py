"""Identification by the angle between Hartley transforms (Lee, Ro, Park, Park and Cho, 1991)."""

import numpy as np

from ..arrays import Floats, Span
from ..errors import InputError
from ..spectrum import Spectrum
from .angles import angle
from .filters import difference_width, filter_rows
from .references import Group

_SMOOTHING = 7
_POINTS = 128
_PAPER_START_NM = 220
_FEWEST_POINTS = 32
# What is left of a flat spectrum after differencing is rounding error, not a direction.
_ROUNDING = 1e-12


def hartley_transform(values: Floats) -> Floats:
    """H(f) = 1/N Σ x(t) cas(2πft/N), along the last axis."""
    fourier = np.fft.fft(values, norm="forward")
    return fourier.real - fourier.imag


def hartley_angles(sample: Spectrum, group: Group, order: int) -> tuple[Floats, Span]:
    """The angle to each reference, and the window: the paper's, or the nearest that fits.

    A reference that lacks more than a quarter of the sample's points gets NaN.
    """
    if sample.x_unit != "nm":
        raise InputError(f"the Hartley method needs nm, but '{sample.name}' is in {sample.x_unit}")
    margin = _SMOOTHING // 2 + difference_width(order) // 2
    low, high = np.ceil(sample.span[0]) + margin, np.floor(sample.span[1]) - margin
    start = max(low, min(_PAPER_START_NM, high - _POINTS + 1))
    stop = min(high, start + _POINTS - 1)
    if stop - start + 1 < _FEWEST_POINTS:
        raise InputError(f"'{sample.name}' is too short: the Hartley method needs about 45 nm")
    grid = np.arange(start - margin, stop + margin + 1)
    ours, theirs = _prepare(sample.at(grid), order), _prepare(group.at(grid), order)
    voting = ~np.isnan(ours + theirs)
    angles = angle(*(hartley_transform(np.where(voting, rows, 0)) for rows in (ours, theirs)))
    enough = voting.sum(axis=1) >= max(_FEWEST_POINTS, 0.75 * np.isfinite(ours).sum())
    return np.where(enough, angles, np.nan), (float(start), float(stop))


def _prepare(rows: Floats, order: int) -> Floats:
    smoothed = filter_rows(rows, _SMOOTHING, degree=2)
    if not order:
        return smoothed
    width = difference_width(order)
    derivatives = filter_rows(smoothed, width, width - 1, order)
    size = np.abs(np.nan_to_num(rows)).max(axis=-1, keepdims=True)
    return np.where(np.abs(derivatives) <= _ROUNDING * size, 0, derivatives)
