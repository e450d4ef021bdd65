"""Shimadzu's external control: an ENQ/ACK handshake round text that ends in NUL."""

from ..errors import BridgeError
from ..rs232.steps import Pause, Read, Send, Settle
from ..usb.messages import MILLI, Error
from .base import Instrument, SerialSettings, garbled, millionths, no_reply, reading

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..measure.points import ScanPoints
    from ..rs232.steps import Steps

_NUL, _EOT, _ENQ, _ACK, _NAK, _ESC = b"\x00", b"\x04", b"\x05", b"\x06", b"\x15", b"\x1b"
_TRIES = 5
_REPLY_MS = 5000
SETTING_MS = 10_000
_LONGEST_RECORD = 40
SCAN_MS = 600_000
MOST_RECORDS = 1001


class Shimadzu(Instrument):
    """A scan goes into the instrument's memory, and is then read from high to low."""

    line = SerialSettings(9600, "7O1", end=_NUL, needs_dtr=True)
    steps = (100, 200, 500, 1000, 2000)
    # Readings clip here, with no flag.
    ceiling = 4_000_000
    # None where the first record of a scan has to show it.
    decimals: "int | None" = 3
    _work_ms = 0

    def recover(self) -> "Steps[None]":
        """Bring the instrument to rest from an unknown state."""
        # Only a transfer can be aborted, so other work has to play out.
        while self._work_ms:
            if (yield Read(self._work_ms, b"")) in (_EOT, _NAK, _ESC, None):
                self._work_ms = 0
        yield Send(_ESC + _EOT)
        yield Pause(500)
        yield Settle(100)

    def widen(self, points: "ScanPoints", narrowest: int) -> "tuple[int, int]":
        """The ends of a range that holds the scan, and is wide enough for the instrument."""
        lack = max(0, narrowest - (points.stop - points.start))
        if points.stop + lack <= self.range_nm[1] * MILLI:
            return points.start, points.stop + lack
        return points.start - lack, points.stop

    def act(self, command: str, ms: int = SETTING_MS) -> "Steps[None]":
        """Give a command, and wait until it has been carried out."""
        yield from _offer(_ENQ, "ENQ")
        self._work_ms = ms
        try:
            yield from _offer(self.send(command).data, command)
            yield from _expect(_EOT, ms, command)
        except BridgeError:
            self._work_ms = 0
            raise
        self._work_ms = 0

    def transfer(self, points: "ScanPoints", records: int, pause_ms: int = 0) -> "Steps[None]":
        """Read the memory, and keep those records that lie on the scan's grid."""
        yield from self._request("f%d" % records, pause_ms)
        points.descending = True
        decimals = self.decimals
        for _ in range(2 * MOST_RECORDS):
            record = yield from _sound_record(decimals)
            yield Send(_ACK)
            if record is None:
                return points.require_complete()
            at, value, decimals = record
            if points.start <= at <= points.stop and not (at - points.start) % points.step:
                points.add(value, abs(value) >= self.ceiling, at)
        raise BridgeError(Error.EXTRA_POINT, "the records never end")

    def ask(self, command: str) -> "Steps[bytes]":
        """Give a command that is answered with one record."""
        yield from self._request(command)
        text = yield from _record()
        yield Send(_ACK)
        if text is None:
            raise BridgeError(Error.SILENT, "no value came for " + command)
        yield from _expect(_EOT, _REPLY_MS, command)
        return text.strip()

    def _request(self, command: str, pause_ms: int = 0) -> "Steps[None]":
        """Give a command, and accept the instrument's offer to send records."""
        yield from _offer(_ENQ, "ENQ")
        yield Pause(pause_ms)
        yield from _offer(self.send(command).data, command)
        yield from _expect(_ENQ, SETTING_MS, command)


def _offer(data: bytes, name: str) -> "Steps[None]":
    """Send until acknowledged. A command is sent again only if it was declined."""
    for _ in range(_TRIES):
        yield Settle(0)  # Whatever came unasked is not the answer.
        yield Send(data)
        reply = yield Read(_REPLY_MS, b"")
        if reply == _ACK:
            return
        if reply != _NAK and data != _ENQ:
            break
        yield Pause(250)
    raise _unexpected(reply, name)


def _expect(signal: bytes, ms: int, after: str) -> "Steps[None]":
    reply = yield Read(ms, b"")
    if reply != signal:
        raise _unexpected(reply, after)
    yield Send(_ACK)


def _unexpected(reply: "bytes | None", after: str) -> BridgeError:
    if reply is None:
        return no_reply(after, "is the instrument set to PC control?" if after == "ENQ" else "")
    return BridgeError(Error.REFUSED, after) if reply in (_NAK, _ESC) else garbled(reply)


def _sound_record(decimals: "int | None") -> "Steps[tuple[int, int, int] | None]":
    """The next wavelength, value and its decimals, or None at the end. NAK asks for it again."""
    failures = 0
    while True:
        try:
            text = yield from _record()
            return None if text is None else _parse(text, decimals)
        except BridgeError as error:
            failures += 1
            if failures == _TRIES or error.args[0] == Error.REFUSED:
                raise
        yield Settle(100, _REPLY_MS)
        yield Send(_NAK)


def _record() -> "Steps[bytes | None]":
    text = b""
    while len(text) < _LONGEST_RECORD:
        byte = yield Read(_REPLY_MS, b"")
        if byte == _NUL:
            return text
        if byte == _EOT and not text:
            return None
        if byte in (None, _ESC):
            raise garbled(text) if text else _unexpected(byte, "the request for a record")
        text += byte
    raise garbled(text)


def _parse(text: bytes, decimals: "int | None") -> "tuple[int, int, int]":
    fields = text.split()
    if len(fields) != 2:
        raise garbled(text)
    nm, value = fields
    whole = nm.split(b".")[0]
    if not whole.isdigit() or not 190 <= int(whole.decode()) <= 1100:
        raise garbled(text)
    at = int(whole.decode()) * MILLI + millionths(b"0" + nm[len(whole) :]) // MILLI
    decimals = decimals or max(3, len(value.split(b".")[-1]))
    return at, reading(value, decimals), decimals
