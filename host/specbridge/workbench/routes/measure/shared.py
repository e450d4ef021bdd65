"""What the modes have in common: their settings, the sample list, and starting a measurement."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from ....errors import DeviceError, InputError
from ....text import printable
from ...core import Workbench
from ...diagnosis import diagnose
from ...fields import Fields
from ...jobs import RunningJob
from ...routing import Routes
from ...wording import explained

if TYPE_CHECKING:
    from ....device.connection import Device
    from ....formats.lists.samples import ListedSample
    from ....report.tables import Readout

routes = Routes()

Work = Callable[[RunningJob, "Device"], object]
SampleWork = Callable[[RunningJob, "Device", "ListedSample"], object]

# In s at each rate. Nobody has been asked to press Print yet, so this only hears what is sent.
_LISTENING_S = 4
_LONGEST_KEY = 200


@routes.post("measure/remember")
def remember(workbench: Workbench, sent: Fields) -> None:
    """Keeps what a control holds, for a reload and for other tabs."""
    key = sent.text("key", longest=_LONGEST_KEY)
    workbench.state.set(("controls", f"/{key}"), sent.text("value", "", longest=None))


@routes.post("measure/samples")
def samples(workbench: Workbench, sent: Fields) -> None:
    if sent.has("file"):
        workbench.samples.read(workbench.uploads.path(sent.text("file")))
    else:
        workbench.samples.paste(sent.pasted("text"))


@routes.post("measure/next")
def go_to(workbench: Workbench, sent: Fields) -> None:
    workbench.samples.go_to(sent.whole_number("index"))


def start(workbench: Workbench, kind: str, title: str, work: Work) -> None:
    """Run `work` as the instrument's job. If the instrument is silent, the doctor follows."""
    device = workbench.connection.device

    def run(job: RunningJob) -> None:
        workbench.state.set("readout", None)
        workbench.state.set("diagnosis", None)
        try:
            work(job, device)
        except DeviceError as error:
            if error.code != "SILENT":
                raise
            job.notify("error", explained(error), error.code)
            with suppress(DeviceError):
                device.wait_until_idle()
                diagnose(workbench, job, _LISTENING_S)

    workbench.jobs.start(kind, printable(title), run)


def blank_or_sample(
    workbench: Workbench, kind: str, sent: Fields, blank: Work, sample: SampleWork
) -> None:
    """Start the one of the two whose button was pressed. The list advances if a sample succeeds."""
    listed = None if is_blank(sent) else workbench.samples.take(sent.text("sample", ""))

    def work(job: RunningJob, device: "Device") -> None:
        if rack := device.surroundings.rack:
            rack.load(blank=not listed)
        if listed:
            sample(job, device, listed)
            workbench.samples.tick(listed)
        else:
            blank(job, device)

    start(workbench, kind, listed.name if listed else "Blank", work)


def is_blank(sent: Fields) -> bool:
    return sent.choice("button", ("blank", "measure")) == "blank"


def show_readout(
    workbench: Workbench,
    kind: str,
    title: str,
    remark: str,
    figures: "Sequence[Readout]" = (),
    warnings: int = 0,
    link: tuple[str, str] | None = None,
) -> None:
    """The large numbers. `warnings` counts those that stand elsewhere in the view.

    `link` is the label and the address of a likely next step.
    """
    readout = {"kind": kind, "title": printable(title), "remark": remark, "warnings": warnings}
    workbench.state.set(
        "readout", readout | {"figures": [each._asdict() for each in figures], "link": link}
    )


def listed_numbers(numbers: Sequence[float], unit: str) -> str:
    """As a report's settings state them."""
    return f"{', '.join(f'{number:.12g}' for number in numbers)} {unit}".strip()


def span_of(sent: Fields, low: str, high: str) -> tuple[float, float]:
    if (span := (sent.number(low), sent.number(high)))[0] >= span[1]:
        raise InputError(f"the range must run upwards, not from {span[0]:g} to {span[1]:g}")
    return span
