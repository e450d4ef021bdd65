"""Chooses each sample's treatment, and says what was done."""

from dataclasses import dataclass

import numpy as np

from ....arrays import Floats, Mask
from ....errors import InputError
from .model import Model, Ranges
from .noise import FEWEST_POINTS
from .shared import pool

KINDS = ("auto", "none", "smooth", "banded")
# Neighbouring points are averaged down to this many, since the work grows with their cube.
_MOST_POINTS = 400

_REASONS = {
    "none": "The standards explain the sample to within its noise",
    "smooth": "What the standards leave is smooth, so it was fitted as a curve under the analytes",
    "banded": "What the standards leave has bands, so it was taken as the least background that "
    "is nowhere negative",
}
_BANDED = (
    "The background has bands of its own, and what it absorbs under the analytes cannot be told "
    "from them: the values tend to read high. A placebo, or a standard of the interferent, would "
    "settle the amounts."
)
_CONTRADICTED = (
    "The background was stated as {stated}, but the sample shows a {found} one. The intervals "
    "allow for both."
)
_NEGATIVE = "An amount came out below zero and is given as zero. Check the blank and the standards."
_FEW_POINTS = "There are too few wavelengths to tell a background from the analytes."


@dataclass(frozen=True, eq=False)
class BackgroundFit:
    """One sample's amounts with their 95% intervals, and the background that was found."""

    values: Floats
    low: Floats
    high: Floats
    background: Floats
    kind: str
    reason: str
    warnings: tuple[str, ...]


def fit_with_background(
    x: Floats,
    standards: Floats,
    amounts: Floats,
    samples: Floats,
    *,
    kind: str = "auto",
    placebo: Floats | None = None,
) -> list[BackgroundFit]:
    """The amounts in each row of `samples`, whatever else it holds.

    `x` ascends, `amounts` has a row for each standard and full column rank, and nothing is NaN.
    """
    if kind not in KINDS:
        raise InputError(f"unknown kind of background {kind!r}; choose from {', '.join(KINDS)}")
    if not len(samples):
        return []
    placebos = _binned(samples[:0] if placebo is None else placebo)
    grid, rows = _binned(x), _binned(samples)
    model = Model(grid, _binned(standards), amounts, rows, placebos)
    net = rows - model.placebo

    smooth, kinds = model.under_smooth(net)
    found = np.array(kinds)
    treated = found if kind == "auto" else np.full(len(rows), kind)
    best, pooled = _with_bands(model, net, smooth, (found == "banded") | (treated == "banded"))
    chosen = best
    if kind in ("none", "smooth"):
        chosen = smooth if kind == "smooth" else model.without_background(net)
    backgrounds = model.backgrounds(rows, chosen.values.clip(0))[0]
    known = "the placebo" if len(placebos) else "what else varies among the standards"
    has_known = bool(len(placebos) or len(model.unlisted))

    fits = []
    for i, (seen, used) in enumerate(zip(map(str, found), map(str, treated), strict=True)):
        values, low, high = chosen.values[i], chosen.low[i], chosen.high[i]
        contradicted = KINDS.index(seen) > KINDS.index(used)
        if contradicted:
            low, high = np.minimum(low, best.low[i]), np.maximum(high, best.high[i])
        reason = _REASONS[seen] if kind == "auto" else f"The background was stated as {kind}"
        if used == "banded" and pooled[i]:
            reason += f"; {pooled.sum()} samples share its shape and were fitted together"
        if has_known:
            reason += f", after allowing for {known}"
        warnings = {
            _BANDED: used == "banded",
            _CONTRADICTED.format(stated=used, found=seen): contradicted,
            _NEGATIVE: (high < 0).any(),
            _FEW_POINTS: kind != "none" and len(x) < FEWEST_POINTS,
        }
        limits = np.array([values, low, high - values.clip(max=0)]).clip(0) / model.heights
        background = np.interp(x, grid, backgrounds[i]) * (used != "none" or has_known)
        raised = tuple(warning for warning, applies in warnings.items() if applies)
        fits.append(BackgroundFit(*limits, background, used, f"{reason}.", raised))
    return fits


def _with_bands(model: Model, samples: Floats, smooth: Ranges, banded: Mask) -> tuple[Ranges, Mask]:
    """`smooth` with the `banded` samples fitted anew, and which of them were fitted together."""
    pooled = np.zeros_like(banded)
    if not banded.any():
        return smooth, pooled
    alone = model.under_bands(samples[banded], smooth.values[banded])
    together, pooled[banded] = pool(model, samples[banded], alone)
    return smooth.with_rows(banded, together), pooled


def _binned(rows: Floats) -> Floats:
    points = rows.shape[-1]
    starts = np.arange(0, points, -(-points // _MOST_POINTS))
    means: Floats = np.add.reduceat(rows, starts, axis=-1) / np.diff(starts, append=points)
    return means
