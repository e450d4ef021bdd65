"""Follows a reaction on the instrument, and keeps every point whatever ends the run."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from specbridge_protocol.codes import Activity

from ...analysis.kinetics.fit import KineticFit
from ...analysis.kinetics.scans import course_name, courses_at, timed_name
from ...arrays import Span
from ...device.connection import Device
from ...errors import DeviceError, InputError, warn, why_stopped
from ...events import Listener, Points, Progress, Request
from ...report.kinetics.as_json import fit_json
from ...report.kinetics.text import headline
from ...report.rows import rows
from ...spectrum import Spectrum
from ...units import ABSORBANCE
from ..blanks import offering_no_blank
from ..job import Bridge, Job, connected
from ..outputs import NO_OUTPUTS, Outputs
from ..paths import profile_path
from ..who import label_of, origin_now
from .evaluation import PROPOSED_RATE, Evaluation

_NO_BLANK = "no blank was subtracted, which shifts the plateau but not the rate or k"
_STOPPED = "the run stopped early"


@dataclass(frozen=True)
class Schedule:
    """The `wavelengths` in nm are read every `interval` s for `duration` s.

    With `scan`, that whole range is scanned each time in steps of `step` nm, and the courses are
    taken from the scans. Raises InputError if the figures do not make a run.
    """

    wavelengths: Sequence[float]
    duration: float
    interval: float
    scan: Span | None = None
    step: float = 1

    def __post_init__(self) -> None:
        if not self.wavelengths:
            raise InputError("give a wavelength to follow, as in --at 340")
        if not 0 < self.interval <= self.duration < math.inf:
            raise InputError("--interval must be above zero, and no longer than --duration")
        if self.scan and not all(self.scan[0] <= nm <= self.scan[1] for nm in self.wavelengths):
            raise InputError("each --at must lie within --scan")


def follow_reaction(
    bridge: Bridge,
    schedule: Schedule,
    evaluation: Evaluation = PROPOSED_RATE,
    *,
    name: str = "sample",
    blank: str = "auto",
    instrument: str | None = None,
    points: Path | None = None,
    outputs: Outputs = NO_OUTPUTS,
    on: Listener | None = None,
) -> list[KineticFit]:
    """Measure and fit. With `blank="record"` a blank is measured first, and the sample asked for.

    The readings go to `points`, or else beside the table of results. After Ctrl-C or a DeviceError,
    what there is is fitted, shown and written, and then the error is raised.
    """
    table = outputs.data
    points = points or (table.with_stem(f"{table.stem}-points") if table else None)
    with Job(on, outputs) as job:
        job.check_files({"profile": profile_path(instrument)}, table=table, spectra=[points])
        with connected(bridge) as device:
            reaction = _Reaction(job, device, schedule, name, instrument)
            if blank == "record":
                reaction.measure_blank()
            with job.running("kinetics", name, device, instrument) as run:
                stopped = reaction.follow("auto" if blank == "record" else blank, run.add)
                fits = []
                try:
                    fits = [
                        replace(fit, warnings=(*reaction.doubts, *fit.warnings))
                        for fit in evaluation.fits(reaction.courses())
                    ]
                except InputError as error:
                    warn(f"the readings are kept, but there is no result: {error}")
                run.finish(
                    raw=reaction.raw(),
                    result=[fit_json(fit) for fit in fits],
                    rows=rows(fits),
                    blank=reaction.blank,
                    blank_age=reaction.blank_age,
                    warnings=[*reaction.doubts, *(w for fit in fits for w in fit.warnings)],
                    summary=headline(fits) if fits else "",
                )
            job.show(fits)
            job.write_spectra(reaction.raw(), points)
            if points:
                job.note(f"The readings are in {points}")
            if fits:
                job.write_table(table, results=fits)
                job.publish(fits, device=device)
            if stopped:
                raise stopped
    return fits


def fit_again(fits: Sequence[KineticFit], evaluation: Evaluation) -> list[KineticFit]:
    """Fit a run's courses in another way. The warnings about the run itself are kept."""
    doubts = [text for text in fits[0].warnings if text.startswith((_STOPPED, _NO_BLANK))]
    again = evaluation.fits([fit.course for fit in fits])
    return [replace(fit, warnings=(*doubts, *fit.warnings)) for fit in again]


class _Reaction:
    """What has been measured so far."""

    def __init__(
        self, job: Job, device: Device, schedule: Schedule, name: str, instrument: str | None
    ) -> None:
        self._job, self._device, self._schedule = job, device, schedule
        self._name, self._instrument = name, instrument
        self._readings: dict[float, dict[float, float]] = {}
        self._scans: list[Spectrum] = []
        self._metadata: dict[str, str] = {}
        self.blank: str | None = None
        self.blank_age: float | None = None
        self.doubts: list[str] = []

    def measure_blank(self) -> None:
        plan, device = self._schedule, self._device
        if self._job.ask(device, Request("Insert the blank", None, "the blank")):
            if plan.scan:
                device.scan(*plan.scan, plan.step, instrument=self._instrument, blank="record")
            else:
                device.read(plan.wavelengths, instrument=self._instrument, blank="record")
        if not self._job.ask(device, Request("Start the reaction", self._name, "the run")):
            raise InputError("the run was skipped")

    def follow(self, blank: str, keep: Callable[[Points | Spectrum], None]) -> BaseException | None:
        """Returns what ended the run early. That is raised if nothing had been measured."""
        try:
            with offering_no_blank(self._device, self._instrument, blank):
                (self._repeat_scans if self._schedule.scan else self._read)(blank, keep)
        except (KeyboardInterrupt, DeviceError) as stop:
            if not (self._readings or self._scans):
                raise
            self.doubts.append(f"{_STOPPED}: {why_stopped(stop)}")
            return stop
        if blank == "auto" and self.blank == "none":
            self.doubts.append(_NO_BLANK)
        return None

    def _read(self, blank: str, keep: Callable[[Points], None]) -> None:
        plan = self._schedule

        def take(points: Points) -> None:
            course = self._readings.setdefault(points.nm or plan.wavelengths[0], {})
            course.update(zip(points.x, points.y, strict=True))
            keep(points)
            self._job.tell(points)

        # This stands if the run is stopped, and so never says what it did about the blank.
        self._metadata = origin_now(self._device, label_of(self._device, self._instrument))
        self._metadata |= {"firmware": self._device.firmware, "runtime": self._device.runtime}
        whole = self._device.follow(
            plan.wavelengths,
            plan.duration,
            plan.interval,
            blank=blank,
            instrument=self._instrument,
            on_points=take,
            on_progress=self._job.tell,
        )
        self._metadata = dict(whole.spectra[0].metadata)
        self.blank, self.blank_age = whole.blank, whole.blank_age

    def _repeat_scans(self, blank: str, keep: Callable[[Spectrum], None]) -> None:
        """A scan is timed by its end, since the first one also waits for the instrument."""
        plan, device = self._schedule, self._device
        low, high = plan.scan or (0, 0)
        now = device.surroundings.now
        origin, is_late, began = None, False, now()

        def watch(progress: Progress) -> None:
            nonlocal began
            # Later scans need no warm-up, so it must not count towards the pace.
            if origin is None and progress.activity != Activity.SCANNING.meaning:
                began = now()

        if stored := device.blank:
            self.blank_age = stored.age
        while True:
            began = now()
            scan = device.scan(
                low, high, plan.step, instrument=self._instrument, blank=blank, on_progress=watch
            )
            ended = now()
            origin = ended if origin is None else origin
            seconds, took = ended - origin, ended - began
            spectrum = scan.spectrum.replace(name=timed_name(self._name, seconds))
            self._scans.append(spectrum)
            self.blank = scan.blank
            if scan.blank != "subtracted":
                self.blank_age = None
            keep(spectrum)
            for nm in plan.wavelengths:
                self._job.tell(Points((seconds,), (float(spectrum.at(nm)),), "s", nm=nm))
            if took > plan.interval and not is_late:
                is_late = True
                warn(f"a scan takes {took:.0f} s, so the interval cannot be kept")
            due = max(len(self._scans) * plan.interval, seconds)
            if due > plan.duration + plan.interval / 1000:
                return
            device.pause(origin + due - took - now())

    def courses(self) -> list[Spectrum]:
        if self._scans:
            return courses_at(self._scans, self._schedule.wavelengths)
        return [
            Spectrum(
                list(course),
                list(course.values()),
                course_name(self._name, nm) if len(self._schedule.wavelengths) > 1 else self._name,
                "s",
                ABSORBANCE,
                {**self._metadata, "wavelength_nm": f"{nm:g}"},
            )
            for nm, course in self._readings.items()
        ]

    def raw(self) -> list[Spectrum]:
        return self._scans or self.courses()
