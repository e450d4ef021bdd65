"""Reads one sample after another, and keeps them together as one result."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from .... import workflows
from ....workflows.outputs import Outputs
from ...core import Workbench
from ...fields import Fields
from ...jobs import RunningJob
from .shared import blank_or_sample, listed_numbers, show_readout

if TYPE_CHECKING:
    from ....analysis.methods.measurement import Measurement
    from ....device.connection import Device
    from ....formats.lists.samples import ListedSample
    from ....report.publication import Publication
    from ....workflows.measure.plan import MeasureOptions


def read_next(workbench: Workbench, kind: str, sent: Fields, options: "MeasureOptions") -> None:
    """Read the blank, or the next sample."""

    def sample(job: RunningJob, device: "Device", listed: "ListedSample") -> None:
        if listed.values and not (options.method or options.curve):
            job.notify("warning", "these are plain readings, so the list's values are not applied")
            listed = listed._replace(values={})
        job.on_outcome = partial(show_measurement, workbench, kind)
        outputs = Outputs(receiver=partial(_join_series, workbench, kind))
        workflows.measure_samples(device, options, [listed], outputs=outputs, on=job)

    blank_or_sample(workbench, kind, sent, partial(read_blank, workbench, options), sample)


def read_blank(
    workbench: Workbench, options: "MeasureOptions", job: RunningJob, device: "Device"
) -> None:
    options = replace(options, blank="record", repeats=None)
    (blank,) = workflows.measure_samples(device, options, on=job)
    for warning in blank.warnings:
        job.notify("warning", warning)
    show_readout(workbench, job.kind, "Blank", "stored", warnings=len(blank.warnings))


def show_measurement(workbench: Workbench, kind: str, measured: "Measurement") -> None:
    from ....report.readings.text import conditions_text, readouts

    remark, figures = conditions_text(measured), readouts(measured)
    show_readout(workbench, kind, measured.sample, remark, figures, len(measured.warnings))


def _join_series(workbench: Workbench, kind: str, latest: "Publication") -> None:
    """A sample measured in another way, or over another connection, starts a new series."""
    from ....analysis.methods.measurement import Measurement

    (measured,) = latest.evidence.every(Measurement)
    latest = replace(latest, run=replace(latest.run, settings=_settings(measured)))
    open_series, replaces = workbench.results.latest(kind), None
    if open_series and (so_far := open_series.publication):
        earlier = so_far.evidence.every(Measurement)
        is_same_device = so_far.run.device is latest.run.device
        if earlier and is_same_device and _manner(earlier[-1]) == _manner(measured):
            replaces = open_series.listed["id"]
            latest = replace(
                latest,
                evidence=replace(latest.evidence, results=(*earlier, measured)),
                run=replace(latest.run, warnings=[*so_far.run.warnings, *latest.run.warnings]),
            )
    title = "samples" if kind == "curve" else measured.method.name or "readings"
    workbench.results.add(kind, title, publication=latest, replaces=replaces)


def _settings(measured: "Measurement") -> dict[str, str]:
    """Those that a whole series shares. Its table has each sample's own."""
    method = measured.method
    if method.span:
        return {"range": "{:g} to {:g} nm".format(*method.span)}
    return {"wavelengths": listed_numbers(method.wavelengths, "nm")}


def _manner(measured: "Measurement") -> object:
    method = replace(measured.method, repeats=1)
    return method, measured.instrument, measured.as_transmittance
