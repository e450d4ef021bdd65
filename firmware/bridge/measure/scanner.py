"""Runs one measurement at a time: a scan, up to its entry in the log, or a run of readings."""

from .. import instruments
from ..errors import AdvisedError, BridgeError, describe, require
from ..rs232.dialogue import Dialogue
from ..search.matcher import NO_RESULT
from ..usb.messages import MAX_POINTS, MILLI, NOT_HELD, PROFILE_FILE, Activity, Axis, Blank, Error
from .blank import mode_for
from .points import ScanPoints

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable  # noqa: UP035

    from ..instruments.base import Instrument
    from ..rs232.line import InstrumentLine
    from ..rs232.steps import Steps
    from ..search.matcher import Matcher
    from ..storage.flash import Flash
    from ..storage.log import Log
    from ..storage.store import Store
    from .blank import HeldBlank
    from .readings import Readings

# Points in one reply. More would hold up the loop, which times an analogue scan's readings.
_POINTS_AT_ONCE = 32


class Scanner:
    """`points`, `result`, `error` and `detail` are those of the latest scan.

    If the latest measurement was a run of readings, `readings` is that run and `scan_id` is 0.
    `printout_mark` passes from each driver to the next.
    `on_verdict` is called once a sample's `result` is known, just before the scan is logged.
    """

    def __init__(
        self,
        line: "InstrumentLine",
        read_microvolts: "Callable[[], int]",
        blank: "HeldBlank",
        flash: "Flash",
        store: "Store",
        log: "Log",
        matcher: "Matcher",
    ) -> None:
        self._line = line
        self._blank = blank
        self._flash = flash
        self._store = store
        self._log = log
        self._matcher = matcher
        self._dialogue = Dialogue(line.write, read_microvolts)
        self._driver: "Instrument | None" = None
        self._selected = self._instrument = self.printout_mark = ""
        self._at_rest = self._measuring = self._is_advised = False
        self.points = ScanPoints()
        self.readings: "Readings | None" = None
        self.on_verdict: "Callable[[], None]" = lambda: None
        self.busy = False
        self.scan_id = self.started = 0
        self.blank_mode, self.result = Blank.IGNORE, NO_RESULT
        self.error, self.detail = Error.NONE, ""

    def start(
        self,
        instrument: str,
        start: int,
        step: int,
        count: int,
        axis: int,
        held: int,
        blank: int,
        across: "int | None" = None,
    ) -> None:
        """Begin a scan, given the fields of `start_scan`. Raises BridgeError if it cannot."""
        self.require_idle()
        require(2 <= count <= MAX_POINTS, "a scan has 2 to %d points" % MAX_POINTS)
        require(start >= 0 and step > 0, "a scan runs upwards from zero or more")
        require(blank <= Blank.RECORD, "no such blank mode")
        require(axis <= Axis.POSITION and held >= NOT_HELD, "no such axis")
        require(axis == Axis.WAVELENGTH or held != NOT_HELD, "a track needs a wavelength")
        require(across is None or held != NOT_HELD, "a spectrum on a track needs a position")
        driver = self._select(instrument)
        self.points.begin(start, step, count, axis, held)
        self.points.across = across
        driver.check(self.points)
        blank = self._blank.resolve(mode_for(driver, blank), self._instrument, self.points)
        driver.blank_at = self._blank.points.value_at if blank == Blank.SUBTRACT else None
        self.scan_id = self._log.reserve()
        self.readings, self._measuring = None, True
        facts = {"scan": (start, step, count, axis, held, blank)}
        self._begin(driver, blank, self._scan(driver, blank), facts)

    def start_readings(
        self,
        instrument: str,
        wavelengths: "list[int]",
        blank: int,
        interval_ms: int = 0,
        duration_ms: int = 0,
    ) -> "Readings":
        """Begin a single reading or, with a duration, a time course. Raises BridgeError.

        `wavelengths` are in thousandths of a nm. The run is over once `busy` is false.
        """
        from .readings import Readings

        self.require_idle()
        driver = self._select(instrument)
        parts = driver, self._instrument, self._blank, self.points
        self.readings = run = Readings(*(parts + (wavelengths, blank, interval_ms, duration_ms)))
        self.scan_id = 0
        self.points.begin(0, 1, 0)
        facts = {"readings": wavelengths, "course": (duration_ms, interval_ms)}
        self._begin(driver, run.blank_mode, run.steps(), facts)
        return run

    def check(self, instrument: str, start: int, step: int, count: int) -> None:
        """Refuse settings that a driver cannot scan. A profile's range may depend on the scan."""
        if instrument in instruments.NAMES:
            self.points.begin(start, step, count)
            instruments.load(instrument).check(self.points)

    def abort(self) -> None:
        """Stop the running scan, if any, and bring the instrument to rest."""
        if self.busy and not self.error:
            self._fail(BridgeError(Error.ABORTED, ""))

    def release(self) -> None:
        """The line or the profile is about to change, so the next scan starts afresh."""
        self.require_idle()
        self._driver = None

    def require_idle(self) -> None:
        """Raises BUSY while a scan is running."""
        if self.busy:
            raise BridgeError(Error.BUSY, "a scan is running")

    def activity(self) -> int:
        """The present `Activity`."""
        if not self.busy or not self._driver:
            return Activity.IDLE
        return Activity.RECOVERING if self.error else self._driver.activity

    def failure(self) -> BridgeError:
        """The latest measurement's `error` and `detail`, as an exception."""
        return (AdvisedError if self._is_advised else BridgeError)(self.error, self.detail)

    def prompt(self) -> str:
        """What a person should do now for the measurement to go on, or nothing."""
        driver = self._driver
        if not driver or not driver.awaited:
            return ""
        return "%s at %d nm" % (driver.key, driver.awaited // MILLI)

    def new_points(self, scan_id: int, skip: int) -> "tuple[int, int, bytes, bytes]":
        """The fields of the message `new_points`. Empty unless that scan is being measured."""
        most = _POINTS_AT_ONCE if self._measuring and scan_id == self.scan_id else 0
        blank = self._blank.points if self.blank_mode == Blank.SUBTRACT else None
        return self.points.measured(skip, most, blank)

    def patience_ms(self) -> int:
        """How long the scan can be left alone, if nothing arrives."""
        return self._dialogue.patience_ms()

    def hear(self, elapsed_ms: int) -> None:
        """Take in what the line has brought, and the time that has passed."""
        self._dialogue.hear(self._line.read(elapsed_ms), elapsed_ms)

    def advance(self) -> None:
        """Run the scan until it has to wait. A failure is kept in `error`, not raised."""
        if not self.busy:
            return
        try:
            self.busy = not self._dialogue.advance()
        except Exception as error:
            self._fail(error)
        if not self.busy and self._driver:
            self.printout_mark = self._driver.printout_mark
            self._end_trace()

    def _end_trace(self) -> None:
        """That of a failure goes to flash: the bridge may lose its power on the way to a PC."""
        self._line.trace.end(self.error, self.detail)
        if self.error not in (Error.NONE, Error.ABORTED):
            try:
                self._line.trace.save()
            except (OSError, MemoryError):
                pass

    def _select(self, instrument: str) -> "Instrument":
        if instrument != self._selected or not self._driver:
            self._driver = None
            if instrument == "profile":
                self._instrument, self._driver = self._load_profile()
            else:
                self._instrument, self._driver = instrument, instruments.load(instrument)
            self._selected = instrument
            self._at_rest = False
            changes = self._store.line_changes(self._instrument)
            self._driver.adjust(changes)
            self._driver.printout_mark = self.printout_mark
            self._dialogue.pace_ms = changes.get("pace", 0)
            self._line.open(self._driver.line)
            self._dialogue.forget_line()
        return self._driver

    def _load_profile(self) -> "tuple[str, Instrument]":
        from ..instruments.profile import Driver

        (name,), body = self._flash.read("profile", PROFILE_FILE)
        return name, Driver(body)

    def _begin(
        self, driver: "Instrument", blank: int, steps: "Steps[None]", facts: "dict[str, Any]"
    ) -> None:
        facts["instrument"], facts["line"] = self._selected, self._line.settings
        facts["used_blank"] = driver.needs_blank and blank == Blank.SUBTRACT
        facts["resume"] = {"at_rest": self._at_rest, "driver": driver.memory()}
        self._line.trace.begin(facts)
        self.started += 1
        self.blank_mode, self.result = blank, NO_RESULT
        self.error, self.detail = Error.NONE, ""
        self.busy = True
        driver.activity, driver.awaited = Activity.PREPARING, 0
        self._dialogue.begin(self._from_rest(driver, steps))

    def _from_rest(self, driver: "Instrument", steps: "Steps[None]") -> "Steps[None]":
        if not self._at_rest:
            # After a reset the instrument may still be sending an earlier scan.
            yield from driver.recover()
        self._at_rest = False
        yield from steps
        self._at_rest = True

    def _scan(self, driver: "Instrument", blank: int) -> "Steps[None]":
        points = self.points
        if blank == Blank.RECORD:
            self._blank.forget()
            if driver.holds_baseline or driver.holds_one_zero:
                # They were read against the baseline that the instrument is about to replace.
                self._blank.set_readings([])
        else:
            self._matcher.open()
        yield from driver.blank(points) if blank == Blank.RECORD else driver.scan(points)
        self._matcher.hurry()
        points.require_complete()
        self._at_rest, self._measuring = True, False
        if blank == Blank.RECORD:
            self._blank.keep(self._instrument, points)
        elif blank == Blank.SUBTRACT:
            points.subtract(self._blank.points)
        points.clip()
        if blank != Blank.RECORD:
            self.result = yield from self._matcher.identify(points)
            self._announce()
        self._log.append(self.scan_id, self._instrument, points, blank, self.result)

    def _announce(self) -> None:
        """The loop gets no turn between this and the log, so nothing can stop the scan now."""
        try:
            self._matcher.close()
            self.on_verdict()
        except Exception:  # No fault here may cost the scan, and the display is drawn again later.
            pass

    def _fail(self, error: Exception) -> None:
        """Record the first error, and bring the instrument back to a known state."""
        self._measuring = False
        self._matcher.close()
        if self.error or not self._driver:
            self.busy = False
            return
        self.error, self.detail = describe(error)
        self._is_advised = isinstance(error, AdvisedError)
        self._driver.awaited = 0
        self._dialogue.begin(self._driver.recover())
