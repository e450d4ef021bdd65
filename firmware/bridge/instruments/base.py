"""What all drivers share."""

from ..errors import AdvisedError, BridgeError, require
from ..measure.points import ScanPoints, decimal
from ..rs232.steps import Read, Send, Settle
from ..usb.messages import MICRO, MILLI, NOT_HELD, Activity, Error

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable  # noqa: UP035

    from ..rs232.steps import Steps

_LARGEST_READING = 500 * MICRO


class SerialSettings:
    """Serial settings, as in `SerialSettings(1200, "7O1", end=b"\\r")`. `end` ends a command."""

    def __init__(self, baud: int, frame: str, end: bytes, needs_dtr: bool = False) -> None:
        self.baud = baud
        self.frame = frame
        self.bits = int(frame[0])
        self.parity = frame[1]
        self.stop_bits = int(frame[2])
        self.end = end
        self.needs_dtr = needs_dtr


class Instrument:
    """The base of every driver. Its steps raise BridgeError when the instrument fails."""

    line: SerialSettings
    range_nm = (190, 1100)
    # In thousandths of a nanometre; empty where any whole number of nanometres will do.
    steps: "tuple[int, ...]" = ()
    # Whether `blank` also changes a baseline that the instrument itself subtracts.
    holds_baseline = False
    # Whether its values mean nothing without a blank, and whether each blank ends all the others.
    needs_blank = holds_one_zero = False
    # Gives the value at a wavelength of the blank that will be subtracted, if one will.
    blank_at: "Callable[[int], int | None] | None" = None
    # Whether a reading waits for a person, and at which wavelength it now waits for Print.
    listens = False
    awaited = 0
    # The key that the person presses, and whether each point of a scan waits for it too.
    key = "Print"
    scans_by_hand = False
    activity = Activity.IDLE
    # The wait between a move and its reading, where nothing shows that a reading is fresh.
    settle_ms = 0
    # Tells the last printout from others, where an old one may come again. It outlives the driver.
    printout_mark = ""

    def adjust(self, changes: "dict[str, Any]") -> None:
        """Apply the `line` of the device's settings."""
        usual = self.line
        self.line = SerialSettings(
            changes.get("baud", usual.baud),
            changes.get("frame", usual.frame),
            changes["end"].encode() if "end" in changes else usual.end,
            changes.get("dtr", usual.needs_dtr),
        )
        self.settle_ms = changes.get("settle", self.settle_ms)

    def memory(self) -> "dict[str, Any]":
        """The plain values that it has learnt so far, from which a replay can go on."""
        return {name: value for name, value in self.__dict__.items() if _is_plain(value)}

    def check(self, points: "ScanPoints") -> None:
        """Refuse a scan that the instrument cannot make, before anything is sent."""
        require(points.held == NOT_HELD, "the instrument has no stage for TLC plates")
        low, high = self.range_nm
        inside = low * MILLI <= points.start and points.stop <= high * MILLI
        require(inside, "the instrument covers %d to %d nm" % self.range_nm)
        whole = not (points.start % MILLI or points.stop % MILLI)
        require(whole, "the scan must start and stop on whole nanometres")
        if self.steps:
            choices = ", ".join(decimal(step) for step in self.steps)
            require(points.step in self.steps, "the step must be one of %s nm" % choices)
        else:
            require(not points.step % MILLI, "the step must be whole nanometres")

    def scan(self, points: "ScanPoints") -> "Steps[None]":
        """Add every point to `points`."""
        raise NotImplementedError

    def blank(self, points: "ScanPoints") -> "Steps[None]":
        """Add what is to be subtracted from later scans."""
        return self.scan(points)

    # Single readings. Here `at` is a wavelength in thousandths of a nanometre.

    def check_reading(self, at: int) -> None:
        """Refuse a wavelength that the instrument cannot read at, before anything is sent."""
        low, high = self.range_nm
        require(
            low * MILLI <= at <= high * MILLI, "the instrument covers %d to %d nm" % (low, high)
        )
        finest = min(self.steps or (MILLI,))
        detail = "the instrument reads in steps of %s nm, so not at %s nm"
        require(not at % finest, detail % (decimal(finest), decimal(at)))

    def prepare(self, wavelengths: "list[int]") -> "Steps[None]":
        """Get ready for readings at these wavelengths."""
        yield from ()

    def go_to(self, at: int) -> "Steps[None]":
        """Set the wavelength for `read`."""
        yield from ()

    def read(self, at: int) -> "Steps[int | None]":
        """The absorbance in millionths, or None if over-range. By default, from a 1 nm scan."""
        start = min(at // MILLI, self.range_nm[1] - 1) * MILLI
        step = max(step for step in self.steps if not (MILLI % step or at % step))
        points = ScanPoints(MILLI // step + 1)
        points.begin(start, step, len(points.flags))
        yield from self.scan(points)
        points.require_complete()
        return points.value_at(at)

    def regain_step(self) -> "Steps[None]":
        """Get ready to try again after a reading has failed."""
        return self.recover()

    def finish(self) -> "Steps[None]":
        """Leave the instrument at rest after the last reading."""
        yield from ()

    def recover(self) -> "Steps[None]":
        """Bring the instrument to rest from an unknown state."""
        yield Settle(1000)

    def send(self, command: str) -> Send:
        """The step that sends `command` with the instrument's line ending."""
        return Send(command.encode() + self.line.end)

    def expect_line(self, ms: int, after: str, advice: str = "") -> "Steps[bytes]":
        """The next line. Raises SILENT if none comes within `ms` of the command `after`."""
        reply: "bytes | None" = yield Read(ms)
        if reply is None:
            raise no_reply(after, advice)
        return reply.strip()


def _is_plain(value: object) -> bool:
    if isinstance(value, tuple):
        return all(_is_plain(item) for item in value)
    return value is None or isinstance(value, (bool, int, str))  # MicroPython's bool is no int.


def no_reply(after: str, advice: str = "") -> BridgeError:
    """The SILENT error for a command."""
    if advice:
        return AdvisedError(Error.SILENT, "no reply to %s; %s" % (after, advice))
    return BridgeError(Error.SILENT, "no reply to " + after)


def garbled(reply: bytes) -> BridgeError:
    """The GARBLED error that quotes a reply."""
    return BridgeError(Error.GARBLED, repr(reply[:40]))


def millionths(text: bytes, decimals: "int | None" = None) -> int:
    """Parse a decimal number exactly. Insisting on `decimals` catches a lost digit."""
    digits = text[1:] if text[:1] in (b"-", b"+") else text
    parts = digits.split(b".")
    fraction = parts[1] if len(parts) == 2 else b""
    if len(parts) > 2 or not (parts[0] + fraction).isdigit():
        raise garbled(text)
    if decimals is not None and len(fraction) != decimals:
        raise garbled(text)
    value = min(int((parts[0] + (fraction + b"000000")[:6]).decode()), _LARGEST_READING)
    return -value if text[:1] == b"-" else value


def reading(text: bytes, decimals: "int | None") -> int:
    """An absorbance has one digit ahead of its point, so a lost or doubled one shows."""
    if text.find(b".") != (2 if text[:1] == b"-" else 1):
        raise garbled(text)
    return millionths(text, decimals)
