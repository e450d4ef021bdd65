"""Calibrations and assays in words and tables."""

import math
from collections.abc import Iterator, Sequence
from itertools import compress

from ...analysis.assay.calibration import Calibration
from ...analysis.assay.line import Line
from ...analysis.assay.precision import Precision, mean_of, precision
from ...analysis.assay.result import Amount, Assay
from ...analysis.estimate import Estimate
from ..tables import Table, grouped

LIMITS = (
    "The detection limit is the least amount that can be told from none, and the quantitation "
    "limit the least that can be measured to about 10%. Both are amounts in the cuvette: those "
    "that move the reading by 3.3 and by 10 times the standards' scatter about the calibration."
)


def line_title(analyte: str, line: Line) -> str:
    return f"{labelled(analyte, line.unit)}: {line.response}, n = {len(line.standards)}"


def line_figures(line: Line) -> list[tuple[str, str]]:
    return [(name, text) for name, text in _figures(line) if text]


def amounts_table(assays: Sequence[Assay]) -> Table:
    columns = {"sample": True, "analyte": True, "amount": True, "95% interval": True}
    columns |= {
        "dilution": any(assay.dilution != 1 for assay in assays),
        "recovery %": bool(summaries(assays, "recovery")),
        "background": any(assay.background_kind for assay in assays),
    }
    rows = [
        (
            assay.sample,
            labelled(analyte, amount.unit),
            *rounded(amount),
            assay.dilution,
            None if amount.recovery is None else f"{amount.recovery:.1f}",
            assay.background_kind,
        )
        for assay in assays
        for analyte, amount in assay.amounts.items()
    ]
    header, *body = (list(compress(row, columns.values())) for row in (tuple(columns), *rows))
    return Table(list(map(str, header)), body)


def background_reasons(assays: Sequence[Assay]) -> list[str]:
    return grouped([(assay.sample, [assay.background_reason or ""]) for assay in assays])


def assay_warnings(assays: Sequence[Assay], calibration: Calibration) -> list[str]:
    shared = calibration.warnings
    own = [(assay.sample, [w for w in assay.warnings if w not in shared]) for assay in assays]
    return [*shared, *grouped(own)]


def summary_tables(assays: Sequence[Assay], replicates: bool) -> list[Table]:
    """The mean recovery, where amounts are known, and the mean of replicates."""
    recoveries = [
        (analyte, found.n, found.mean, _span(found.low, found.high), _rsd(found))
        for analyte, found in summaries(assays, "recovery").items()
    ]
    groups = by_group(assays).items() if replicates else ()
    means = [row for group, members in groups for row in _mean_rows(group, members)]
    figures = "n", "mean", "95% interval", "RSD %"
    tables = (
        Table(("recovery %", *figures), recoveries),
        Table(("replicates", *figures, "from their scatter alone"), means),
    )
    return [table for table in tables if table.rows]


def replicate_mean(assays: Sequence[Assay], analyte: str) -> Amount:
    return mean_of([assay.amounts[analyte] for assay in assays])


def _mean_rows(group: str | None, assays: Sequence[Assay]) -> Iterator[tuple[object, ...]]:
    for analyte, found in summaries(assays, "value").items():
        mean = replicate_mean(assays, analyte)
        name = (f"{group}: " if group else "") + labelled(analyte, mean.unit)
        yield name, found.n, *rounded(mean), _rsd(found), _span(found.low, found.high)


def _rsd(found: Precision) -> str | None:
    return None if found.rsd is None else f"{found.rsd:.2f}"


def by_group(assays: Sequence[Assay]) -> dict[str | None, list[Assay]]:
    groups: dict[str | None, list[Assay]] = {}
    for assay in assays:
        groups.setdefault(assay.group, []).append(assay)
    return groups


def summaries(assays: Sequence[Assay], field: str) -> dict[str, Precision]:
    values: dict[str, list[float]] = {}
    for assay in assays:
        for analyte, amount in assay.amounts.items():
            if (value := getattr(amount, field)) is not None:
                values.setdefault(analyte, []).append(value)
    return {analyte: precision(each) for analyte, each in values.items()}


def _figures(line: Line) -> Iterator[tuple[str, str | None]]:
    for name, value, interval in (
        ("slope", line.slope, line.slope_interval),
        ("intercept", line.intercept, line.intercept_interval),
        ("residual standard deviation", line.residual_sd, None),
        ("residual sum of squares", line.residual_sum_of_squares, None),
    ):
        if value is not None:
            yield name, f"{value:.5g}" + (f" (95%: {_span(*interval)})" if interval else "")
    yield "r", None if line.r is None else f"{line.r:.6f}"
    if line.residual_sd is not None:
        yield "residuals", " ".join(f"{residual:+.2g}" for residual in line.residuals)
    yield "linear range", line.linear_range and _span(*line.linear_range)
    for name, limit in (
        ("detection", line.detection_limit),
        ("quantitation", line.quantitation_limit),
    ):
        yield f"{name} limit", None if limit is None else f"{limit:.3g}"


def rounded(amount: Amount | Estimate) -> tuple[str | float | None, str | None]:
    """To the second figure of the interval's half-width: further digits mean nothing."""
    if amount.low is None or amount.high is None or amount.value is None:
        return amount.value, None
    half = max((amount.high - amount.low) / 2, 1e-5 * abs(amount.value), 1e-15)
    places = max(0, 1 - math.floor(math.log10(half)))
    value, low, high = (f"{each:z.{places}f}" for each in (amount.value, amount.low, amount.high))
    return value, f"{low} to {high}"


def _span(low: float | None, high: float | None) -> str | None:
    return None if low is None or high is None else f"{low:.5g} to {high:.5g}"


def labelled(analyte: str, unit: str) -> str:
    return f"{analyte} ({unit})" if unit else analyte
