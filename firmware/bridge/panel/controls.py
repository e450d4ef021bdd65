"""The two buttons, the LED and the display: the bridge with no PC."""

from ..errors import describe
from ..methods.run import MethodRun
from ..usb.messages import NOT_HELD, Axis, Blank, Error
from . import method_screens, screens
from .buttons import BLANK, HOLD, PRESS, Buttons
from .display import ROWS, Display

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..board import Board
    from ..measure.blank import HeldBlank
    from ..measure.scanner import Scanner
    from ..methods.shelf import Shelf
    from ..search.matcher import Matcher
    from ..storage.log import Log
    from ..storage.results import ResultLog
    from ..storage.store import Store

_PROGRESS_MS, _PAGE_MS = 1000, 3000
_S_PER_MINUTE = 60
# A host that starts a test may vanish, and the buttons must then work again.
_LONGEST_TEST_MS = 600_000
_BLINK_SCANNING_MS, _BLINK_TROUBLE_MS = 500, 125


class FrontPanel:
    """Starts scans and methods from the buttons, and shows every scan, whoever started it."""

    def __init__(
        self,
        board: "Board",
        scanner: "Scanner",
        blank: "HeldBlank",
        matcher: "Matcher",
        store: "Store",
        log: "Log",
        shelf: "Shelf",
        results: "ResultLog",
    ) -> None:
        self._board = board
        self._scanner = scanner
        self._blank = blank
        self._matcher = matcher
        self._store = store
        self._log = log
        self._shelf = shelf
        self._results = results
        self._display = Display(board)
        self._buttons = Buttons()
        self._run: "MethodRun | None" = None
        self._pages: "list[list[str]]" = []
        self._showing_scan = self._trouble = self._lit = False
        self._own_scan = self._scans_seen = self._logged = self._clock_ms = self._page_ms = 0
        self._test_ms = self._pressed_in_test = self._shown_scan = 0
        # The blank's age that is shown, in minutes; None on a screen that has no row for it.
        self._shown_age: "int | None" = None
        scanner.on_verdict = self._show_verdict
        self._reload()

    def test(self, on: bool) -> "tuple[int, int, str]":
        """Start, prolong or end the test. Returns the fields of `panel_state`."""
        pressed, self._pressed_in_test = self._pressed_in_test, 0
        self._test_ms = _LONGEST_TEST_MS if on else 0
        if on:
            screens.trial(self._display)
            self._display.show()
        else:
            self._welcome()
        return self._board.buttons(), pressed, self._display.controller

    def _step_test(self, elapsed_ms: int) -> None:
        self._pressed_in_test |= self._board.buttons()
        self._test_ms -= elapsed_ms
        if self._test_ms <= 0 or self._scanner.busy:
            self.test(False)

    def _reload(self) -> None:
        self._commits_seen = self._store.commits
        self._shelf.reload()
        self._welcome()

    def _welcome(self) -> None:
        shelf, settings = self._shelf, self._store.settings()
        self._new_screen()
        if settings and shelf.method:
            method_screens.menu(self._display, shelf.method)
        else:
            screens.welcome(self._display, settings, self._matcher)
            self._shown_age = 0 if settings else None
        if settings and shelf.count:
            method_screens.place(self._display, shelf.place + 1, shelf.count + 1)
        self._show(trouble=False)

    def step(self, elapsed_ms: int) -> None:
        """Read the buttons, and bring the display and the LED up to date."""
        self._clock_ms += elapsed_ms
        if self._test_ms:
            self._step_test(elapsed_ms)
        else:
            self._step_work(elapsed_ms)
        self._clock_ms %= _PROGRESS_MS
        self._blink()

    def _step_work(self, elapsed_ms: int) -> None:
        scanner = self._scanner
        if self._store.commits != self._commits_seen:
            self._reload()
        try:
            if self._run:
                self._follow(self._run)
            self._read_buttons(elapsed_ms)
        except Exception as error:
            self._run = None
            self._show_failure(error)
        if scanner.started != self._scans_seen:
            self._scans_seen, self._showing_scan = scanner.started, not scanner.readings
            if self._showing_scan:
                self._show_working(scanner.blank_mode == Blank.RECORD)
        if scanner.busy:
            self._show_progress()
        elif self._showing_scan:
            self._showing_scan = False
            self._show_outcome()
        elif self._count_logged() != self._logged or self._is_age_stale():
            self._show(self._trouble)
        elif len(self._pages) > 1:
            self._turn_pages(elapsed_ms)

    def _read_buttons(self, elapsed_ms: int) -> None:
        scanner, buttons = self._scanner, self._buttons
        can_hold = bool(self._shelf.count) and not scanner.busy
        event = buttons.read(self._board.buttons(), elapsed_ms, can_hold)
        if scanner.busy:
            is_own_scan = scanner.scan_id == self._own_scan and not scanner.readings
            if event == PRESS and (self._run or is_own_scan):
                scanner.abort()
        elif event == PRESS:
            self._press(buttons.button == BLANK)
        elif event == HOLD:
            self._shelf.move(-1 if buttons.button == BLANK else 1)
            self._welcome()

    def _press(self, is_blank: bool) -> None:
        scanner, settings, method = self._scanner, self._store.settings(), self._shelf.method
        if not settings:
            self._welcome()
        elif method:
            self._start_method(settings[0], method, is_blank)
        else:
            instrument, start, step, count = settings
            blank = Blank.RECORD if is_blank else Blank.REQUIRE
            scanner.start(instrument, start, step, count, Axis.WAVELENGTH, NOT_HELD, blank)
            self._own_scan = scanner.scan_id

    def _start_method(self, instrument: str, method: "dict[str, Any]", is_blank: bool) -> None:
        if is_blank and not method["blank"]:
            self._show_pages(method_screens.no_blank_needed())
            return
        if not is_blank:
            self._results.require_room()
        self._run = MethodRun(self._scanner, instrument, method, is_blank)
        self._show_working(is_blank, method["label"])

    def _follow(self, run: MethodRun) -> None:
        if not run.advance():
            return
        self._run = None
        if run.is_blank:
            is_dark = None in run.readings
            self._show_pages(method_screens.blank_stored(run.method, is_dark), is_dark)
            return
        outcome = run.outcome()
        try:
            self._results.append(run.instrument, run.blank_age_s, outcome.content())
            is_logged = True
        except (OSError, MemoryError):  # The result is still worth showing.
            is_logged = False
        self._show_pages(method_screens.pages(outcome, run.blank_age_s, is_logged), not is_logged)

    def _show_working(self, is_blank: bool, label: str = "") -> None:
        self._new_screen()
        screens.working(self._display, is_blank, label)
        self._display.show()

    def _show_progress(self) -> None:
        scanner, points = self._scanner, self._scanner.points
        if self._clock_ms >= _PROGRESS_MS and (self._run or not scanner.readings):
            count = self._run.progress() if self._run else "%d of %d" % (points.done, points.count)
            # One row only, since the loop stands still while the display is written.
            screens.progress(self._display, scanner.activity(), scanner.prompt() or count)
            self._display.show(ROWS - 1)

    def _show_verdict(self) -> None:
        """Ahead of the log and the chart, which take longer than the search."""
        screens.verdict(self._display, self._scanner.points, *self._scanner.result[:2])
        self._display.text(ROWS - 1, "Saving")
        self._display.show()

    def _show_outcome(self) -> None:
        scanner = self._scanner
        if scanner.error:
            self._show_failure(scanner.failure())
            return
        if scanner.blank_mode == Blank.RECORD:
            screens.blank_stored(self._display, scanner.points)
        else:
            screens.result(self._display, scanner.points, *scanner.result[:2])
        self._shown_scan = scanner.scan_id
        if scanner.blank_mode == Blank.IGNORE:
            self._display.text(screens.BLANK_ROW, "No blank used")
        else:
            self._shown_age = 0
        self._show(trouble=False)

    def _show_failure(self, error: Exception) -> None:
        self._new_screen()
        screens.failure(self._display, error)
        self._show(trouble=describe(error)[0] != Error.ABORTED)

    def _show_pages(self, pages: "list[list[str]]", trouble: bool = False) -> None:
        self._new_screen()
        self._pages, self._page_ms = pages, 0
        method_screens.page(self._display, pages[0])
        self._show(trouble)

    def _turn_pages(self, elapsed_ms: int) -> None:
        self._page_ms += elapsed_ms
        if self._page_ms >= _PAGE_MS:
            self._show_pages(self._pages[1:] + self._pages[:1], self._trouble)

    def _new_screen(self) -> None:
        self._pages, self._shown_scan, self._shown_age = [], 0, None

    def _age(self) -> int:
        return self._blank.age_s // _S_PER_MINUTE if self._blank.instrument else screens.NO_BLANK

    def _is_age_stale(self) -> bool:
        return self._shown_age is not None and self._shown_age != self._age()

    def _count_logged(self) -> int:
        return len(self._log.ids) + len(self._results.ids)

    def _show(self, trouble: bool) -> None:
        log = self._results if self._shelf.method else self._log
        self._logged, self._trouble, self._log_full = self._count_logged(), trouble, log.is_full()
        status = "%d in log" % self._logged
        if self._log_full:
            status = "LOG FULL" if self._logged else "FLASH FULL"
        status += " more>" if len(self._pages) > 1 else ""
        self._display.text(ROWS - 1, screens.status(self._shown_scan, status))
        if self._shown_age is not None:
            self._shown_age = self._age()
            self._display.text(screens.BLANK_ROW, screens.blank_age(self._shown_age))
        self._display.show()

    def _blink(self) -> None:
        """Steady when ready, slow while scanning, fast after trouble."""
        if self._scanner.busy or self._test_ms:
            lit = self._clock_ms // _BLINK_SCANNING_MS % 2 == 0
        else:
            trouble = self._trouble or self._log_full
            lit = not trouble or self._clock_ms // _BLINK_TROUBLE_MS % 2 == 0
        if lit != self._lit:
            self._lit = lit
            self._board.light(lit)
