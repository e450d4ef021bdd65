"""One file about a bridge, for its owner to send us: a line log with further notes."""

import json
import platform
from typing import Any

from specbridge_protocol import messages
from specbridge_protocol.codes import MILLI, Axis, Blank, Capability, Error
from specbridge_protocol.files import parse_file

from ... import __version__
from ...errors import DeviceError, InputError
from ..connection import Device
from ..flash_files import read_file
from ..line.log import LineLog
from ..line.traffic import Traffic

_FORMAT = "format 1"
# The notes that hold one of the board's files whole, so that a replay is set up as it was.
_FILES = {"settings": messages.SETTINGS_FILE, "profile": messages.PROFILE_FILE}
_RECORD = "repeat it with `specbridge scan --record FILE`"


def new_report() -> LineLog:
    """It cannot be replayed until `add_traffic` has found some."""
    system = f"Python {platform.python_version()}, {platform.system()} {platform.release()}"
    notes = {"report": _FORMAT, "host": f"specbridge {__version__}, {system}"}
    return LineLog({**notes, "incomplete": "the bridge holds no traffic"})


def add_traffic(report: LineLog, device: Device) -> None:
    """Add the latest measurement's traffic, and what it takes to replay that."""
    if not device.link.serves(Capability.DIAGNOSIS):
        report.notes["incomplete"] = f"the firmware is too old to keep its traffic; {_RECORD}"
        return
    device.wait_until_idle()
    try:
        head, body = parse_file(messages.TRACE_FILE, device.link.download(messages.READ_TRACE))
    except (DeviceError, ValueError) as error:
        if getattr(error, "code", "") != "NOT_FOUND":
            report.notes["incomplete"] = f"the traffic could not be read: {error}"
        return
    text, _, events = body.partition(b"\n")
    facts = json.loads(text)
    del report.notes["incomplete"]
    report.notes |= _notes_on(facts)
    if head.lost:
        report.notes["incomplete"] = f"only the end of the traffic was kept; {_RECORD}"
    for name, kind in _FILES.items():
        is_used = name != "profile" or facts["instrument"] == name
        if is_used and (file := read_file(device.link, kind.code)):
            report.notes[f"{name}_file"] = file.hex()
    Traffic(report).feed(events)


def _notes_on(facts: dict[str, Any]) -> dict[str, str]:
    notes = {"instrument": facts["instrument"], "line": facts["line"]}
    if "scan" in facts:
        start, step, count, axis, held, blank = facts["scan"]
        grid = " ".join(f"{n / MILLI:g}" for n in (start, start + step * (count - 1), step))
        notes["scan"] = f"{grid} {'blank' if blank == Blank.RECORD else 'sample'}"
        notes["outcome"] = f"{count} points"
        if held >= 0:
            notes["held"] = f"{held / MILLI:g} {'nm' if axis == Axis.POSITION else 'mm'}"
    else:
        notes["readings"] = " ".join(f"{nm / MILLI:g}" for nm in facts["readings"])
        duration_ms, interval_ms = facts.get("course", (0, 0))
        if duration_ms:
            notes["course"] = f"{duration_ms / MILLI:.9g} s, every {interval_ms / MILLI:.9g} s"
        notes["outcome"] = "read"
    if facts["error"]:
        notes["outcome"] = f"{Error(facts['error']).name} ({facts['detail']})"
    if facts["used_blank"]:
        notes["incomplete"] = "this driver's commands depend on a blank, which is not in the report"
    return notes | {"resume": json.dumps(facts["resume"], sort_keys=True)}


def board_files_in(log: LineLog) -> dict[str, bytes]:
    """The board's files that a report holds, by name. Raises InputError."""
    if (version := log.notes.get("report", _FORMAT)) != _FORMAT:
        raise InputError(f"the report has {version}; this specbridge reads {_FORMAT}")
    try:
        files = {name: bytes.fromhex(log.notes.get(f"{name}_file", "")) for name in _FILES}
    except ValueError:
        raise InputError("a file that the report holds is damaged") from None
    return {name: content for name, content in files.items() if content}
