"""Brings readings to absorbance, and finds those that cannot be trusted."""

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..spectrum import Spectrum
from ..units import ABSORBANCE, FULL_LIGHT, NOT_STATED

# Above this, stray light bends the response of the instruments that specbridge serves.
CEILING = 2.5
# Values of no stated unit that go higher than this are not absorbances.
HIGHEST_ABSORBANCE = 6


def absorbance_values(values: Floats, y_unit: str) -> Floats:
    """Transmittance and reflectance become -log10; other units stay as they are."""
    if y_unit not in FULL_LIGHT:
        return values
    return -np.log10(np.where(values > 0, values, np.nan) / FULL_LIGHT[y_unit])


def as_absorbance(spectrum: Spectrum) -> Spectrum:
    if spectrum.y_unit not in FULL_LIGHT:
        return spectrum
    return spectrum.replace(y=absorbance_values(spectrum.y, spectrum.y_unit), y_unit=ABSORBANCE)


def refuse_unstated_transmittance(spectrum: Spectrum) -> None:
    if choices := units_in_doubt(spectrum):
        raise InputError(
            f"'{spectrum.name}' looks like transmittance, but its file names no unit; "
            f"state it with --y-unit: {choices}"
        )


def units_in_doubt(spectrum: Spectrum) -> str:
    """The units to choose from, if the values dip from a level near 100 or 1 and state none."""
    if spectrum.y_unit != NOT_STATED:
        return ""
    y = spectrum.y[~np.isnan(spectrum.y)]
    if not y.size or y.min() < 0:
        return ""
    low, upper, high = np.sort(y)[[0, 3 * y.size // 4, -1]]
    # Exactly 100 or 1 is what scaling to the peak gives.
    hangs_from_top = y.mean() > (low + high) / 2
    percent = 60 <= high <= 130 if hangs_from_top else 85 <= high <= 105 and high != 100
    # A band of about 1 A is common, but not one whose top is the whole far end of the axis.
    ends_on_top = y[-(y.size // 8) - 1 :].min() > high - (high - low) / 25
    fraction = 0.9 <= upper <= high <= 1.1 and ends_on_top and high != 1 and high - low > 0.1
    return "%T, or intensity for any other" if percent else "T or A" if fraction else ""


def without_saturation(values: Floats, y_unit: str) -> Floats:
    """Rows of absorbances, with NaN where one is too dark or is clipped to a flat top."""
    values = absorbance_values(values, y_unit)
    top = np.fmax.reduce(values, axis=-1, keepdims=True)
    saturated = values == top
    flat_top = saturated.sum(axis=-1, keepdims=True, dtype=np.int32) >= fewest_on_plateau(
        values.shape[-1]
    )
    too_dark = (top > CEILING) & (y_unit in (ABSORBANCE, NOT_STATED, *FULL_LIGHT))
    if y_unit == NOT_STATED:
        too_dark &= top <= HIGHEST_ABSORBANCE
    if not (flat_top | too_dark).any():
        return values
    return np.where(saturated & flat_top | (values > CEILING) & too_dark, np.nan, values)


def fewest_on_plateau(points: int) -> int:
    """Rounding alone can give a few points at the top of a band the same value."""
    return max(5, points // 40)


def bridged(x: Floats, y: Floats) -> Floats:
    """Straight lines across the gaps, and level ones at the ends."""
    known = ~np.isnan(y)
    return y if known.all() else np.interp(x, x[known], y[known])
