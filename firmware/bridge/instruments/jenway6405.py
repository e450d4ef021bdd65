"""Jenway 6405. Its one known command prints the scan that was last made at the panel.

The 6305's commands to move and read may work here too. No source shows it, so they are not sent.
"""

from ..errors import AdvisedError, BridgeError, require
from ..measure.points import decimal
from ..rs232.steps import Read, Settle
from ..usb.messages import MICRO, MILLI, Activity, Error
from .base import Instrument, SerialSettings, garbled, millionths, reading

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..measure.points import ScanPoints
    from ..rs232.steps import Steps

_LINE_MS = 10_000
# Longer than a line of 40 characters takes.
_END_OF_PRINTOUT_MS = 1500
_LONGEST_HEADER = 30
# How over-range is printed is not known. The 6305's values end at about 3.
_HIGHEST = 3 * MICRO
# A blank that was scanned against its own baseline lies well within this.
_LARGEST_BLANK = 50_000
_SCAN_AGAIN = "; check the range and interval at its panel"


class Driver(Instrument):
    """The printout may be of an earlier cuvette, so what can be told of that is checked."""

    line = SerialSettings(1200, "7O1", end=b"", needs_dtr=True)
    steps = (100, 200, 500, 1000, 2000, 5000, 10_000)

    def check_reading(self, at: int) -> None:
        """Always raises BAD_ARGUMENT."""
        require(False, "the Jenway 6405 only prints the scans made at its panel; use scan")

    def blank(self, points: "ScanPoints") -> "Steps[None]":
        """A sample's scan that is still in the instrument must not pass for the blank."""
        yield from self.scan(points)
        if max(abs(points.values[index]) for index in range(points.count)) > _LARGEST_BLANK:
            detail = "its scan is not flat; at its panel, take the baseline, then scan the blank"
            raise BridgeError(Error.REFUSED, detail)

    def scan(self, points: "ScanPoints") -> "Steps[None]":
        """Have the stored scan printed, and keep the rows that were asked for."""
        yield Settle(0)
        yield self.send("d")
        number = yield from self._sample_number()
        self.activity = Activity.SCANNING
        yield from _take_rows(points)
        yield Settle(_END_OF_PRINTOUT_MS)
        total = sum(points.values[index] for index in range(points.count))
        mark = "%d %d %d %d %d" % (number, points.start, points.step, points.count, total)
        last, self.printout_mark = self.printout_mark, mark
        if last == mark:
            detail = "it printed the same scan as before; scan the cuvette at its panel first"
            raise BridgeError(Error.REFUSED, detail)

    def recover(self) -> "Steps[None]":
        """A printout plays out."""
        yield Settle(_END_OF_PRINTOUT_MS)

    def _sample_number(self) -> "Steps[int]":
        """Read the header, down to the heading of the columns."""
        number = 0
        for _ in range(_LONGEST_HEADER):
            line = yield from self.expect_line(_LINE_MS, "d", "is it in spectrum mode?")
            words = line.split()
            if line.startswith(b"SAMPLE NUMBER") and words[-1].isdigit():
                number = int(words[-1].decode())
            elif words == [b"nm", b"Abs"]:
                return number
            elif words[:1] == [b"nm"]:
                raise BridgeError(Error.REFUSED, "its scan is not in absorbance; set it to Abs")
        raise BridgeError(Error.GARBLED, "the printout has no columns of nm and Abs")


def _take_rows(points: "ScanPoints") -> "Steps[None]":
    """A damaged row matters only if it is one of those asked for."""
    damaged = b""
    while points.done < points.count:
        line = yield Read(_LINE_MS)
        if line is None or not line.strip():
            detail = "its scan ends before %s nm" % decimal(points.position()) + _SCAN_AGAIN
            raise garbled(damaged) if damaged else AdvisedError(Error.MISSING_POINT, detail)
        try:
            at, value = _row(line)
        except BridgeError:
            damaged = line
            continue
        if at > points.position():
            detail = "its scan has no point at %s nm" % decimal(points.position()) + _SCAN_AGAIN
            raise garbled(damaged) if damaged else AdvisedError(Error.MISSING_POINT, detail)
        if points.has(at):
            points.add(value, abs(value) >= _HIGHEST, at)
        damaged = b""


def _row(line: bytes) -> "tuple[int, int]":
    fields = [field.strip() for field in line.split(b",")]
    if len(fields) != 2 or not fields[0][:-2].isdigit():
        raise garbled(line)
    at = int(fields[0][:-2].decode()) * MILLI + millionths(b"0" + fields[0][-2:], 1) // MILLI
    return at, reading(fields[1], decimals=3)
