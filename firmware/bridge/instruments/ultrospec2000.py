"""Pharmacia Biotech Ultrospec 2000.

No command is known to zero it or to stop a scan. Sources show steps of 0.2, 1 and 2 nm in use.
"""

from ..errors import BridgeError
from ..rs232.steps import Pause, Read, Settle
from ..usb.messages import FULL_SCALE, MILLI, Activity, Error
from .base import Instrument, SerialSettings, garbled, reading

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..measure.points import ScanPoints
    from ..rs232.steps import Steps

_DEUTERIUM_BELOW = 325 * MILLI
_WARM_UP_MS = 30_000
_ORDER_MS, _ANSWER_MS = 2000, 10_000
# A scan may halt on its way, as for a change of lamp or filter.
_HALT_MS = 30_000
# A command's own, and late ones for `RELEASE`, `CONTROL`, `DON` and `WAVE`; then the value.
_MOST_STATUS_LINES = 6


class Driver(Instrument):
    """Values come without wavelengths, so only their format and their number can be checked."""

    line = SerialSettings(19200, "8N1", end=b"\r\n", needs_dtr=True)
    steps = (100, 200, 500, 1000, 2000, 3000)
    settle_ms = 2000  # After `WAVE`, as in the one published driver that sends it.
    _lamp_lit = False
    # Commands that were not answered in time, so that their replies may still come.
    _unanswered = 0

    def scan(self, points: "ScanPoints") -> "Steps[None]":
        """Light the deuterium lamp if the range needs it, scan, and read the points."""
        yield from self.prepare([points.start])
        yield from self._sweep(points)
        yield from self.finish()

    def prepare(self, wavelengths: "list[int]") -> "Steps[None]":
        """Take control, and light the deuterium lamp if a wavelength needs it."""
        yield Settle(50)
        yield from self._order("CONTROL")
        if min(wavelengths) < _DEUTERIUM_BELOW and not self._lamp_lit:
            self.activity = Activity.WARMING_UP
            yield from self._order("DON")
            yield Pause(_WARM_UP_MS)
            self._lamp_lit = True

    def go_to(self, at: int) -> "Steps[None]":
        """`WAVE` is known only with whole nanometres. A fraction is read from a scan."""
        if at % MILLI:
            return
        move = "WAVE %d" % (at // MILLI)
        yield Settle(0)
        yield self.send(move)
        reply = yield from self.expect_line(_ANSWER_MS, move)
        # The first line may be a late reply to another command, so the wait begins anew with each.
        for _ in range(_MOST_STATUS_LINES):
            _check_order(reply)
            reply = yield Read(self.settle_ms)
            if reply is None:
                return
        raise garbled(reply)

    def read(self, at: int) -> "Steps[int | None]":
        """`READ?` answers with a status and the value, perhaps on two lines."""
        if at % MILLI:
            value = yield from super().read(at)
            yield from self._order("CONTROL")  # A scan ends with `RELEASE`.
            return value
        yield Settle(0)  # Whatever came unasked is not the answer.
        yield self.send("READ?")
        return _absorbance((yield from self._first_value(_ANSWER_MS, "READ?")))

    def regain_step(self) -> "Steps[None]":
        """Stay in control, so that the lamp need not warm up again."""
        yield Settle(500, 30_000)

    def _sweep(self, points: "ScanPoints") -> "Steps[None]":
        self.activity = Activity.SCANNING
        step = "%d.%d" % divmod(points.step // 100, 10)
        yield self.send(
            "SCAN %d %d %s FAST TEXT" % (points.start // MILLI, points.stop // MILLI, step)
        )
        # It is not known whether values come during the scan or after it.
        reply = yield from self._first_value(_HALT_MS + 100 * points.count, "SCAN")
        while True:
            value = _absorbance(reply)
            points.add(value, abs(value) > FULL_SCALE)
            if points.done == points.count:
                return
            reply = ((yield Read(_HALT_MS)) or b"E00").strip()
            if reply.startswith(b"E00"):
                points.require_complete()

    def _first_value(self, ms: int, command: str) -> "Steps[bytes]":
        """The value after the command's status. Late replies to other commands come before it."""
        has_status = False
        for _ in range(_MOST_STATUS_LINES):
            reply = yield from self.expect_line(ms, command)
            if _is_status(reply):
                _check_status(reply)
                has_status, reply = True, reply[3:].strip()
                if b"." not in reply:
                    continue
            elif self._unanswered and not _is_value(reply):
                self._unanswered -= 1
                continue
            if not has_status:
                break
            self._unanswered = 0
            return reply
        raise garbled(reply)

    def recover(self) -> "Steps[None]":
        """Bring the instrument to rest from an unknown state."""
        # No abort command is known, so a running scan has to play out.
        self._lamp_lit = False
        yield Settle(1000)
        yield self.send("RELEASE")
        yield Pause(200)
        yield Settle(100)

    def _order(self, command: str) -> "Steps[None]":
        """Send a command whose reply is not documented: only an error code counts."""
        yield self.send(command)
        reply = yield Read(_ORDER_MS)
        if reply is None:
            self._unanswered += 1
        else:
            _check_order(reply)

    def finish(self) -> "Steps[None]":
        """Release the panel. A value ahead of the reply means that one came twice."""
        yield self.send("RELEASE")
        reply = yield Read(500)
        if reply is None:
            self._unanswered += 1
        elif _is_value(reply):
            raise BridgeError(Error.EXTRA_POINT, "more values came than the range has")


def _is_status(reply: bytes) -> bool:
    return reply[:1] == b"E" and reply[1:3].isdigit()


def _check_status(reply: bytes) -> None:
    if not _is_status(reply):
        raise garbled(reply)
    if reply[1:3] != b"00":
        raise BridgeError(Error.REFUSED, repr(reply)[2:-1])


def _check_order(reply: bytes) -> None:
    if _is_value(reply):
        raise BridgeError(Error.EXTRA_POINT, "an earlier scan is still arriving")
    if reply[:1] == b"E":
        _check_status(reply)


def _is_value(reply: bytes) -> bool:
    return reply.strip().lstrip(b"-").replace(b".", b"").isdigit()


def _absorbance(reply: bytes) -> int:
    if reply[:1] == b"E":
        _check_status(reply)
    return reading(reply, decimals=4)
