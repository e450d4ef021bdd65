"""Stray light, from liquids that pass no light below their cut-off."""

import numpy as np

from ...arrays import Span
from ...spectrum import Spectrum
from .limits import Limit
from .readings import covers, outside, step_near, wavelength_of
from .results import Finding, judged, not_checked

_FAINTEST = 0.3
# Any dissolved substance may read this high. Stray light does so on a level, and not in a band.
_ORDINARY, _LEVEL_WITHIN, _LEVEL_FROM_NM = 1.2, 0.05, 4
_CLEAR_SHARE = 0.15
_COARSEST_STEP_NM = 2
_FEWEST_CLIPPED = 3


def check_stray_light(scan: Spectrum, limit: Limit, edge: Span) -> Finding:
    nm = wavelength_of(limit)
    if not covers(scan, nm):
        return not_checked(limit, outside(scan))
    reading = float(scan.at(nm))
    if reading < _FAINTEST or (reading < _ORDINARY and not _is_level(scan, nm, edge)):
        reason = f"{10**-reading:.0%} of the light gets through: another liquid, or a gross fault"
        return not_checked(limit, reason, reading)
    if not _has_cut_off(scan, nm, reading, edge):
        reason = (
            f"no cut-off is seen from {edge[0]:g} to {edge[1]:g} nm: "
            "too short a scan, another liquid or a blocked beam"
        )
        return not_checked(limit, reason)
    if np.isnan(reading):
        return _over_range(limit, _beside_gap(scan, nm))
    if _is_clipped(scan, reading):
        return _over_range(limit, reading)
    if nm not in scan.x and (step := step_near(scan, nm)) > _COARSEST_STEP_NM:
        return not_checked(limit, f"between points that are {step:g} nm apart", reading)
    return judged(limit, reading, f"{100 * 10**-reading:.2g}% of the light gets through")


def _over_range(limit: Limit, reached: float) -> Finding:
    """Over-range shows that the absorbance is beyond what the instrument reads, and no more."""
    if limit.holds(reached):
        note = "over-range, so at least this, provided that the blank was in range"
        return judged(limit, reached, note)
    reason = "over-range, which shows only that it is above this; the readings end below the limit"
    return not_checked(limit, reason, reached)


def _has_cut_off(scan: Spectrum, nm: float, reading: float, edge: Span) -> bool:
    dark = np.fmin(reading, 2)
    clear = scan.x[(scan.x > nm) & (scan.y < dark / 2)]
    stays_dark = scan.at(edge[1]) > _CLEAR_SHARE * dark
    return bool(clear.size and edge[0] <= clear[0] <= edge[1] and not stays_dark)


def _is_level(scan: Spectrum, nm: float, edge: Span) -> bool:
    opaque = scan.y[(scan.x >= nm - _LEVEL_FROM_NM) & (scan.x <= max(nm, edge[0]))]
    return bool(opaque.size and np.ptp(opaque) < _LEVEL_WITHIN * opaque.max())


def _beside_gap(scan: Spectrum, nm: float) -> float:
    """The higher of the readings on each side: the instrument's range goes at least that far."""
    known = ~np.isnan(scan.y)
    below, above = scan.y[known & (scan.x < nm)], scan.y[known & (scan.x > nm)]
    return float(max([*below[-1:], *above[:1]]))


def _is_clipped(scan: Spectrum, reading: float) -> bool:
    """Some instruments write their ceiling, such as 2.500 or 1.999, for anything above it."""
    is_round = abs(reading - round(2 * reading) / 2) < 0.0011
    is_top = reading == np.nanmax(scan.y)
    return bool(is_round and is_top and np.count_nonzero(scan.y == reading) >= _FEWEST_CLIPPED)
