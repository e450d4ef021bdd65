"""What the display says."""

from ..errors import AdvisedError, describe
from ..measure.points import decimal
from ..storage.pending import FLASH_IS_FULL
from ..usb.messages import Activity, Axis, Error, Point, Verdict
from .display import COLUMNS, ROWS, WIDTH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..measure.points import ScanPoints
    from ..search.matcher import Matcher
    from .display import Display

BLANK_ROW = 4
NO_BLANK = -1
_CHART_BOTTOM, _CHART_HEIGHT = 54, 15
_ACTIVITIES = {Activity.WARMING_UP: "Warming lamp", Activity.RECOVERING: "Stopping"}
# A heading, and what to say under it: {} is the nearest substance.
_VERDICTS = {
    Verdict.NONE: ("SCANNED", "No library for this range"),
    Verdict.MATCH: ("MATCH", "{}"),
    Verdict.AMBIGUOUS: ("AMBIGUOUS", "{} or another"),
    Verdict.UNKNOWN: ("UNKNOWN", "Nothing in the library fits"),
    Verdict.UNUSABLE: ("UNKNOWN", "Too weak, or saturated"),
    Verdict.NO_MEMORY: ("NOT SEARCHED", "Out of memory; restart it"),
    Verdict.BAD_LIBRARY: ("NOT SEARCHED", "Library damaged; load it again"),
    Verdict.FAILED: ("NOT SEARCHED", "The search failed"),
}
_FAILURES = {
    Error.ABORTED: ("STOPPED", "Nothing was kept"),
    Error.SILENT: ("NO ANSWER", "Check the instrument and its cable"),
    Error.REFUSED: ("REFUSED", "{}"),
    Error.GARBLED: ("GARBLED", "Check its mode, baud rate and cable"),
    Error.MISSING_POINT: ("POINT MISSING", "Try again"),
    Error.EXTRA_POINT: ("POINT REPEATED", "Try again"),
    Error.NO_BLANK: ("NO BLANK", "Put in the blank and press BLANK"),
    Error.LOG_FULL: ("LOG FULL", "On a PC, run specbridge device collect"),
}
# A driver that gives advice of its own knows the cause better, so its words are shown instead.
_WITH_ADVICE = {
    Error.SILENT: "{} (or check the cable)",
    Error.GARBLED: "{}",
    Error.MISSING_POINT: "{}",
}


def welcome(display: "Display", settings: "list[Any] | None", matcher: "Matcher") -> None:
    """The settings and the size of the library, or how to set the bridge up."""
    if not settings:
        _begin(display, "NOT SET UP", "On a PC, run specbridge device configure")
        return
    instrument, start, step, count = settings
    _begin(display, "specbridge", "")
    display.text(1, instrument)
    display.text(2, "%s-%s nm" % (decimal(start), decimal(start + step * (count - 1))))
    display.text(3, _library(matcher, (start, step, count)))
    display.text(5, "BLANK, MEASURE")


def _library(matcher: "Matcher", grid: "tuple[int, int, int]") -> str:
    library = matcher.library
    if not library:
        return "Library damaged" if matcher.is_damaged else "0 references"
    return "%d references" % library.entries if library.grid == grid else "Reload library"


def working(display: "Display", is_blank: bool, label: str) -> None:
    """The heading of a running scan, or of the method with this `label`."""
    _begin(display, "BLANK" if is_blank else "MEASURING", label)


def progress(display: "Display", activity: int, count: str) -> None:
    """The bottom row during a measurement: `count`, unless the instrument is not ready."""
    display.text(ROWS - 1, _ACTIVITIES.get(activity, count))


def blank_stored(display: "Display", points: "ScanPoints") -> None:
    """A finished blank, with its chart."""
    _begin(display, "BLANK STORED", "Put in a sample, press MEASURE", 3)
    _chart(display, points)


def verdict(display: "Display", points: "ScanPoints", found: int, name: str) -> None:
    """The `Verdict` that was `found`, and the nearest substance's `name`."""
    heading, text = _VERDICTS[found] if points.axis == Axis.WAVELENGTH else ("TRACK SCANNED", "")
    _begin(display, heading, text.format(name), 3)


def result(display: "Display", points: "ScanPoints", found: int, name: str) -> None:
    """A finished scan: its verdict and a chart."""
    verdict(display, points, found, name)
    _chart(display, points)


def blank_age(minutes: int) -> str:
    """What the `BLANK_ROW` says. `minutes` may be `NO_BLANK`."""
    if minutes <= 0:
        return "" if minutes == NO_BLANK else "Blank is new"
    return (
        "Blank %d min old" % minutes if minutes < 100 else "Blank %d h old" % ((minutes + 30) // 60)
    )


def status(scan_id: int, log: str) -> str:
    """The bottom row: the number of the scan that is shown, if any, and the state of the log."""
    number = "#%d " % scan_id if scan_id else ""
    return number + log if len(number + log) <= COLUMNS else number


def trial(display: "Display") -> None:
    """A picture that shows whether each edge is in its place."""
    display.clear()
    display.text(2, "   SELF-TEST")
    display.text(4, "  Is the frame")
    display.text(5, "     whole?")
    display.frame()


def failure(display: "Display", error: Exception) -> None:
    """What went wrong, and what to do about it."""
    code, detail = describe(error)
    heading, text = _FAILURES.get(code, ("ERROR %d" % code, "{}"))
    if detail == FLASH_IS_FULL:
        heading, text = "FLASH FULL", "Collect the log, or load a smaller library"
    elif isinstance(error, AdvisedError):
        text = _WITH_ADVICE.get(code, text)
    _begin(display, heading, text.format(detail))


def _begin(display: "Display", heading: str, text: str, rows: int = 5) -> None:
    display.clear()
    display.text(0, heading, inverse=True)
    display.paragraph(1 if rows < 5 else 2, rows, text)


def _chart(display: "Display", points: "ScanPoints") -> None:
    """Over-range points stay empty. The scale spans 0.1 A at least, so that noise looks small."""
    indices = [column * (points.count - 1) // (WIDTH - 1) for column in range(WIDTH)]
    values = [None if points.flags[i] & Point.OVER_RANGE else points.values[i] for i in indices]
    known = [value for value in values if value is not None] or [0]
    low = min(known)
    span = max(max(known) - low, 100_000)
    for column, value in enumerate(values):
        if value is not None:
            display.bar(column, _CHART_BOTTOM, 1 + (value - low) * (_CHART_HEIGHT - 1) // span)
