"""Shimadzu UV-1601.

No command is known for the pitch, a baseline or one reading. One author could not read the ACK of
an ENQ, which this driver needs.
"""

from ..errors import AdvisedError, BridgeError
from ..usb.messages import MILLI, Activity, Error
from .shimadzu import MOST_RECORDS, SCAN_MS, Shimadzu

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..measure.points import ScanPoints
    from ..rs232.steps import Steps

_NARROWEST = 10 * MILLI
_PAUSE_BEFORE_TRANSFER_MS = 500


class Driver(Shimadzu):
    """No command is known to set the pitch, so the wanted points are picked from those sent."""

    ceiling = 3_999_000
    decimals = None
    set_up: "tuple[str, ...]" = ("v2",)
    most_records = MOST_RECORDS

    def scan(self, points: "ScanPoints") -> "Steps[None]":
        """Let the instrument scan, then transfer its points."""
        low, high = self.widen(points, _NARROWEST)
        for command in self.set_up:
            yield from self.act(command)
        yield from self.act("h%d,%d" % (high // MILLI, low // MILLI))
        self.activity = Activity.SCANNING
        yield from self.act("a", SCAN_MS)
        try:
            yield from self.transfer(points, self.most_records, _PAUSE_BEFORE_TRANSFER_MS)
        except BridgeError as error:
            code, detail = error.args
            if code == Error.MISSING_POINT and points.done == 1:
                detail += "; the step must be a multiple of the instrument's own pitch"
                raise AdvisedError(code, detail)
            raise
