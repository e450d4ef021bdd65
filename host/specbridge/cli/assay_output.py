"""Calibrations and assays as text and as JSON."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import compress
from typing import TYPE_CHECKING, Any

import specbridge

from .output import print_table, say, warn

if TYPE_CHECKING:
    from ..analysis.assay.calibration import Calibration
    from ..analysis.assay.line import Line
    from ..analysis.assay.precision import Precision
    from ..analysis.assay.result import Amount, Assay

_MOST_NAMED = 3


def assays_json(
    assays: Sequence["Assay"], calibration: "Calibration", replicates: bool
) -> list[dict[str, Any]]:
    """Each object stands alone, so what the samples share is in all of them."""
    shared = {
        "method": calibration.method,
        "derivative": calibration.derivative,
        "wavelengths": calibration.wavelengths,
        "calibration": {analyte: asdict(line) for analyte, line in calibration.lines.items()},
        "recovery": _summaries_json(assays, "recovery"),
        "replicates": _summaries_json(assays, "value") if replicates else None,
    }
    return [
        {
            "sample": assay.sample,
            "amounts": {analyte: asdict(amount) for analyte, amount in assay.amounts.items()},
            "warnings": assay.warnings,
            "dilution": assay.dilution,
            "background": {"kind": assay.background_kind, "reason": assay.background_reason}
            if assay.background_kind
            else None,
            **shared,
        }
        for assay in assays
    ]


def print_calibration(calibration: "Calibration") -> None:
    say(f"Method: {calibration.method}")
    for analyte, line in calibration.lines.items():
        say("", f"{_labelled(analyte, line.unit)}: {line.response}, n = {len(line.standards)}")
        figures = [(name, text) for name, text in _figures(line) if text]
        print_table(figures[0], figures[1:], indent=2)
        if line.notes:
            say(*(f"  note: {note}" for note in line.notes))


def print_assays(assays: Sequence["Assay"], replicates: bool) -> None:
    if not assays:
        return
    recoveries = _summaries(assays, "recovery")
    columns = {"sample": True, "analyte": True, "amount": True, "95% interval": True}
    columns |= {
        "dilution": any(assay.dilution != 1 for assay in assays),
        "recovery %": bool(recoveries),
        "background": any(assay.background_kind for assay in assays),
    }
    rows = [
        (
            assay.sample,
            _labelled(analyte, amount.unit),
            *_rounded(amount),
            assay.dilution,
            None if amount.recovery is None else f"{amount.recovery:.1f}",
            assay.background_kind,
        )
        for assay in assays
        for analyte, amount in assay.amounts.items()
    ]
    say()
    header, *body = (list(compress(row, columns.values())) for row in (tuple(columns), *rows))
    print_table(list(map(str, header)), body)
    if reasons := _grouped(assays, [[a.background_reason or ""] for a in assays]):
        say("", *reasons)
    _print_summaries("recovery %", recoveries)
    _print_summaries("replicates", _summaries(assays, "value") if replicates else {})


def warn_of(assays: Sequence["Assay"], calibration: "Calibration") -> None:
    own = [[w for w in assay.warnings if w not in calibration.warnings] for assay in assays]
    warn(*calibration.warnings, *_grouped(assays, own))


def _grouped(assays: Sequence["Assay"], messages: Sequence[Sequence[str]]) -> list[str]:
    """Each message once, with the samples that it concerns."""
    concerned: dict[str, list[str]] = {}
    for assay, own in zip(assays, messages, strict=True):
        for message in filter(None, own):
            concerned.setdefault(message, []).append(assay.sample)
    return [_about(names, len(assays), text) for text, names in concerned.items()]


def _about(names: list[str], total: int, text: str) -> str:
    if len(names) <= _MOST_NAMED:
        return f"{', '.join(names)}: {text}"
    if len(names) == total:
        return f"all samples: {text}"
    return f"{len(names)} samples: {text} ({', '.join(names)})"


def _summaries(assays: Sequence["Assay"], field: str) -> dict[str, "Precision"]:
    values: dict[str, list[float]] = {}
    for assay in assays:
        for analyte, amount in assay.amounts.items():
            if (value := getattr(amount, field)) is not None:
                values.setdefault(analyte, []).append(value)
    return {analyte: specbridge.precision(each) for analyte, each in values.items()}


def _summaries_json(assays: Sequence["Assay"], field: str) -> dict[str, Any] | None:
    return {name: asdict(each) for name, each in _summaries(assays, field).items()} or None


def _print_summaries(title: str, summaries: dict[str, "Precision"]) -> None:
    if summaries:
        say()
        print_table(
            (title, "n", "mean", "95% interval", "RSD %"),
            [
                (name, p.n, p.mean, _span(p.low, p.high), None if p.rsd is None else f"{p.rsd:.2f}")
                for name, p in summaries.items()
            ],
        )


def _figures(line: "Line") -> Iterator[tuple[str, str | None]]:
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


def _rounded(amount: "Amount") -> tuple[str | float | None, str | None]:
    """To the second figure of the interval's half-width: further digits mean nothing."""
    if amount.low is None or amount.high is None or amount.value is None:
        return amount.value, None
    half = max((amount.high - amount.low) / 2, 1e-5 * abs(amount.value), 1e-15)
    places = max(0, 1 - math.floor(math.log10(half)))
    return f"{amount.value:.{places}f}", f"{amount.low:.{places}f} to {amount.high:.{places}f}"


def _span(low: float | None, high: float | None) -> str | None:
    return None if low is None or high is None else f"{low:.5g} to {high:.5g}"


def _labelled(analyte: str, unit: str) -> str:
    return f"{analyte} ({unit})" if unit else analyte
