"""Doubts about a fitted curve, in words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ...lazy import scipy
from ..confidence import student
from .bends import HARMLESS, SURE, bends, level_tops
from .fits import FITS
from .regression import Regression, regress
from .suspects import Suspect
from .weights import better_weighting

# Levels needed to tell a parabola from a straight line.
_FEWEST_FOR_BEND = 4
# Of three standards, any two lie on a line.
_FEWEST_TO_BLAME = 4
# A curve whose scatter exceeds this share of the responses' range is of little use.
_POOR = 0.05
# In A. Cuvettes and drift alone make readings differ by up to about this much.
_LEAST_RISE = 0.02


@dataclass(frozen=True)
class LackOfFit:
    """The F test of the levels' misses against the scatter of their replicates.

    Attributes:
        f: The ratio of the two variances.
        freedom: Their degrees of freedom.
        p: The chance of so large a ratio if the shape is right.
    """

    f: float
    freedom: tuple[int, int]
    p: float


def lack_of_fit(model: Regression, x: Floats, y: Floats, weights: Floats) -> LackOfFit | None:
    """None without replicates that differ, or without a level to spare."""
    pure = float(weights @ (y - _level_means(x, y)) ** 2)
    within = len(x) - len(np.unique(x))
    between = model.freedom - within
    if between < 1 or pure <= (np.finfo(float).eps * len(y) * np.abs(y).max()) ** 2:
        return None
    ratio = max(model.sum_of_squares - pure, 0) / between / (pure / within)
    return LackOfFit(ratio, (between, within), float(scipy.special.fdtrc(between, within, ratio)))


def doubt_about_flatness(model: Regression, x: Floats, absorbances: Floats) -> str | None:
    """A warning if the standards barely differ, which the other checks would blame on typing."""
    rise = max(np.ptp(absorbances), np.ptp(model.response(np.append(x, 0))))
    if rise >= _LEAST_RISE:
        return None
    return (
        f"the absorbance changes by only {rise:.2g} over the standards, so the curve is nearly "
        "flat and its amounts are unreliable; check the wavelength, the reagent and that each "
        "standard was in the beam, or use stronger standards"
    )


def curve_warnings(
    model: Regression,
    x: Floats,
    y: Floats,
    weights: Floats,
    names: Sequence[str],
    suspects: Sequence[Suspect],
) -> Iterator[str]:
    """All that speaks against the curve."""
    for suspect in suspects:
        read = ", ".join(f"{value:g}" for value in y[suspect.rows])
        named = " and ".join(dict.fromkeys(f"'{names[row]}'" for row in suspect.rows))
        yield (
            f"the standard {named} looks mistyped: it reads {read}, where the others lead to "
            f"{suspect.expected:.3g} for {x[suspect.rows[0]]:g}. It is still in the fit; check "
            "its concentration and reading, then correct or delete it"
        )
    # A suspect has been named already, and must not pass for a wrong shape as well.
    sound = np.delete(np.arange(len(x)), [row for each in suspects for row in each.rows])
    rest = x[sound], y[sound], weights[sound]
    if doubt := _wrong_shape(regress(model.fit, *rest) if suspects else model, *rest):
        yield doubt
    for turn in model.branch:
        if x.min() < turn < x.max():
            yield (
                f"the {model.shape.noun} turns back at {turn:.4g}, among the standards, so one "
                "reading can mean two amounts; use the 4pl fit, or only the standards before that"
            )
    if model.sd is None:
        yield (
            f"the {model.shape.noun} passes through every standard, so their scatter is unknown "
            "and there are no intervals; add standards"
        )
    elif not (suspects or doubt):
        yield from _doubts_about_scatter(model, x, y, weights, names)


def _doubts_about_scatter(
    model: Regression, x: Floats, y: Floats, weights: Floats, names: Sequence[str]
) -> Iterator[str]:
    if np.std(y - model.response(x)) > _POOR * np.ptp(y):
        yield (
            f"the standards scatter widely about the {model.shape.noun}, so the amounts and "
            f"their intervals are unreliable; check {_likeliest(model, x, y, names)} for a "
            "typing error, and look at the plot"
        )
    elif not np.ptp(weights) and (weighting := better_weighting(model, x, y)):
        yield (
            "the standards scatter more as they rise, so the intervals are too wide for low "
            f"amounts and too narrow for high ones; use weights (--weights {weighting})"
        )


def _likeliest(model: Regression, x: Floats, y: Floats, names: Sequence[str]) -> str:
    """The two without which the rest agree best. A wrong one pulls the curve to itself, so its own
    miss may be small, and a swapped pair hide each other from the test for suspects.
    """
    # The rest must have a degree of freedom to disagree by.
    fit = model.fit if model.freedom > 1 else "linear"
    rests = [(np.delete(x, row), np.delete(y, row)) for row in range(len(x))]
    if len(x) < _FEWEST_TO_BLAME or any(len(np.unique(a)) < len(FITS[fit].terms) for a, _ in rests):
        return "each of them"
    rows = np.argsort([regress(fit, *rest).sum_of_squares for rest in rests], kind="stable")
    first = [*dict.fromkeys(f"'{names[row]}'" for row in rows.tolist())][:2]
    return f"them, starting with {' and '.join(first)},"


def _wrong_shape(model: Regression, x: Floats, y: Floats, weights: Floats) -> str | None:
    levels = len(level_tops(x))
    if not model.shape.end and levels >= _FEWEST_FOR_BEND and bends(x, y, weights):
        return (
            "the response bends, so a straight line gives wrong amounts; use the quadratic or "
            "4pl fit (--fit quadratic), or only the lower standards"
        )
    if model.fit == "origin" and levels > 1 and (offset := _offset(model, x, y, weights)):
        return (
            f"the standards lead to {offset:.3g} at zero, so a line through zero gives wrong "
            "amounts; use the linear fit (--fit linear)"
        )
    test = lack_of_fit(model, x, y, weights)
    worst = np.abs(_level_means(x, y) - model.response(x)).max()
    if test and test.p < 1 - SURE and worst > HARMLESS * np.ptp(y):
        return (
            f"the standards miss the {model.shape.noun} by more than their replicates differ "
            f"(lack of fit, p = {test.p:.2g}), so the intervals may be too narrow; check how "
            "they were made up, or try another fit"
        )
    return None


def _offset(origin: Regression, x: Floats, y: Floats, weights: Floats) -> float:
    """The intercept of a free line, if it is both real and large enough to matter; else 0."""
    line = regress("linear", x, y, weights)
    gain = origin.sum_of_squares - line.sum_of_squares
    is_real = line.sd is None or gain > (student(line.freedom, SURE) * line.sd) ** 2
    intercept = line.response_at(0)
    return intercept if is_real and abs(intercept) > HARMLESS * np.abs(y).max() else 0


def _level_means(x: Floats, y: Floats) -> Floats:
    """For each reading, the mean of all readings of its amount."""
    _, level, counts = np.unique(x, return_inverse=True, return_counts=True)
    return np.asarray((np.bincount(level, y) / counts)[level])
