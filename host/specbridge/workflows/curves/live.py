"""Measures a standard curve, standard by standard."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...analysis.curves.curve import SIMULATED, StandardCurve, check_amounts, fit_curve
from ...analysis.curves.table import CurveAssay
from ...analysis.curves.weights import weighting_named
from ...analysis.methods.measurement import Measurement
from ...analysis.names import check_choice
from ...arguments import checked
from ...device.connection import Device
from ...errors import InputError
from ...events import Listener
from ...report.assay.text import labelled
from ...report.curve.as_json import curve_json
from ...report.curve.text import curve_title
from ...report.readings.origin import measurement_origin
from ...results import Result
from ...spectrum import Spectrum
from ...storage.curve import write_curve
from ...units import ABSORBANCE
from ..job import Bridge, Job, connected
from ..measure.plan import MeasureOptions, plan_of
from ..measure.run import in_turn
from ..measure.sample import measure_sample
from ..outputs import NO_OUTPUTS, Outputs
from ..paths import profile_path
from .files import check_files

_KIND = "curve"


@dataclass(frozen=True, kw_only=True)
class Standards:
    """What the user asked for. `measure_curve` explains each."""

    amounts: Sequence[float]
    at: float
    analyte: str = ""
    unit: str = ""
    fit: str = "linear"
    weights: str | None = None
    repeats: int = 1
    blank: str = "auto"
    instrument: str | None = None

    def name_of(self, amount: float) -> str:
        return f"standard {amount:.12g} {self.unit}".strip()


@dataclass(frozen=True)
class _Read(Result):
    """One cuvette. Its row is one of a table that `quantify` reads."""

    standards: Standards
    amount: float
    measured: Measurement

    @property
    def absorbance(self) -> float:
        """Repeats of one cuvette are no replicates, so their mean counts as one reading."""
        return float(np.mean(self.measured.readings[0].repeats))

    @property
    def origin(self) -> dict[str, str]:
        return measurement_origin(self.measured)

    def _records(self) -> list[dict[str, object]]:
        asked = self.standards
        return [
            {
                "sample": self.measured.sample,
                labelled(asked.analyte or "concentration", asked.unit): self.amount,
                f"absorbance at {asked.at:g} nm": self.absorbance,
            }
        ]


@checked
def measure_curve(
    device: Device | str | None,
    amounts: Sequence[float],
    at: float,
    *,
    analyte: str = "",
    unit: str = "",
    fit: str = "linear",
    weights: str | None = None,
    repeats: int = 1,
    blank: str = "auto",
    instrument: str | None = None,
    on: Listener | None = None,
) -> StandardCurve:
    """Read a blank and then a standard of each amount at `at` nm, and fit them as `fit_curve` does.

    `on` must answer a `Request` for each cuvette. An amount that is given twice is asked for twice,
    while `repeats` readings of one cuvette count as one. `blank` is `auto`, `require` or `ignore`.
    Everything is kept in the logbook. Raises InputError if nobody answers or the standards give no
    curve, and DeviceError if a reading fails.
    """
    standards = Standards(
        amounts=amounts,
        at=at,
        analyte=analyte,
        unit=unit,
        fit=fit,
        weights=weights,
        repeats=repeats,
        blank=blank,
        instrument=instrument,
    )
    return measure_standards(device, standards, on=on)


def measure_standards(
    bridge: Bridge,
    standards: Standards,
    *,
    save_curve: Path | None = None,
    outputs: Outputs = NO_OUTPUTS,
    on: Listener | None = None,
) -> StandardCurve:
    """Shows each `Measurement`, and then the curve. However it ends, the readings are written."""
    with Job(on, outputs) as job:
        _check(standards)
        check_files(job, {"profile": profile_path(standards.instrument)}, save_curve)
        read: list[_Read] = []
        with connected(bridge) as device:
            try:
                _read_each(job, device, standards, read)
                curve = _fitted(standards, read)
                if device.is_simulated:
                    curve = replace(curve, warnings=(SIMULATED, *curve.warnings))
                _record(job, device, curve, read)
                job.show(CurveAssay((curve,), ()))
                if save_curve:
                    write_curve(curve, save_curve, outputs.overwrite)
            finally:
                if read:
                    job.write_table(outputs.data, readings=read)
            job.publish(curve, device=device, origins=[each.origin for each in read])
    return curve


def _check(standards: Standards) -> None:
    """Refuses a mistake before any cuvette is touched."""
    check_choice("blank", standards.blank, ("auto", "require", "ignore"))
    weighting_named(standards.weights)
    names = [standards.name_of(amount) for amount in standards.amounts]
    check_amounts(standards.fit.casefold(), np.array(standards.amounts, float), names)


def _read_each(job: Job, device: Device, standards: Standards, read: list[_Read]) -> None:
    """Adds to `read` as it goes, so that a failure loses nothing."""
    plan = plan_of(
        MeasureOptions(
            at=[standards.at],
            repeats=standards.repeats,
            blank=standards.blank,
            instrument=standards.instrument,
        )
    )
    names = [standards.name_of(amount) for amount in standards.amounts]
    for sample in in_turn(job, device, plan, [plan.sample(name) for name in names]):
        measured = measure_sample(job, device, plan, sample)
        read.append(_Read(standards, standards.amounts[names.index(sample.name)], measured))
        job.show(measured)


def _fitted(standards: Standards, read: Sequence[_Read]) -> StandardCurve:
    if len({each.measured.blank for each in read}) > 1:
        raise InputError("the blank was lost between two standards; measure them again")
    return fit_curve(
        [each.amount for each in read],
        [each.absorbance for each in read],
        fit=standards.fit,
        weights=standards.weights,
        names=[each.measured.sample for each in read],
        analyte=standards.analyte,
        unit=standards.unit,
        wavelength=standards.at,
    )


def _record(job: Job, device: Device, curve: StandardCurve, read: Sequence[_Read]) -> None:
    last = read[-1].measured
    raw = [
        Spectrum(
            [last.readings[0].nm],
            [each.absorbance],
            each.measured.sample,
            "nm",
            ABSORBANCE,
            each.origin,
        )
        for each in read
    ]
    job.record(
        _KIND,
        curve.analyte,
        device,
        raw=raw,
        result=curve_json(curve),
        rows=curve.rows(),
        blank_age=last.blank_age,
        warnings=curve.warnings,
        summary=curve_title(curve),
    )
