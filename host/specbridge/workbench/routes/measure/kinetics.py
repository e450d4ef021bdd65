"""Follows a reaction, and fits it again in another way."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from .... import workflows
from ....errors import InputError
from ....text import printable
from ....workflows.outputs import Outputs
from ...core import Workbench
from ...entries import enter
from ...fields import Fields
from ...jobs import RunningJob
from ...routing import Routes
from .series import read_blank
from .shared import blank_or_sample, listed_numbers, show_readout, span_of

if TYPE_CHECKING:
    from ....device.connection import Device
    from ....formats.lists.samples import ListedSample
    from ....report.publication import Publication
    from ....workflows.kinetics.evaluation import Evaluation

routes = Routes()

_KIND = "kinetics"


@routes.post("measure/kinetics")
def kinetics(workbench: Workbench, sent: Fields) -> None:
    wavelengths, evaluation = sent.numbers("wavelengths"), _evaluation(sent)
    schedule = workflows.Schedule(wavelengths, sent.number("duration"), sent.number("interval"))
    settings = {
        "wavelengths": listed_numbers(wavelengths, "nm"),
        "duration": f"{schedule.duration:g} s",
        "interval": f"{schedule.interval:g} s",
    }

    def sample(job: RunningJob, device: "Device", listed: "ListedSample") -> None:
        job.x_range = 0, schedule.duration
        if listed.values:
            job.notify("warning", "a rate takes no values from the list, so they are not applied")
        outputs = Outputs(settings=settings, receiver=partial(_show, workbench, listed.name))
        workflows.follow_reaction(
            device, schedule, evaluation, name=listed.name, outputs=outputs, on=job
        )

    blank = partial(read_blank, workbench, workflows.MeasureOptions(at=wavelengths))
    blank_or_sample(workbench, _KIND, sent, blank, sample)


@routes.post("measure/kinetics/refit")
def refit(workbench: Workbench, sent: Fields) -> None:
    from ....analysis.kinetics.fit import KineticFit
    from ....report.kinetics.as_json import fit_json

    kept = workbench.results[sent.text("id")]
    if not (old := kept.publication) or not (fits := old.evidence.every(KineticFit)):
        raise InputError("there is no time course to fit; measure one first")
    again = tuple(workflows.fit_again(fits, _evaluation(sent)))
    new = replace(old, evidence=replace(old.evidence, results=again))
    key = _show(workbench, name := kept.listed["title"], new, kept.listed["id"])
    courses, method = [fit.course for fit in again], f"{again[0].model}, fitted again"
    enter(workbench, key, _KIND, name, courses, again, list(map(fit_json, again)), method)


def _evaluation(sent: Fields) -> "Evaluation":
    model, assay, window = sent.text("model", "linear"), None, None
    if sent.has("fit_from") or sent.has("fit_to"):
        window = span_of(sent, "fit_from", "fit_to")
    if model == "linear" and sent.has("epsilon"):
        assay = workflows.EnzymeAssay(
            sent.number("epsilon"),
            sent.number("path_length", 1),
            sent.maybe_number("whole_volume"),
            sent.maybe_number("sample_volume"),
        )
    return workflows.Evaluation(model, window, assay=assay)


def _show(
    workbench: Workbench, name: str, publication: "Publication", replaces: str | None = None
) -> str:
    from ....analysis.kinetics.fit import KineticFit
    from ....report.kinetics.text import readouts, warnings_of

    fits = publication.evidence.every(KineticFit)
    courses = [fit.course for fit in fits]
    key = workbench.results.add(
        _KIND, printable(name), publication=publication, spectra=courses, replaces=replaces
    )
    remark = f"{fits[0].model} fit"
    show_readout(workbench, _KIND, name, remark, readouts(fits), len(warnings_of(fits)))
    return key
