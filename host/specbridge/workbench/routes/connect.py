"""Chooses the port and the instrument, and looks after the board."""

from dataclasses import asdict
from typing import TYPE_CHECKING

from ... import workflows
from ...errors import InputError
from ...home import home_folder
from ...report.tables import count_of
from ..core import Workbench, is_for_practice
from ..diagnosis import diagnose
from ..fields import Fields
from ..jobs import RunningJob
from ..routing import Routes

if TYPE_CHECKING:
    from ...device.connection import Device
    from ...device.ports import FoundPort
    from ...workflows.who import Who

routes = Routes()

_KIND = "connect"
_PROFILE = "profile"
# In s at each rate: long enough to walk to the instrument and press Print.
_LISTENING_S = 10
_MAY_BE_SOUND = (
    "This check only listens, and many instruments speak only when they are asked. "
    "If Blank works, the line is sound."
)


@routes.get("connect/ports")
def ports(workbench: Workbench, _: Fields) -> object:
    return [asdict(port) for port in _offered(workbench)]


@routes.get("connect/instruments")
def instruments(*_: object) -> object:
    return {name: asdict(guide) for name, guide in workflows.list_instruments().items()}


@routes.post("connect/open")
def open_port(workbench: Workbench, sent: Fields) -> None:
    port, instrument = _chosen_port(workbench, sent), _chosen_instrument(workbench, sent)

    def work(job: RunningJob) -> None:
        _open(workbench, job, port, instrument, sent)

    workbench.jobs.start(_KIND, "Connecting", work)


@routes.post("connect/install")
def install(workbench: Workbench, sent: Fields) -> None:
    port, instrument = _chosen_port(workbench, sent), _chosen_instrument(workbench, sent)
    if port.kind not in ("board", "esp32", "given"):
        raise InputError("only a board takes firmware; a plain cable needs none")

    def work(job: RunningJob) -> None:
        workbench.connection.disconnect()
        done = workflows.install(port.url, on=job)
        job.notify("good", f"the board has firmware {done.firmware}")
        _open(workbench, job, port, instrument, sent)

    workbench.jobs.start(_KIND, "Installing the firmware", work)


@routes.post("connect/close")
def close(workbench: Workbench, _: Fields) -> None:
    workbench.jobs.start(_KIND, "Disconnecting", lambda _: workbench.connection.disconnect())


@routes.post("connect/doctor")
def doctor(workbench: Workbench, _: Fields) -> None:
    def work(job: RunningJob) -> None:
        diagnose(workbench, job, _LISTENING_S, if_silent=_MAY_BE_SOUND)

    workbench.jobs.start(_KIND, "Checking", work)


@routes.post("connect/collect")
def collect(workbench: Workbench, _: Fields) -> None:
    device, folder = workbench.connection.device, home_folder() / "collected"

    def work(job: RunningJob) -> None:
        if found := workflows.collect_log(device, folder, on=job):
            moved = count_of(len(found), "measurement")
            job.notify("good", f"moved {moved} to the logbook, with a copy in {folder}")
        else:
            job.notify("note", "the board's log is empty")

    workbench.jobs.start(_KIND, "Collecting the board's log", work)


@routes.post("connect/who")
def set_who(workbench: Workbench, sent: Fields) -> None:
    def work(job: RunningJob) -> None:
        found = _save_names(workbench, job, sent)
        job.notify("good", f"measurements are now marked as made by {found.operator}")

    workbench.jobs.start(_KIND, "Saving the names", work)


@routes.post("connect/cuvette")
def cuvette(workbench: Workbench, sent: Fields) -> None:
    if rack := workbench.connection.device.surroundings.rack:
        rack.chosen = sent.choice("cuvette", rack.cuvettes)
        workbench.connection.refresh()


def _save_names(workbench: Workbench, job: RunningJob, sent: Fields) -> "Who":
    """Only those that are listed as `edited`, since an empty one is cleared."""
    edited = {name: sent.text(name, "") for name in sent.texts("edited")}
    operator, number = edited.get("operator"), edited.get("serial_number")
    device = None if number is None else workbench.connection.device
    return workflows.set_who(device, operator=operator, serial_number=number, on=job)


def _offered(workbench: Workbench) -> "list[FoundPort]":
    from ...device.ports import FoundPort

    found = workflows.list_ports()
    if (given := workbench.port) and given not in (port.url for port in found):
        found.insert(0, FoundPort(given, "given", given, ""))
    return found


def _chosen_port(workbench: Workbench, sent: Fields) -> "FoundPort":
    """A URL could name any file or host, so only those that were offered are opened."""
    url = sent.text("port")
    for port in _offered(workbench):
        if port.url == url:
            return port
    raise InputError("that port is not among those found; plug it in, and choose it again")


def _chosen_instrument(workbench: Workbench, sent: Fields) -> str:
    name = sent.choice("instrument", ["", _PROFILE, *workflows.list_instruments()], "")
    return str(workbench.uploads.path(sent.text(_PROFILE))) if name == _PROFILE else name


def _open(
    workbench: Workbench, job: RunningJob, port: "FoundPort", instrument: str, sent: Fields
) -> None:
    def set_up(device: "Device") -> None:
        if instrument and instrument != device.instrument and port.kind != "practice":
            workflows.choose_instrument(device, instrument, on=job)
        if workbench.curve and is_for_practice(workbench.curve) and not device.surroundings.rack:
            workbench.forget_curve()
            job.notify("note", "the practice curve is closed, since it is not for real samples")
        if not device.instrument:
            raise InputError("this port has no instrument yet; choose one, and connect again")

    workbench.state.set("diagnosis", None)
    workbench.connection.open(port.url, set_up)
    if sent.has("edited"):
        _save_names(workbench, job, sent)
