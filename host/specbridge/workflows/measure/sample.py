"""Measures the cuvette that is in the beam, and keeps the result in the logbook."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ...analysis.curves.blank import doubts_about_blank
from ...analysis.estimate import Estimate
from ...analysis.methods.calculate import calculate
from ...analysis.methods.measurement import MeanReading, Measurement
from ...analysis.methods.method import FROM_CURVE, PEAK, PEAK_NM, RATE
from ...analysis.methods.values import applicable, doubts_about_values, values_used
from ...device.connection import Device
from ...errors import DeviceError, InputError, warn, warning_handler
from ...events import Points
from ...report.readings.as_json import measurement_json
from ...report.readings.origin import measurement_origin
from ...report.readings.text import age_text, brief_text
from ...spectrum import Spectrum
from ...storage.origin import MEASURED, OPERATOR, SERIAL_NUMBER
from ...units import ABSORBANCE
from ..blanks import offering_no_blank
from ..job import Job
from ..who import origin_now
from .plan import Plan, Sample

if TYPE_CHECKING:
    from ...analysis.curves.curve import Determination, StandardCurve
    from ...analysis.kinetics.linear import Rate

_KIND = "measure"
# The share of an interval by which a reading may be stamped early, and still count as on time.
_OFF_TURN = 0.1


@dataclass
class _Taken:
    """What the instrument gave for one sample, before any formula."""

    readings: tuple[MeanReading, ...]
    instrument: str
    blank: str
    blank_age: float | None
    spectra: tuple[Spectrum, ...] = ()
    peaks: list[tuple[float, float]] = field(default_factory=list)
    fitted: dict[str, Estimate] = field(default_factory=dict)
    rate_fit: "Rate | None" = None
    on_curve: "Determination | None" = None


def measure_sample(job: Job, device: Device, plan: Plan, sample: Sample) -> Measurement:
    """One sample, or the blank if the plan says so. Raises DeviceError."""
    if plan.blank == "record":
        plan = replace(plan, method=replace(plan.method, repeats=1, timing=None))
    advising = offering_no_blank(device, plan.options.instrument, plan.blank)
    if plan.method.timing:
        with job.running(_KIND, sample.name, device) as run:
            with advising, _collected() as warnings:
                taken = _follow(job, device, plan, run.add)
            measured = _measurement(device, plan, sample, taken, warnings)
            run.finish(**_entry(measured))
        return measured
    with advising, _collected() as warnings:
        taken = (_scan if plan.method.span else _read)(job, device, plan)
        if plan.curve and plan.blank == "record":
            for reading in taken.readings[:1]:
                warnings += doubts_about_blank(plan.curve, reading.absorbance)
        elif plan.curve:
            _read_off(plan.curve, taken, sample.name)
    measured = _measurement(device, plan, sample, taken, warnings)
    job.record(_KIND, sample.name, device, **_entry(measured))
    return measured


def _entry(measured: Measurement) -> dict[str, Any]:
    """What the logbook keeps. Each repeat's readings are a spectrum of a few points."""
    nm = [reading.nm for reading in measured.readings]
    stated = measurement_origin(measured)
    repeats = zip(*(reading.repeats for reading in measured.readings), strict=True)
    return {
        "raw": measured.spectra
        or [Spectrum(nm, each, measured.sample, "nm", ABSORBANCE, stated) for each in repeats],
        "result": measurement_json(measured),
        "rows": measured.rows(),
        "method": measured.method.name or None,
        "blank": measured.blank,
        "blank_age": measured.blank_age,
        "warnings": measured.warnings,
        "summary": brief_text(measured),
    }


@contextmanager
def _collected() -> Iterator[list[str]]:
    """Warnings about one sample belong to its result."""
    warnings: list[str] = []
    outer = warning_handler.set(warnings.append)
    try:
        yield warnings
    finally:
        warning_handler.reset(outer)


def _read(job: Job, device: Device, plan: Plan) -> _Taken:
    wavelengths, instrument = plan.method.wavelengths, plan.options.instrument
    repeats = [
        device.read(wavelengths, blank=plan.blank, instrument=instrument, on_progress=job.tell)
        for _ in range(plan.method.repeats)
    ]
    _check_same_blank([repeat.blank for repeat in repeats])
    by_nm = zip(*(repeat.absorbance for repeat in repeats), strict=True)
    last = repeats[-1]
    readings = tuple(map(MeanReading, wavelengths, by_nm))
    return _Taken(readings, last.instrument, last.blank, last.blank_age)


def _scan(job: Job, device: Device, plan: Plan) -> _Taken:
    method, instrument = plan.method, plan.options.instrument
    assert method.span
    scans = [
        device.scan(
            *method.span, method.step, blank=plan.blank, instrument=instrument, on_progress=job.tell
        )
        for _ in range(method.repeats)
    ]
    _check_same_blank([scan.blank for scan in scans])
    spectra = tuple(scan.spectrum for scan in scans)
    readings = tuple(
        MeanReading(nm, tuple(float(np.interp(nm, each.x, each.y)) for each in spectra))
        for nm in method.wavelengths
    )
    stored = device.blank if scans[-1].blank == "subtracted" else None
    age = stored.age if stored else None
    peaks = [_peak(spectrum) for spectrum in spectra]
    if plan.blank != "record" and (method.uses(PEAK) or method.uses(PEAK_NM)):
        for nm in {nm for nm, _ in peaks} & {spectra[0].x[0], spectra[0].x[-1]}:
            warn(f"the highest point is at the end of the range, {nm:g} nm, so it is no maximum")
    return _Taken(readings, scans[-1].instrument, scans[-1].blank, age, spectra, peaks)


def _follow(job: Job, device: Device, plan: Plan, keep: Callable[[Points], None]) -> _Taken:
    from ...analysis.kinetics.linear import linear_rate

    timing = plan.method.timing
    assert timing
    end = timing.delay + timing.duration
    run = device.follow(
        plan.method.wavelengths,
        end,
        timing.interval,
        blank=plan.blank,
        instrument=plan.options.instrument,
        on_points=keep,
        on_progress=job.tell,
    )
    (course,) = run.spectra
    start = MeanReading(plan.method.wavelengths[0], (float(course.y[0]),))
    taken = _Taken((start,), run.instrument, run.blank, run.blank_age, run.spectra)
    try:
        # A reading is stamped a little off its turn, and neither end may fall outside.
        first = max(0, timing.delay - _OFF_TURN * timing.interval)
        fit = linear_rate(course, (first, max(end, float(course.x[-1]))))
    except InputError as error:
        warn(str(error))
        taken.fitted[RATE] = Estimate(None, unit="A/min")
    else:
        taken.fitted[RATE], taken.rate_fit = fit.rate, fit
        for warning in fit.warnings:
            warn(warning)
    return taken


def _read_off(curve: "StandardCurve", taken: _Taken, name: str) -> None:
    """Repeats of one cuvette are no replicates, so their mean counts as one reading."""
    if (absorbance := taken.readings[0].absorbance) is None:
        taken.fitted[FROM_CURVE] = Estimate(None, unit=curve.unit)
        return
    found = curve.quantify([absorbance], sample=name)
    taken.fitted[FROM_CURVE], taken.on_curve = found.amount, found
    for warning in found.warnings:
        warn(warning)


def _peak(spectrum: Spectrum) -> tuple[float, float]:
    if np.isnan(spectrum.y).any():
        return math.nan, math.nan
    top = int(np.argmax(spectrum.y))
    return float(spectrum.x[top]), float(spectrum.y[top])


def _check_same_blank(blanks: list[str]) -> None:
    if len(set(blanks)) > 1:
        raise DeviceError("BLANK", "the blank was lost between two repeats; measure it again")


def _measurement(
    device: Device, plan: Plan, sample: Sample, taken: _Taken, warnings: list[str]
) -> Measurement:
    is_blank = plan.blank == "record"
    method = plan.method
    applied = replace(method, results=(), reliable=None) if is_blank else method
    applied = applicable(applied, sample.values)
    values = values_used(applied, sample.values)
    found = calculate(applied, values, taken.readings, taken.peaks, taken.fitted)
    warnings = [
        *_doubts_about_blank(plan, taken, warnings),
        *warnings,
        *found.warnings,
        *doubts_about_values(applied, sample.values),
    ]
    origin = origin_now(device, taken.instrument)
    return Measurement(
        sample=sample.name,
        readings=taken.readings,
        results=found.results,
        outcomes=found.outcomes,
        values=values,
        method=method,
        blank=taken.blank,
        blank_age=taken.blank_age,
        instrument=taken.instrument,
        time=origin[MEASURED],
        operator=origin.get(OPERATOR, ""),
        serial_number=origin.get(SERIAL_NUMBER, ""),
        simulated=device.is_simulated,
        spectra=tuple(spectrum.replace(name=sample.name) for spectrum in taken.spectra),
        rate_fit=taken.rate_fit
        and replace(taken.rate_fit, course=taken.rate_fit.course.replace(name=sample.name)),
        on_curve=taken.on_curve,
        as_transmittance=plan.options.transmittance,
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _doubts_about_blank(plan: Plan, taken: _Taken, said: list[str]) -> Iterator[str]:
    is_missing = plan.blank == "auto" and taken.blank == "none" and not plan.method.timing
    if is_missing and not any("no blank" in warning for warning in said):
        yield "no blank was subtracted; the same command with --blank measures one"
    if taken.blank_age is not None and taken.blank_age > 60 * plan.method.blank_minutes:
        yield f"the blank is {age_text(taken.blank_age)} old; measure it again"
