"""Jenway 6305.

`Z` zeroes one wavelength only, so it is not sent and the bridge subtracts the blank. No source
shows how replies end, or what a query returns during a move.
"""

from ..errors import BridgeError
from ..rs232.steps import Pause, Settle
from ..usb.messages import MICRO, MILLI, Error
from .base import SerialSettings, garbled, reading
from .stepped import SteppedInstrument

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..measure.points import ScanPoints
    from ..rs232.steps import Steps

_SETTING_MS = 100
# The slower of the two published drivers' allowances.
_TRAVEL_MS_PER_NM = 10
# The published scan waits this much longer after its first move.
_FIRST_MOVE_MS = 2000
_NO_LIGHT = b"19.99"


class Driver(SteppedInstrument):
    """Settings get no reply, so each reading's wavelength is checked."""

    line = SerialSettings(1200, "7O1", end=b"\r", needs_dtr=True)
    range_nm = (198, 1000)
    # The published scan waits 1 s. The rest allows for a display that has just been refreshed.
    settle_ms = 1200
    _nm: "int | None" = None
    # Where the grating has been for long enough that a reading is of that wavelength.
    _settled_nm: "int | None" = None

    def scan(self, points: "ScanPoints") -> "Steps[None]":
        """Send `SO`, then read each point in turn."""
        yield from self.prepare([])
        yield from super().scan(points)

    def prepare(self, wavelengths: "list[int]") -> "Steps[None]":
        """Let the light through. `Z` is never sent: it holds the zero of one wavelength only."""
        self._nm = self._settled_nm = None  # The panel may have been used meanwhile.
        yield self.send("SO")
        yield Pause(_SETTING_MS)

    def go_to(self, at: int) -> "Steps[None]":
        """Only a reading shows that a move has ended."""
        yield from self.read_at(at // MILLI)

    def read_at(self, nm: int) -> "Steps[tuple[int, bool]]":
        """Move to `nm`, and give the absorbance in millionths and whether it is over-range."""
        wait_ms = _SETTING_MS + (0 if nm == self._settled_nm else self.settle_ms)
        self._settled_nm = None
        if self._nm is None:
            _, self._nm = yield from self._ask()
            wait_ms += _FIRST_MOVE_MS if self._nm != nm else 0
        yield self.send("G%d" % nm)
        distance, is_slow = abs(nm - self._nm), False
        while True:
            yield Pause(wait_ms + _TRAVEL_MS_PER_NM * distance)
            value, self._nm = yield from self._ask()
            left = abs(nm - self._nm)
            if left >= distance and left:
                raise BridgeError(Error.MISSING_POINT, "expected %d, got %d" % (nm, self._nm))
            if not left and not (is_slow and distance):
                break
            # A move that outlasts its allowance may have only just ended, so it settles anew.
            distance, is_slow, wait_ms = left, True, self.settle_ms
        self._settled_nm = nm
        if value.startswith(_NO_LIGHT):
            return 20 * MICRO, True
        return reading(value, decimals=3), False

    def _ask(self) -> "Steps[tuple[bytes, int]]":
        """The absorbance, as text, and the wavelength."""
        yield Settle(0)  # Whatever came unasked is not the answer.
        yield self.send("A")
        reply = yield from self.reply(3000, "A", "the instrument needs DTR")
        fields = reply.split()
        if len(fields) != 2 or not fields[1].isdigit() or len(fields[1]) > 4:
            raise garbled(reply)
        return fields[0], int(fields[1].decode())
