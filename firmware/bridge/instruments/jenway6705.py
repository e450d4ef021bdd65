"""Jenway 6705. Any byte but `*` and `#` can lock its port for ten minutes.

`#` may measure, or print the last reading again: one capture holds the same reading twice. So only
a reading with a new number and time is taken. No command is known for the wavelength or the zero.
"""

from ..errors import AdvisedError, BridgeError, require
from ..measure.points import decimal
from ..rs232.steps import Clock, Pause, Read, Settle
from ..usb.messages import MICRO, MILLI, Error
from .base import Instrument, SerialSettings, garbled, millionths, reading
from .logarithm import log10

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..measure.points import ScanPoints
    from ..rs232.steps import Steps

_ANSWER_MS = 4000
# Its one known driver waits this long for the rest of a printout, and for the end after a row.
_NEXT_LINE_MS, _END_OF_PRINTOUT_MS = 1200, 500
_LONGEST_PRINTOUT = 40
# The rows' times are in whole seconds, and have to differ.
_BETWEEN_REQUESTS_MS = 1000
_PATIENCE_MS = 120_000
_HIGHEST = 3 * MICRO


class Driver(Instrument):
    """`#` may print an old reading again, so only one that is new since the question counts."""

    line = SerialSettings(57600, "8N1", end=b"", needs_dtr=True)
    steps = (100,)
    listens = holds_one_zero = True
    key = "Read"
    # From the last heading. Only the first row of a batch has one.
    _at = 0
    # The number and value of the batch's latest row.
    _latest = (0, 0)

    def check(self, points: "ScanPoints") -> None:
        """Accept any range, since a device's settings have to hold one."""

    def scan(self, points: "ScanPoints") -> "Steps[None]":
        """Always raises BAD_ARGUMENT: no printout of a spectrum has been published."""
        require(False, "the Jenway 6705 gives single readings only; use measure")
        yield from ()

    def prepare(self, wavelengths: "list[int]") -> "Steps[None]":
        """Make sure that it is a 67 series instrument."""
        yield Settle(_END_OF_PRINTOUT_MS)
        yield self.send("*")
        name = yield from self.expect_line(_ANSWER_MS, "*", "is it in a measuring mode?")
        if name != b"67XX":
            raise garbled(name)
        yield Settle(_END_OF_PRINTOUT_MS)

    def read(self, at: int) -> "Steps[int | None]":
        """The absorbance in millionths, or None if it is over-range."""
        self.awaited = at
        try:
            value = yield from self._new_reading()
        finally:
            self.awaited = 0
        if not self._at:
            detail = "it did not print its wavelength; start a new batch on it, and measure again"
            raise BridgeError(Error.REFUSED, detail)
        if self._at != at:
            places = decimal(self._at), decimal(at)
            raise BridgeError(Error.REFUSED, "its batch is at %s nm, not %s nm" % places)
        return None if value >= _HIGHEST else value

    def _new_reading(self) -> "Steps[int]":
        deadline = (yield Clock()) + _PATIENCE_MS
        old_number, _, old_time = yield from self._print()
        while (yield Clock()) < deadline:
            yield Pause(_BETWEEN_REQUESTS_MS)
            number, value, time = yield from self._print()
            if time != old_time and (number != old_number or number == b"001"):
                return value
        raise AdvisedError(Error.SILENT, "it took no new reading; press its Read key")

    def _print(self) -> "Steps[tuple[bytes, int, bytes]]":
        """The number, absorbance and time of its latest reading."""
        yield Settle(0)
        yield self.send("#")
        line = yield from self.expect_line(_ANSWER_MS, "#", "take a first reading on it")
        row = None
        for _ in range(_LONGEST_PRINTOUT):
            words = line.split()
            if len(words) > 2 and words[0].isdigit():
                row = _row(line)
            else:
                self._note_heading(line, row is None)
            line = yield Read(_END_OF_PRINTOUT_MS if row else _NEXT_LINE_MS)
            if line is None:
                break
        if line is not None or not row:
            raise AdvisedError(Error.GARBLED, "it printed no reading; choose Photometrics on it")
        self._note_row(int(row[0].decode()), row[1])
        return row

    def _note_row(self, number: int, value: int) -> None:
        """A number that is used again shows a new batch, whose heading was never asked for."""
        if number <= self._latest[0] and (number, value) != self._latest:
            self._at = 0
        self._latest = number, value

    def _note_heading(self, line: bytes, is_before_row: bool) -> None:
        """The labels follow the panel's language, so the wavelength is known by its form."""
        if is_before_row and b"67XX" in line:
            self._at = 0  # A heading has begun, and its wavelength may be lost.
        value = line.split(b":")[-1].strip().replace(b"NM", b"")
        if b":" in line and value[-2:-1] == b"." and (value[:-2] + value[-1:]).isdigit():
            at = int((value[:-2] + value[-1:]).decode()) * 100
            if self.range_nm[0] * MILLI <= at <= self.range_nm[1] * MILLI:
                self._at, self._latest = at, (0, 0)


def _row(line: bytes) -> "tuple[bytes, int, bytes]":
    """A row gives the reading twice, as absorbance and as %T, so damage to either shows."""
    words = line.split()
    if len(words) != 5 or words[1][-3:] != b"ABS" or words[2][-2:] != b"%T":
        raise garbled(line)
    value, percent = reading(words[1][:-3], 3), millionths(words[2][:-2], 1)
    # Each is rounded, and may be a last digit off besides.
    least = 8 * MICRO - log10(abs(percent) + MICRO // 10) - MILLI
    most = 8 * MICRO - log10(max(1, percent - MICRO // 10)) + MILLI
    if not least <= value <= most:
        raise garbled(line)
    return words[0], value, words[3]
