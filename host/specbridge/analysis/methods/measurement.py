"""The readings and results of one sample."""

import math
import statistics
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ...results import Result
from ...spectrum import Spectrum
from ..estimate import Estimate
from .method import Method

if TYPE_CHECKING:
    from ..curves.curve import Determination
    from ..kinetics.linear import Rate


@dataclass(frozen=True)
class MeanReading(Result):
    """The absorbance at one wavelength, over one or more repeats.

    Attributes:
        nm: The wavelength.
        repeats: Each reading, in A. NaN is over-range.
    """

    nm: float
    repeats: tuple[float, ...]

    @property
    def over_range(self) -> bool:
        """Whether any repeat was too dark to read. There is then no mean."""
        return any(map(math.isnan, self.repeats))

    @property
    def absorbance(self) -> float | None:
        """The mean, in A."""
        return None if self.over_range else statistics.fmean(self.repeats)

    @property
    def sd(self) -> float | None:
        """The repeats' standard deviation, in A. None for a single reading."""
        return None if self.over_range or len(self.repeats) < 2 else statistics.stdev(self.repeats)

    @property
    def transmittance(self) -> float | None:
        """The mean absorbance as %T."""
        return None if self.absorbance is None else 10 ** (2 - self.absorbance)

    @property
    def transmittance_sd(self) -> float | None:
        """The repeats' standard deviation, in %T. None for a single reading."""
        return None if self.sd is None else statistics.stdev(10 ** (2 - a) for a in self.repeats)

    def _records(self) -> Iterable[Mapping[str, object]]:
        return [{"nm": self.nm, "absorbance": self.absorbance, "sd": self.sd}]

    def _summary(self) -> str:
        return f"A{self.nm:g}=" + ("over-range" if self.over_range else f"{self.absorbance:.4f}")


@dataclass(frozen=True, kw_only=True)
class Measurement(Result):
    """One sample, from `measure`.

    Attributes:
        sample: Its name.
        readings: One for each wavelength, in the order asked.
        results: The method's results by name. Their 95% limits come from the repeats, the curve
            or the rate's fit, and do not cover the error of a factor or of a pipette.
        outcomes: `pass`, `fail` or `not_checked`, for each result that has pass limits.
        values: The dilution, path length and other values that the formulas used.
        method: The method. For plain readings its name is empty.
        blank: `subtracted`, `none`, or `recorded` if this is the blank.
        blank_age: In seconds, if a blank was subtracted.
        instrument: The driver or profile.
        time: When it was measured, in ISO 8601 with the offset from UTC.
        operator: Who measured it.
        serial_number: The instrument's, or empty if none was set.
        simulated: Whether it came from the virtual bench.
        spectra: The scans or the time course, if the method has a range or a rate.
        rate_fit: The line through the time course, if the method has a rate.
        on_curve: The amount in the cuvette, with its `curve`, if the method has one.
        as_transmittance: Whether tables show %T. Formulas always use absorbance.
        warnings: What the user should know before using the results.
    """

    sample: str
    readings: tuple[MeanReading, ...]
    results: Mapping[str, Estimate] = field(default_factory=dict)
    outcomes: Mapping[str, str] = field(default_factory=dict)
    values: Mapping[str, float] = field(default_factory=dict)
    method: Method
    blank: str
    blank_age: float | None
    instrument: str
    time: str
    operator: str = ""
    serial_number: str = ""
    simulated: bool = False
    spectra: tuple[Spectrum, ...] = ()
    rate_fit: "Rate | None" = None
    on_curve: "Determination | None" = None
    as_transmittance: bool = False
    warnings: tuple[str, ...] = ()

    @property
    def outcome(self) -> str:
        """The worst of `outcomes`, or `measured` if nothing has pass limits."""
        return worst_outcome(self.outcomes.values())

    def _records(self) -> Iterable[Mapping[str, object]]:
        row: dict[str, object] = {"sample": self.sample}
        for reading in self.readings:
            row |= _reading_columns(reading, self.as_transmittance)
        if self.rate_fit:
            row["slope (A/min)"] = self.rate_fit.rate.value
        for name, result in self.results.items():
            unit = f" ({result.unit})" if result.unit else ""
            # A result must not replace the column of a reading, or of the sample's name.
            name += " result" * (name + unit in (*row, *_LAST_COLUMNS))
            row[name + unit] = result.value
            row |= {f"{name} low{unit}": result.low, f"{name} high{unit}": result.high}
        outcome = self.outcome if self.outcomes else None
        origin = self.time, self.operator, self.instrument, self.serial_number, self.simulated
        last = outcome, self.method.name, self.blank, self.blank_age, *origin, self.warnings
        units = {value.name: value.unit for value in self.method.values}
        for name, value in self.values.items():
            name += f" ({units[name]})" if units.get(name) else ""
            row[name + " value" * (name in (*row, *_LAST_COLUMNS))] = value
        return [row | dict(zip(_LAST_COLUMNS, last, strict=True))]

    def _summary(self) -> str:
        results = (
            f"{name}=none" if found.value is None else f"{name}={found.value:.5g} {found.unit}"
            for name, found in self.results.items()
        )
        readings = (reading._summary() for reading in self.readings)
        return ", ".join([repr(self.sample), *readings, *map(str.strip, results)])


_ORIGIN_COLUMNS = ("time", "operator", "instrument", "serial number", "simulated")
_LAST_COLUMNS = ("outcome", "method", "blank", "blank age (s)", *_ORIGIN_COLUMNS, "warnings")


def worst_outcome(outcomes: Iterable[str]) -> str:
    """`fail` before `not_checked` before `pass`; `measured` if there is none of them."""
    found = set(outcomes)
    return next((word for word in ("fail", "not_checked", "pass") if word in found), "measured")


def _reading_columns(reading: MeanReading, as_transmittance: bool) -> dict[str, object]:
    name = f"A{reading.nm:g}"
    columns = {name: (reading.absorbance, reading.sd)}
    if as_transmittance:
        columns[f"%T{reading.nm:g}"] = reading.transmittance, reading.transmittance_sd
    row: dict[str, object] = {}
    for name, (mean, sd) in columns.items():
        row |= {name: mean, f"{name} SD": sd} if len(reading.repeats) > 1 else {name: mean}
    return row
