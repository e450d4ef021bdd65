"""Amounts under a background that the standards do not hold."""

from dataclasses import dataclass

import numpy as np

from ....arrays import Floats

KINDS = ("auto", "none", "smooth", "banded")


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
    """Fit each row of `samples` with the analytes and a smooth background."""
    pure = np.linalg.lstsq(amounts, standards)[0]
    k = len(pure)
    curves = np.polynomial.legendre.legvander(2 * (x - x[0]) / np.ptp(x) - 1, 3).T
    extra = [] if kind == "none" else [curves, *([] if placebo is None else [placebo])]
    design = np.vstack([pure, *extra])
    solve = np.linalg.pinv(design)
    fits = []
    for sample in samples:
        weights = sample @ solve
        half = 2 * np.std(sample - weights @ design) * np.linalg.norm(solve[:, :k], axis=0)
        values, background = weights[:k], weights[k:] @ design[k:]
        found = "none" if kind == "none" else "smooth"
        reason = f"The background was taken to be {found}."
        fits.append(
            BackgroundFit(values, values - half, values + half, background, found, reason, ())
        )
    return fits
