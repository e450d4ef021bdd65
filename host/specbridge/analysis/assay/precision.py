"""The mean of repeated results, and how well it is known."""

import math
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ...arguments import checked
from ...errors import InputError
from ...results import Result
from ..confidence import student
from .result import Amount


@dataclass(frozen=True)
class Precision(Result):
    """The statistics of repeated results. A single result gives only `n` and `mean`.

    Attributes:
        n: The number of results.
        mean: Their mean, in their unit.
        sd: Their sample standard deviation, in their unit.
        rsd: `sd` in percent of the mean; None if the mean is 0.
        low: The lower 95% limit of the mean, from the results' scatter alone.
        high: Its upper limit.
    """

    n: int
    mean: float
    sd: float | None = None
    rsd: float | None = None
    low: float | None = None
    high: float | None = None


@checked
def precision(values: Iterable[float | None]) -> Precision:
    """The statistics of replicate amounts or of recoveries. `None` is left out.

    Raises:
        InputError: there is no value, or one is NaN or infinite.

    Example:
        >>> from specbridge import precision
        >>> result = precision([9.9, 10.0, 10.1])
        >>> print(f"{result.mean:.2f} ({result.low:.2f} to {result.high:.2f}), {result.rsd:.1f}%")
        10.00 (9.75 to 10.25), 1.0%
    """
    known = [float(value) for value in values if value is not None]
    if not known or not all(map(math.isfinite, known)):
        raise InputError("a mean needs at least one value, and every value must be finite")
    n, mean = len(known), statistics.fmean(known)
    if n == 1:
        return Precision(n, mean)
    sd = statistics.stdev(known)
    half = student(n - 1) * sd / math.sqrt(n)
    return Precision(n, mean, sd, 100 * sd / abs(mean) if mean else None, mean - half, mean + half)


def mean_of(replicates: Sequence[Amount]) -> Amount:
    """The mean of those that have a value, with 95% limits for the amount in their material.

    Replicates share the errors of the calibration and the background, which no mean removes. So
    the limits are the mean of their own, or those from their scatter if these are wider.
    """
    given = [amount for amount in replicates if amount.value is not None]
    scatter = precision(amount.value for amount in given)
    limits = [(a.low, a.high) for a in given if a.low is not None and a.high is not None]
    if len(limits) < len(given):
        return Amount(scatter.mean, None, None, given[0].unit, None)
    low, high = (statistics.fmean(ends) for ends in zip(*limits, strict=True))
    if scatter.low is not None and scatter.high is not None:
        low, high = min(low, scatter.low), max(high, scatter.high)
    return Amount(scatter.mean, low, high, given[0].unit, None)
