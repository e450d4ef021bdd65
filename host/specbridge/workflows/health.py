"""Tests a bridge's parts, and writes a report on it."""

import json
from dataclasses import asdict

from specbridge_protocol import messages
from specbridge_protocol.codes import Capability

from ..device.connection import Device
from ..device.health.report import add_traffic, new_report
from ..device.health.selftest import PartCheck, selftest
from ..device.line.log import LineLog
from ..device.link import StartError
from ..errors import DeviceError
from ..events import BoardRequest, Listener
from ..files import PathLike, check_writable
from ..text import printable
from .choose import list_ports
from .job import Bridge, Job, connected
from .set_up import facts_of


def selftest_bridge(bridge: Bridge, *, on: Listener | None = None) -> list[PartCheck]:
    """Each check comes as an `Outcome` too. A request that nobody answers is skipped."""
    checks = []
    with Job(on) as job, connected(bridge) as device:

        def ask(request: BoardRequest) -> bool:
            device.surroundings.attend(request)
            if not request.answer:
                job.tell(request)
            return request.answer == "done"

        for check in selftest(device, ask):
            job.show(check)
            checks.append(check)
    return checks


def report_bridge(
    bridge: Bridge, path: PathLike, *, overwrite: bool = False, on: Listener | None = None
) -> LineLog:
    """Write the report, even of a bridge that does not answer. Nothing goes to the instrument."""
    check_writable(path, overwrite)
    report = new_report()
    with Job(on) as job:
        try:
            with connected(bridge) as device:
                report.notes |= _notes_on(device)
                add_traffic(report, device)
        except StartError as error:
            report.notes |= {"bridge": "could not start", **_numbered(error.traceback)}
        except DeviceError as error:
            ports = json.dumps([port.url for port in list_ports() if port.kind != "practice"])
            report.notes |= {"ports": ports, "incomplete": printable(str(error))}
        report.save(path, overwrite)
        if "incomplete" in report.notes:
            job.doubt(f"the report cannot be replayed: {report.notes['incomplete']}")
    return report


def _notes_on(device: Device) -> dict[str, str]:
    facts = asdict(facts_of(device))
    notes = {"bridge": f"firmware {facts.pop('firmware')}, {facts.pop('runtime')}"}
    notes |= _numbered(facts.pop("fault"))
    facts |= facts.pop("health")
    if device.link.serves(Capability.BOARD):
        facts["uptime_s"] = device.link.ask(messages.READ_BOARD).uptime
    return notes | {key: json.dumps(value) for key, value in facts.items()}


def _numbered(traceback: tuple[str, ...]) -> dict[str, str]:
    return {f"fault_{number}": line for number, line in enumerate(traceback, 1) if line.strip()}
