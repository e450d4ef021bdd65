"""Brings readings to absorbance, and finds those that cannot be trusted."""

import numpy as np

from ..arrays import Floats
from ..spectrum import Spectrum
from ..units import ABSORBANCE, FULL_LIGHT, NOT_STATED

# Above this, stray light bends the response of the instruments that specbridge serves.
CEILING = 2.95
# Values of no stated unit that go higher than this are not absorbances.
_HIGHEST_ABSORBANCE = 6


def absorbance_values(values: Floats, y_unit: str) -> Floats:
    """Transmittance and reflectance become -log10; other units stay as they are."""
    if y_unit not in FULL_LIGHT:
        return values
    return -np.log10(np.where(values > 0, values, np.nan) / FULL_LIGHT[y_unit])


def as_absorbance(spectrum: Spectrum) -> Spectrum:
    if spectrum.y_unit not in FULL_LIGHT:
        return spectrum
    return spectrum.replace(y=absorbance_values(spectrum.y, spectrum.y_unit), y_unit=ABSORBANCE)


def without_saturation(values: Floats, y_unit: str) -> Floats:
    """Rows of absorbances, with NaN where one is too dark or is clipped to a flat top."""
    values = absorbance_values(values, y_unit)
    top = np.fmax.reduce(values, axis=-1, keepdims=True)
    at_top = values == top
    fewest = fewest_on_plateau(values.shape[-1])
    saturated = at_top & (at_top.sum(axis=-1, keepdims=True) >= fewest)
    is_absorbance = top <= _HIGHEST_ABSORBANCE if y_unit == NOT_STATED else True
    if y_unit in (ABSORBANCE, NOT_STATED, *FULL_LIGHT):
        saturated |= (values > CEILING) & is_absorbance
    return np.where(saturated, np.nan, values) if saturated.any() else values


def fewest_on_plateau(points: int) -> int:
    """Rounding alone can give a few points at the top of a band the same value."""
    return max(5, points // 40)


def bridged(x: Floats, y: Floats) -> Floats:
    """Straight lines across the gaps, and level ones at the ends."""
    known = ~np.isnan(y)
    return y if known.all() else np.interp(x, x[known], y[known])
