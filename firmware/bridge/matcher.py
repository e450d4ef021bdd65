"""Names a scan from the library in flash, by the host's default method in fixed point."""

from array import array

from .dsp import kernels
from .dsp.vectors import ONE
from .errors import BridgeError
from .instruments.steps import Pause
from .library import Library
from .messages import Axis, Point, Verdict
from .query import Query

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .dsp.signal import Signal
    from .flash import Flash
    from .instruments.steps import Steps
    from .points import Points

    Result = tuple[int, str, int]

NO_RESULT = (Verdict.NONE, "", 0)
# The loop gets its turn after this many multiplications, or about a tenth of a second.
_WORK_AT_ONCE = 300_000


class Matcher:
    def __init__(self, flash: "Flash", signal: "Signal") -> None:
        self._flash = flash
        self._signal = signal
        self.reload()

    def reload(self) -> None:
        """A damaged library counts as none: scans must still be made and kept."""
        self.library: "Library | None" = None
        try:
            self.library = Library(self._flash)
        except (BridgeError, OSError, ValueError):
            pass

    def identify(self, points: "Points") -> "Steps[Result]":
        """The verdict, the nearest substance and its misfit."""
        library = self.library
        grid = points.start, points.step, points.count
        if not library or library.grid != grid or points.axis != Axis.WAVELENGTH:
            return NO_RESULT
        missing = _saturated(points, library)
        if 2 * len(missing) > points.count:
            return Verdict.UNUSABLE, "", 0
        query = Query(points, missing, library, self._signal)
        self._signal.count = 0

        best = array("i", (ONE, -1, ONE))
        rows, work = query.rows, 0
        for records, count in library.records():
            kernels.score(records, count, library.terms, rows, query.first_shift, len(rows), best)
            work += count * len(rows)
            if work > _WORK_AT_ONCE:
                work = 0
                yield Pause(1)
        limit = library.limit * (points.count - len(missing)) ** 4 // points.count**4
        if query.noise > library.noisiest and best[0] > limit // library.sharp_fit:
            return Verdict.UNUSABLE, "", 0
        if best[1] < 0:
            return Verdict.UNKNOWN, "", ONE
        scatter, name = library.substance(best[1])
        if best[0] > limit + (0 if missing else query.noise) + scatter:
            return Verdict.UNKNOWN, name, best[0]
        clear = best[2] > best[0] * library.lead // ONE + library.tie
        return Verdict.MATCH if clear else Verdict.AMBIGUOUS, name, best[0]


def _saturated(points: "Points", library: Library) -> "list[int]":
    """The points that are over-range, too dark, or clipped to a flat top."""
    values, flags = points.values, points.flags
    top = at_top = 0
    for index in range(points.count):
        if not flags[index] & Point.OVER_RANGE:
            if values[index] > top or not at_top:
                top, at_top = values[index], 0
            at_top += values[index] == top
    ceiling = min(top - 1, library.ceiling) if at_top >= library.plateau else library.ceiling
    return [i for i in range(points.count) if values[i] > ceiling or flags[i] & Point.OVER_RANGE]
