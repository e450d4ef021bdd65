"""Runs one scan at a time, from the first command to the entry in the log."""

from . import instruments
from .dialogue import Dialogue
from .errors import BridgeError, describe, require
from .messages import MAX_POINTS, Activity, Blank, Error
from .points import Points, decimal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .board import Board
    from .instruments.base import Instrument
    from .instruments.steps import Steps
    from .log import Log


class Scanner:
    def __init__(self, board: "Board", log: "Log") -> None:
        self._board = board
        self._log = log
        self._dialogue = Dialogue(board.write_line)
        self._driver: "Instrument | None" = None
        self._instrument = ""
        self._blank = Points()
        self._blank_instrument = ""
        self._at_rest = False
        self.points = Points()
        self.busy = False
        self.scan_id = self.started = 0
        self.error, self.detail = Error.NONE, ""

    def start(self, instrument: str, start: int, step: int, count: int, blank: int) -> None:
        self.require_idle()
        require(2 <= count <= MAX_POINTS, "a scan has 2 to %d points" % MAX_POINTS)
        require(start >= 0 and step > 0, "a scan runs upwards from zero or more")
        require(blank <= Blank.RECORD, "no such blank mode")
        driver = self._select(instrument)
        self.points.begin(start, step, count)
        driver.check(self.points)
        blank = self._resolve_blank(blank)
        self.scan_id = self._log.reserve(count)
        self.started += 1
        self.error, self.detail = Error.NONE, ""
        self.busy = True
        self._dialogue.begin(self._scan(driver, blank))

    def abort(self) -> None:
        if self.busy and not self.error:
            self._fail(BridgeError(Error.ABORTED, ""))

    def require_idle(self) -> None:
        if self.busy:
            raise BridgeError(Error.BUSY, "a scan is running")

    def activity(self) -> int:
        if not self.busy or not self._driver:
            return Activity.IDLE
        return Activity.RECOVERING if self.error else self._driver.activity

    def patience_ms(self) -> int:
        return self._dialogue.patience_ms()

    def hear(self, elapsed_ms: int) -> None:
        self._dialogue.hear(self._board.read_line(), elapsed_ms)

    def advance(self) -> None:
        try:
            self.busy = self.busy and not self._dialogue.advance()
        except Exception as error:
            self._fail(error)

    def _select(self, instrument: str) -> "Instrument":
        if instrument != self._instrument or not self._driver:
            self._driver = instruments.load(instrument)
            self._instrument = instrument
            self._at_rest = False
            self._board.open_line(self._driver.line)
            self._dialogue.forget_line()
        return self._driver

    def _resolve_blank(self, mode: int) -> int:
        if mode in (Blank.IGNORE, Blank.RECORD):
            return mode
        blank = self._blank
        if self._blank_instrument != self._instrument:
            if mode == Blank.REQUIRE:
                raise BridgeError(Error.NO_BLANK, "scan a blank first")
            return Blank.IGNORE
        if not blank.covers(self.points):
            grid = (decimal(blank.start), decimal(blank.stop), decimal(blank.step))
            raise BridgeError(Error.NO_BLANK, "the stored one covers %s to %s, step %s" % grid)
        return Blank.SUBTRACT

    def _scan(self, driver: "Instrument", blank: int) -> "Steps[None]":
        points = self.points
        driver.activity = Activity.PREPARING
        if not self._at_rest:
            # After a reset the instrument may still be sending an earlier scan.
            yield from driver.recover()
        self._at_rest = False
        if blank == Blank.RECORD:
            self._blank_instrument = ""
        yield from driver.blank(points) if blank == Blank.RECORD else driver.scan(points)
        points.require_complete()
        self._at_rest = True
        if blank == Blank.RECORD:
            self._keep_blank()
        elif blank == Blank.SUBTRACT:
            points.subtract(self._blank)
        points.clip()
        self._log.append(self.scan_id, self._instrument, driver.unit, points, blank)

    def _keep_blank(self) -> None:
        points, blank = self.points, self._blank
        blank.begin(points.start, points.step, points.count)
        blank.values[:] = points.values
        blank.flags[:] = points.flags
        self._blank_instrument = self._instrument

    def _fail(self, error: Exception) -> None:
        """Record the first error, and bring the instrument back to a known state."""
        if self.error or not self._driver:
            self.busy = False
            return
        self.error, self.detail = describe(error)
        self._dialogue.begin(self._driver.recover())
