"""Measurements in words and tables, for the terminal and the page."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from ..tables import Flagged, Readout, Table

if TYPE_CHECKING:
    from ...analysis.estimate import Estimate
    from ...analysis.methods.measurement import MeanReading, Measurement
    from ...device.methods.logged import LoggedResult

_OUTCOMES = {"pass": "pass", "fail": Flagged("FAIL"), "not_checked": Flagged("not checked")}


def age_text(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"


def blank_text(measured: "Measurement") -> str:
    if measured.blank == "recorded":
        return "stored as the blank"
    if measured.blank == "none":
        return "no blank"
    age = measured.blank_age
    return "blank subtracted" if age is None else f"blank {age_text(age)} old"


def conditions_text(measured: "Measurement") -> str:
    repeats = max((len(reading.repeats) for reading in measured.readings), default=1)
    about = [blank_text(measured), *([f"mean of {repeats}"] if repeats > 1 else [])]
    about += [f"{name} {value:g}" for name, value in measured.values.items() if value != 1]
    return ", ".join(about)


def readouts(measured: "Measurement") -> list[Readout]:
    """The results, then the readings."""
    found, limits = [], {result.name: result.limits for result in measured.method.results}
    for name, estimate in measured.results.items():
        notes = []
        if outcome := measured.outcomes.get(name):
            notes.append(f"{_OUTCOMES[outcome]}, must be {limits[name]}")
        if estimate.low is not None and estimate.high is not None:
            notes.append(f"95%: {_figure(estimate.low)} to {_figure(estimate.high)}")
        value = "no value" if estimate.value is None else _figure(estimate.value)
        is_flagged = estimate.value is None or outcome not in (None, "pass")
        found.append(Readout(name, value, estimate.unit, "; ".join(notes), is_flagged))
    for reading in measured.readings:
        value, _, spread = _reading_text(reading, measured).partition(" ")
        label = _heading(reading, measured)
        found.append(Readout(label, value, "", spread.strip("()"), reading.over_range))
    return found


def sample_lines(measured: "Measurement") -> Iterator[str]:
    """One sample in full."""
    yield f"{measured.sample} ({conditions_text(measured)})"
    lines = [(_heading(r, measured), _reading_text(r, measured)) for r in measured.readings]
    if measured.rate_fit:
        lines.append(("slope", _estimate_text(measured.rate_fit.rate, "A/min")))
    limits = {result.name: result.limits for result in measured.method.results}
    for name, estimate in measured.results.items():
        text = _estimate_text(estimate, estimate.unit)
        if outcome := measured.outcomes.get(name):
            text += f": {_OUTCOMES[outcome]}, must be {limits[name]}"
        lines.append((name, text))
    width = max((len(name) for name, _ in lines), default=0)
    yield from (f"  {name:{width}}  {text}" for name, text in lines)


def logged_summary(logged: "LoggedResult") -> str:
    """What the device showed, on one line."""
    parts = [f"{name} {_estimate_text(e, e.unit)}" for name, e in logged.results.items()]
    parts = parts or [
        f"A{r.nm:g} {'over-range' if r.over_range else format(r.absorbance, 'z.4f')}"
        for r in logged.readings
    ]
    return ", ".join(parts) + (f": {_OUTCOMES[logged.outcome]}" if logged.outcomes else "")


def brief_text(measured: "Measurement") -> str:
    """The results in a line, or the readings if there are none."""
    results = [f"{name} {_estimate_text(e, e.unit)}" for name, e in measured.results.items()]
    readings = [f"{_heading(r, measured)} {_reading_text(r, measured)}" for r in measured.readings]
    outcome = [_OUTCOMES[measured.outcome]] if measured.outcomes else []
    return ", ".join([*outcome, *(results or readings)])


def series_table(series: Sequence["Measurement"]) -> Table:
    """A row for each sample."""
    entered = entered_values(series)
    rows = [_cells(measured, entered) for measured in series]
    header = list(dict.fromkeys(column for row in rows for column in row))
    body = [[m.sample, *map(row.get, header)] for m, row in zip(series, rows, strict=True)]
    return Table(["sample", *header], body)


def value_headings(series: Sequence["Measurement"]) -> dict[str, str]:
    """The heading of each value that the formulas used, by its name."""
    used = (value for m in series for value in m.method.values if value.name in m.values)
    return {v.name: v.name.replace("_", " ") + f" ({v.unit})" * bool(v.unit) for v in used}


def entered_values(series: Sequence["Measurement"]) -> dict[str, str]:
    """Of those, the dilution and any that is not the method's default in some sample."""
    usual = ((m, value) for m in series for value in m.method.values)
    unusual = {v.name for m, v in usual if m.values.get(v.name, v.default) != v.default}
    return {n: text for n, text in value_headings(series).items() if n in {"dilution", *unusual}}


def _cells(measured: "Measurement", entered: Mapping[str, str]) -> dict[str, object]:
    cells: dict[str, object] = {
        _heading(reading, measured): _reading_text(reading, measured)
        for reading in measured.readings
    }
    if measured.rate_fit:
        cells["slope (A/min)"] = _estimate_text(measured.rate_fit.rate)
    cells |= {heading: measured.values.get(name) for name, heading in entered.items()}
    for name, estimate in measured.results.items():
        cells[f"{name} ({estimate.unit})" if estimate.unit else name] = _estimate_text(estimate)
    if measured.outcomes:
        cells["pass or fail"] = _OUTCOMES[measured.outcome]
    return cells


def _heading(reading: "MeanReading", measured: "Measurement") -> str:
    when = " at the start" if measured.rate_fit else ""
    return f"{'%T' if measured.as_transmittance else 'A'}{reading.nm:g}{when}"


def _reading_text(reading: "MeanReading", measured: "Measurement") -> str:
    if reading.over_range:
        return Flagged("over-range")
    mean, sd, decimals = reading.absorbance, reading.sd, 4
    if measured.as_transmittance:
        mean, sd, decimals = reading.transmittance, reading.transmittance_sd, 2
    return f"{mean:z.{decimals}f}" + ("" if sd is None else f" (SD {sd:.{decimals}f})")


def _estimate_text(estimate: "Estimate", unit: str = "") -> str:
    if estimate.value is None:
        return Flagged("no value")
    text = f"{_figure(estimate.value)} {unit}".strip()
    if estimate.low is None or estimate.high is None:
        return text
    return f"{text} ({_figure(estimate.low)} to {_figure(estimate.high)})"


def _figure(value: float) -> str:
    """Four significant digits, as a reading has."""
    if not 1e-4 <= abs(value) < 1e6:
        return f"{value:z.4g}"
    return f"{value:.{max(0, 3 - math.floor(math.log10(abs(value))))}f}"
