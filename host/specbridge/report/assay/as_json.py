"""Calibrations and assays as JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from ...analysis.assay.calibration import Calibration
from ...analysis.assay.result import Assay
from .text import by_group, replicate_mean, summaries


def assays_json(
    assays: Sequence[Assay], calibration: Calibration, replicates: bool
) -> list[dict[str, Any]]:
    """Each object stands alone, so what the samples share is in all of them."""
    shared = {
        "method": calibration.method,
        "derivative": calibration.derivative,
        "wavelengths": calibration.wavelengths,
        "calibration": {analyte: asdict(line) for analyte, line in calibration.lines.items()},
        "recovery": _summaries_json(assays, "recovery"),
    }
    means = {group: _replicates_json(own) for group, own in by_group(assays).items()}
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
            "group": assay.group,
            "replicates": means[assay.group] if replicates else None,
        }
        for assay in assays
    ]


def _replicates_json(assays: Sequence[Assay]) -> dict[str, Any] | None:
    """`low` and `high` are from the scatter alone. The overall limits are for the true amount."""
    found = _summaries_json(assays, "value")
    for analyte, figures in (found or {}).items():
        mean = replicate_mean(assays, analyte)
        figures |= {"overall_low": mean.low, "overall_high": mean.high}
    return found


def _summaries_json(assays: Sequence[Assay], field: str) -> dict[str, Any] | None:
    return {name: asdict(each) for name, each in summaries(assays, field).items()} or None
