"""How close `quantify` comes to known amounts, and how often its intervals hold them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import specbridge
from specbridge import Spectrum
from specbridge.analysis.assay.amounts import Amounts

from ..tables import Table

# The folder, and the analyte whose standards are left out.
SETS = {
    "Drugs": ("quantify-drugs", None),
    "Metals": ("quantify-metals", None),
    "Metals, Co left out": ("quantify-metals", "Co"),
}
HARDER_SETS = {
    "Metals, Ni left out": ("quantify-metals", "Ni"),
    "Metals, Cr left out": ("quantify-metals", "Cr"),
    "Drugs, paracetamol left out": ("quantify-drugs", "paracetamol"),
    "Drugs, piroxicam left out": ("quantify-drugs", "piroxicam"),
}


@dataclass(frozen=True)
class Method:
    name: str = "default"
    derivative: int | None = None
    alone: bool = False


DEFAULTS = {"default": Method(), "default, one sample at a time": Method(alone=True)}
OTHERS = {
    "`itfa`": Method("itfa"),
    "`least-squares`": Method("least-squares"),
    "`least-squares`, 1st derivative": Method("least-squares", 1),
}


@dataclass(frozen=True)
class Problem:
    standards: Sequence[Spectrum]
    amounts: Amounts
    samples: Sequence[Spectrum]
    truth: Amounts


@dataclass(frozen=True)
class Score:
    """Over every amount of every sample. The last two are NaN for a method without intervals."""

    count: int
    rms: float
    median: float
    coverage: float
    half_width: float


def problem(folder: Path, left_out: str | None = None) -> Problem:
    amounts = {
        standard: {analyte: amount for analyte, amount in row.items() if analyte != left_out}
        for standard, row in specbridge.read_amounts(folder / "amounts.csv").items()
        if not (left_out and row[left_out])
    }
    return Problem(
        specbridge.read(folder / "standards.csv"),
        amounts,
        specbridge.read(folder / "samples.csv"),
        specbridge.read_amounts(folder / "truth.csv"),
    )


def score(method: Method, case: Problem) -> Score:
    calibration = specbridge.calibrate(
        case.standards, case.amounts, method=method.name, derivative=method.derivative
    )
    batches = [[sample] for sample in case.samples] if method.alone else [list(case.samples)]
    rows = [
        (amount.value, amount.low, amount.high, case.truth[assay.sample][analyte])
        for batch in batches
        for assay in specbridge.quantify(batch, calibration)
        for analyte, amount in assay.amounts.items()
    ]
    value, low, high, truth = np.array(rows, dtype=float).T
    errors = np.abs(value / truth - 1)
    held = np.where(np.isnan(low), np.nan, (low <= truth) & (truth <= high))
    with np.errstate(divide="ignore"):
        half_widths = (high - low) / 2 / np.abs(value)
    figures = np.sqrt(np.mean(errors**2)), np.median(errors), held.mean(), np.median(half_widths)
    return Score(len(rows), *map(float, figures))


def table(
    title: str,
    data: Path,
    sets: Mapping[str, tuple[str, str | None]],
    methods: Mapping[str, Method],
) -> Table:
    rows = []
    for name, (folder, left_out) in sets.items():
        case = problem(data / folder, left_out)
        for label, method in methods.items():
            found = score(method, case)
            figures = found.rms, found.median, found.coverage, found.half_width
            cells = ("none" if np.isnan(figure) else f"{figure:.1%}" for figure in figures)
            rows.append([f"{name} ({len(case.samples)}, {found.count})", label, *cells])
    header = ["Set (samples, amounts)", "Method", "Error, rms", "Error, median"]
    return Table(title, [*header, "Truth in interval", "Half-width, median"], rows)


def tables(data: Path) -> list[Table]:
    return [
        table("Quantitation: relative error and 95% intervals", data, SETS, DEFAULTS | OTHERS),
        table(
            "Quantitation: other analytes left out of the standards",
            data,
            HARDER_SETS,
            DEFAULTS | {"`itfa`": OTHERS["`itfa`"]},
        ),
    ]
