"""Instruments with no scan command, which are moved and read a point at a time."""

from ..errors import BridgeError
from ..rs232.steps import Read, Settle
from ..usb.messages import MILLI, Activity
from .base import Instrument, no_reply

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..measure.points import ScanPoints
    from ..rs232.steps import Steps

_TRIES = 3
_END_OF_REPLY_MS = 100


class SteppedInstrument(Instrument):
    """A driver that needs only `read_at`."""

    def read_at(self, nm: int) -> "Steps[tuple[int, bool]]":
        """The absorbance there, and whether it is over-range."""
        raise NotImplementedError

    def scan(self, points: "ScanPoints") -> "Steps[None]":
        """Read each point in turn. A failed reading is tried again before its error is raised."""
        self.activity = Activity.SCANNING
        failures = 0
        while points.done < points.count:
            try:
                value, over_range = yield from self.read_at(points.position() // MILLI)
            except BridgeError:
                failures += 1
                if failures == _TRIES:
                    raise
                yield from self.regain_step()
            else:
                points.add(value, over_range)
                failures = 0

    def read(self, at: int) -> "Steps[int | None]":
        """The absorbance in millionths, or None if over-range. By default, from `read_at`."""
        value, over_range = yield from self.read_at(at // MILLI)
        return None if over_range else value

    def regain_step(self) -> "Steps[None]":
        """Let the rest of a faulty reply pass."""
        yield Settle(500, 30_000)

    def reply(self, ms: int, after: str, advice: str = "") -> "Steps[bytes]":
        """A line, even one that has lost its end: the caller checks it, and may try again."""
        line: "bytes | None" = yield Read(ms, quiet_ms=_END_OF_REPLY_MS)
        if line is None:
            raise no_reply(after, advice)
        return line.strip()
