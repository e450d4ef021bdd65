"""Takes the readings that a method asks for, for a blank or one sample."""

from ..errors import BridgeError
from ..usb.messages import Blank, Error, Point
from .outcome import Outcome

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..measure.readings import Readings
    from ..measure.scanner import Scanner

_FEWEST_FOR_RATE = 3


class MethodRun:
    """Starts at once, or raises BridgeError. `blank_age_s` is -1 if no blank is subtracted."""

    def __init__(
        self, scanner: "Scanner", instrument: str, method: "dict[str, Any]", is_blank: bool
    ) -> None:
        self._scanner, self._driver = scanner, instrument
        self.method, self.is_blank = method, is_blank
        self._blank = Blank.REQUIRE if method["blank"] else Blank.IGNORE
        self._interval_ms = self._delay_ms = self._duration_ms = 0
        self._repeats_left = 1
        if is_blank:
            self._blank = Blank.RECORD
        elif method["interval"]:
            self._interval_ms = interval = method["interval"]
            self._delay_ms = -(-method["delay"] // interval) * interval
            self._duration_ms = self._delay_ms + (method["count"] - 1) * interval
        else:
            self._repeats_left = method["count"]
        self.readings: "list[int | None]" = []
        self._times_ms: "list[int]" = []
        self._origin_ms = 0
        self._run = self._start()
        self.instrument = self._run.instrument
        self.blank_age_s = self._run.blank_age_s if self._blank == Blank.REQUIRE else -1

    def advance(self) -> bool:
        """Take in the new readings. True once there are no more to come. Raises BridgeError."""
        scanner, run = self._scanner, self._run
        while self._seen < run.taken:
            self._keep(*run.point(self._seen))
            self._seen += 1
        if scanner.busy:
            return False
        if scanner.error:
            raise scanner.failure()
        self._repeats_left -= 1
        if self._repeats_left:
            self._run = self._start()
        return not self._repeats_left

    def progress(self) -> str:
        """What the bottom row says meanwhile; empty if there is nothing to count."""
        if self.is_blank or self.method["count"] == 1:
            return ""
        return "%d of %d" % (len(self.readings) // len(self.method["nm"]), self.method["count"])

    def outcome(self) -> Outcome:
        """What the method makes of the readings. Raises REFUSED if a rate has too few."""
        if self._interval_ms and len(self.readings) < _FEWEST_FOR_RATE:
            raise BridgeError(Error.REFUSED, "Too few readings for a rate. Lengthen the run")
        return Outcome(self.method, self.readings, self._times_ms)

    def _start(self) -> "Readings":
        self._seen = 0
        return self._scanner.start_readings(
            self._driver, self.method["nm"], self._blank, self._interval_ms, self._duration_ms
        )

    def _keep(self, time_ms: int, value: int, flags: int) -> None:
        if self._interval_ms:
            self._origin_ms = self._origin_ms if self._seen else time_ms
            time_ms -= self._origin_ms
            if flags & Point.MISSED or time_ms < self._delay_ms - self._interval_ms // 2:
                return
            self._times_ms.append(time_ms)
        self.readings.append(None if flags else value)
