"""Secomam S250 and Prim. Commands and replies are binary, with the high byte first.

The stop command `1B E7` may end the zero, so it is not sent.
"""

import struct

from ..errors import BridgeError
from ..rs232.steps import Read, Send, Settle
from ..usb.messages import MICRO, MILLI, Activity, Error
from .base import Instrument, SerialSettings, garbled, no_reply

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..measure.points import ScanPoints
    from ..rs232.steps import Steps

_START, _READY, _NOT_READY = b"\x5a", b"\x4f", b"\x4e"
_ZERO, _MEASURE, _MEASURED, _FETCH = b"\x1b\x30", b"\x1b\x32", b"\x54", b"\x45"
_GO_TO, _BASELINE, _DONE, _SPECTRUM = b"\x1b\x31", b"\x1b\x34", b"\x1b", b"\x1b\x35"
# The only values that its one known driver sends.
_GAIN, _RESOLUTION, _SPEED = 255, 3, 8
# For whatever moves the grating, and for the other commands.
_PATIENCE_MS, _ANSWER_MS = 120_000, 20_000
_NEXT_BYTE_MS = 10_000
_END_OF_REPLY_MS = 100
_MILLIONTHS_PER_COUNT = 100
# How over-range is sent is not known. Sixteen bits end at 3.2767, and may wrap round.
_LOWEST, _HIGHEST = -MICRO, 3 * MICRO


class Driver(Instrument):
    """The instrument subtracts its own zero or baseline, and measures only where that was taken.

    So only a blank sets the wavelength or the range.
    """

    line = SerialSettings(4800, "8N1", end=b"", needs_dtr=True)
    range_nm = (330, 900)
    needs_blank = holds_one_zero = True
    # Bytes that the instrument has yet to send.
    _owed = 0

    def blank(self, points: "ScanPoints") -> "Steps[None]":
        """Take the instrument's baseline, then measure what is left of it."""
        yield from self._start()
        ends = points.start // MILLI, points.stop // MILLI
        settings = struct.pack(">HHBBH", ends[0], ends[1], _RESOLUTION, _SPEED, 0)
        yield from self._act(_BASELINE + settings, _DONE, "the baseline", _PATIENCE_MS)
        yield from self.scan(points)

    def scan(self, points: "ScanPoints") -> "Steps[None]":
        """Every nanometre of the baseline's range comes. Keep those that were asked for."""
        self.activity = Activity.SCANNING
        header = yield from self._ask(_SPECTRUM, 7, "the scan", _PATIENCE_MS)
        first, count = struct.unpack(">HH", header[2:6])
        last = first + count - 1
        if first < self.range_nm[0] or last > self.range_nm[1]:
            raise garbled(header)
        self._owed = 2 * count
        if first * MILLI > points.start or last * MILLI < points.stop:
            detail = "the instrument's own baseline covers %d to %d nm" % (first, last)
            raise BridgeError(Error.NO_BLANK, detail)
        for nm in range(first, last + 1):
            data = yield from self._take(2, _PATIENCE_MS if nm == first else _NEXT_BYTE_MS)
            if len(data) < 2:
                raise BridgeError(Error.MISSING_POINT, "the scan ended before %d nm" % nm)
            if points.has(nm * MILLI):
                value = _absorbance(data)
                points.add(value or 0, value is None, nm * MILLI)
        yield from _expect_no_more()

    def go_to(self, at: int) -> "Steps[None]":
        """For a blank, move and zero. A move may end the zero, so a sample makes none."""
        if not self.blank_at:
            yield from self._start()
            settings = struct.pack(">HHB", at // MILLI, 0, _GAIN)
            yield from self._act(_GO_TO + settings, _DONE, "the move", _PATIENCE_MS)
            yield from self._measure(_ZERO, "the zero")

    def read(self, at: int) -> "Steps[int | None]":
        """The absorbance in millionths, or None if it is over-range."""
        return self._measure(_MEASURE, "the reading")

    def recover(self) -> "Steps[None]":
        """Let the work in hand play out. The stop command may end the zero, and is never sent."""
        yield from self._take(min(self._owed, 1), _PATIENCE_MS)
        self._owed = 0
        yield Settle(2000)

    def _start(self) -> "Steps[None]":
        reply = yield from self._ask(_START, 1, "the start command")
        if reply == _NOT_READY:
            raise BridgeError(Error.REFUSED, "it is not ready; let its self-test end")
        if reply != _READY:
            raise garbled(reply)

    def _measure(self, command: bytes, name: str) -> "Steps[int | None]":
        yield from self._act(command, _MEASURED, name)
        reply = yield from self._ask(_FETCH, 3, "the request for its value")
        yield from _expect_no_more()
        return _absorbance(reply[1:])

    def _act(
        self, command: bytes, expected: bytes, name: str, ms: int = _ANSWER_MS
    ) -> "Steps[None]":
        reply = yield from self._ask(command, 1, name, ms)
        if reply != expected:
            raise garbled(reply)

    def _ask(self, command: bytes, size: int, name: str, ms: int = _ANSWER_MS) -> "Steps[bytes]":
        yield Settle(0)  # Whatever came unasked is not the answer.
        self._owed = size
        yield Send(command)
        reply = yield from self._take(size, ms)
        if len(reply) < size:
            advice = "measure the blank again" if command in (_SPECTRUM, _MEASURE) else ""
            raise garbled(reply) if reply else no_reply(name, advice)
        return reply

    def _take(self, size: int, first_ms: int) -> "Steps[bytes]":
        """The next `size` bytes, or fewer if the line falls silent."""
        data = b""
        while len(data) < size:
            byte = yield Read(_NEXT_BYTE_MS if data else first_ms, b"")
            if byte is None:
                self._owed = 0
                break
            data += byte
            self._owed -= 1
        return data


def _absorbance(data: bytes) -> "int | None":
    value: int = struct.unpack(">h", data)[0] * _MILLIONTHS_PER_COUNT
    return value if _LOWEST <= value < _HIGHEST else None


def _expect_no_more() -> "Steps[None]":
    """Nothing marks where a value begins, so a surplus byte has shifted those after it."""
    if (yield Read(_END_OF_REPLY_MS, b"")) is not None:
        raise BridgeError(Error.EXTRA_POINT, "more bytes came than were announced")
