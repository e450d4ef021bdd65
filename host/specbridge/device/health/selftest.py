"""Tests a newly built bridge part by part, with its builder's help."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from specbridge_protocol import messages
from specbridge_protocol.codes import Capability
from specbridge_protocol.files import parse_file

from ...errors import DeviceError
from ...events import BoardRequest
from ..connection import Device
from ..flash_files import read_file
from ..guides import guides
from ..line.log import HEARD, LineLog, escape
from ..line.recording import Recorder
from .board import free_flash

Ask = Callable[[BoardRequest], bool]

# In bytes: what the firmware asks of the heap for the usual scan's search.
_LEAST_HEAP = 40_000
_RATES = (1200, 9600, 38400)
# Each bit both ways. With no line ending, an instrument that was left plugged in obeys nothing.
_PATTERN = b"U\xaa~\x81" * 4
_ECHO_S = 0.5
_NO_ECHO = (
    "Check the link, the MAX3232's 3.3 V and ground, GP0 to T1IN, and R1OUT to GP1. "
    "To rule out the MAX3232, unplug it and join GP0 to GP1."
)
_WRONG_ECHO = (
    "Check for a loose wire or ground, and that the instrument is unplugged. "
    "Replace the MAX3232 if it is hot."
)
_BAD_CABLE = "Check the link, the port's name, and that the instrument is unplugged."
_BUTTONS = {"blank": (1, "GP14"), "measure": (2, "GP15")}
_FILES = {
    "settings": messages.SETTINGS_FILE,
    "profile": messages.PROFILE_FILE,
    "library": messages.LIBRARY_FILE,
    "methods": messages.METHODS_FILE,
}


@dataclass(frozen=True)
class PartCheck:
    """`outcome` is `passed`, `failed` or `skipped`. `advice` says what to check after a failure."""

    part: str
    outcome: str
    found: str = ""
    advice: str = ""


def selftest(device: Device, ask: Ask) -> Iterator[PartCheck]:
    """`ask` has a person do something, and gives False if they skip it. Raises DeviceError."""
    device.link.require(Capability.DIAGNOSIS)
    with device.job():
        device.wait_until_idle()
        yield _heap(device)
        yield _flash(device)
        yield _loopback(device, ask)
        if not device.link.serves(Capability.MAINTENANCE):
            return  # A PC has no panel.
        try:
            yield _display(device, ask)
            yield from (_button(device, ask, name) for name in _BUTTONS)
        finally:
            with suppress(DeviceError):
                device.link.ask(messages.TEST_PANEL, on=0)


def _judged(part: str, found: str, advice: str) -> PartCheck:
    return PartCheck(part, "failed" if advice else "passed", found, advice)


def _heap(device: Device) -> PartCheck:
    if not (free := device.health()["heap_free"]):
        return PartCheck("heap", "skipped", "this runtime has no limit")
    advice = (
        f"A search needs {_LEAST_HEAP // 1000} kB. Restart the board, and remove any boot.py of "
        "your own. A Pico W has less memory than a Pico."
    )
    return _judged("heap", f"{free // 1000} kB free", advice if free < _LEAST_HEAP else "")


def _flash(device: Device) -> PartCheck:
    free = free_flash(device)
    if free is not None and free < device.link.ask(messages.READ_BOARD).flash_spare:
        advice = "Collect the log, load a smaller library, or remove files of your own."
        return _judged("flash", f"only {free // 1000} kB free", advice)
    try:
        device.link.ask(messages.TEST_FLASH)
        damaged = [name for name in _FILES if _is_damaged(device, name)]
    except DeviceError as error:
        if error.code != "STORAGE":
            raise
        return _judged("flash", error.args[1], "Check the power supply, or try another board.")
    if damaged:
        advice = "Repeat `specbridge device configure` and `specbridge device load`."
        return _judged("flash", f"damaged: {', '.join(damaged)}", advice)
    room = "" if free is None else f", {free // 1000} kB free"
    return _judged("flash", f"writes and reads{room}", "")


def _is_damaged(device: Device, name: str) -> bool:
    try:
        if file := read_file(device.link, _FILES[name].code):
            parse_file(_FILES[name], file)
    except ValueError:
        return True
    return False


def _loopback(device: Device, ask: Ask) -> PartCheck:
    is_board = device.link.serves(Capability.MAINTENANCE)
    if not is_board and (guide := guides().get(device.instrument)) and guide.usb_only:
        # The pattern would reach the instrument, and lock a Jenway 6705's port for ten minutes.
        return PartCheck("loopback", "skipped", "the instrument's USB socket has no pins to join")
    owner = "bridge" if is_board else "cable"
    instruction = f"Unplug the instrument, and join pins 2 and 3 of the {owner}'s DE-9 plug"
    if not ask(BoardRequest(instruction, None, "the loopback", "loopback")):
        return PartCheck("loopback", "skipped")
    for baud in _RATES:
        if (heard := _echo(device, baud)) != _PATTERN:
            what, advice = (
                (f"'{escape(heard[:8])}'", _WRONG_ECHO) if heard else ("nothing", _NO_ECHO)
            )
            found = f"{what} came back at {baud} baud"
            return _judged("loopback", found, advice if is_board else _BAD_CABLE)
    return _judged("loopback", f"sound at {_RATES[0]} to {_RATES[-1]} baud", "")


def _echo(device: Device, baud: int) -> bytes:
    device.link.ask(messages.OPEN_LINE, baud=baud, frame="8N1", dtr=0)
    device.link.pause(_ECHO_S)  # Joining the pins may have made a stray byte.
    with Recorder(device, log := LineLog()):
        device.link.ask(messages.SEND_LINE, data=_PATTERN)
        device.link.pause(_ECHO_S)
    return b"".join(event.data for event in log.events if event.direction == HEARD)


def _display(device: Device, ask: Ask) -> PartCheck:
    device.link.ask(messages.TEST_PANEL, on=1)
    instruction = "See that the LED blinks, and that the display has a frame along all four edges"
    if not ask(BoardRequest(instruction, None, "the display", "look")):
        return PartCheck("display", "skipped")
    if controller := device.link.ask(messages.TEST_PANEL, on=1).display:
        return _judged("display", f"an {controller} answers", "")
    advice = "Check its VCC and GND by their labels, SDA to GP4, SCL to GP5, and its address, 0x3C."
    return _judged("display", "none answers", advice)


def _button(device: Device, ask: Ask, name: str) -> PartCheck:
    part, (bit, pin) = f"{name.upper()} button", _BUTTONS[name]
    was_held = device.link.ask(messages.TEST_PANEL, on=1).held
    if not ask(BoardRequest(f"Press {name.upper()} and let it go", None, "this button", name)):
        return PartCheck(part, "skipped")
    state = device.link.ask(messages.TEST_PANEL, on=1)
    if was_held & state.held & bit:
        advice = "It must be open at rest. On a button with four legs, use two opposite corners."
        return _judged(part, "always down", advice)
    if state.pressed & bit:
        return _judged(part, "pressed", "")
    if state.pressed & ~was_held:
        return _judged(part, "the other one was pressed", "Swap the two buttons' wires.")
    return _judged(part, "no press was seen", f"Check that it joins {pin} to ground.")
