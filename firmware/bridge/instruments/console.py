"""Single-beam instruments with a text console, which send the detector's counts.

A sample must be read at the gain that its blank was read at. A value is therefore the darkness
of the beam, in millionths of a decade, with the gain in its last three bits. Subtracting the
blank's value leaves the absorbance, and no gain has to be stored beside the blank.
"""

from ..errors import BridgeError
from ..rs232.steps import Read, Settle
from ..usb.messages import MILLI, Error
from .base import garbled, no_reply
from .logarithm import log10
from .prompted import line_or_prompt
from .stepped import SteppedInstrument

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..measure.points import ScanPoints
    from ..rs232.steps import Steps

ANSWER_MS = 5000
_PROMPT = b">"
_END_OF_ANSWER_MS = 120
_REFUSALS = (b"bad argument", b"error", b"failed", b"invalid")
_GAINS = 8
_FULL_COUNT, _CLIPPED_COUNT = 65535, 65000
# A blank's gain puts it between these counts, which leaves room for a sample down to -0.2 A.
_DIM_COUNT, _BRIGHT_COUNT = 18000, 40000
# A blank under this count at the highest gain has no lamp, or something in its beam.
_LEAST_BLANK_COUNT = 1000
# Past these, a few counts of drift in the dark reading outweigh the light.
_LEAST_COUNT, _HIGHEST_ABSORBANCE = 10, 3_000_000
# Of ten counts the two highest and lowest are left out, and with them a damaged one.
_COUNTS, _TRIMMED = 10, 2
_KEPT = _COUNTS - 2 * _TRIMMED


class Console(SteppedInstrument):
    """Gains count from 0 here, and from 1 on the line. A subclass names the commands."""

    needs_blank = True
    leave: str
    read_dark: str
    set_gain: str
    read_counts: str
    # Whether every answer is known to begin with the echo and to end in the prompt.
    echoes: bool
    # The dark count at each gain. Empty until connected.
    _dark: "tuple[int, ...]" = ()
    _gain = 2
    # How long the answer that is on its way may yet take.
    _due_ms = 0

    def connect(self) -> "Steps[None]":
        """Take control of the instrument."""
        raise NotImplementedError

    def move(self, nm: int) -> "Steps[None]":
        """Go to a wavelength, and wait until the grating is there."""
        raise NotImplementedError

    def scan(self, points: "ScanPoints") -> "Steps[None]":
        """Read each point in turn, then give control back."""
        yield from super().scan(points)
        yield from self.finish()

    def read_at(self, nm: int) -> "Steps[tuple[int, bool]]":
        """Move to `nm`, and give the value there and whether it is over-range."""
        yield from self.go_to(nm * MILLI)
        value = yield from self.read(nm * MILLI)
        return value or 0, value is None

    def go_to(self, at: int) -> "Steps[None]":
        """Connect if need be, and move."""
        if not self._dark:
            yield from self.connect()
            dark = yield from self.integers(self.read_dark, _GAINS)
            # A damaged dark count would bend every reading, so it has to come twice alike.
            if dark != (yield from self.integers(self.read_dark, _GAINS)):
                raise BridgeError(Error.GARBLED, "the dark counts differ from one time to the next")
            self._dark = tuple(dark)
        yield from self.move(at // MILLI)

    def read(self, at: int) -> "Steps[int | None]":
        """The value that the module describes, or None if there is too much or too little light."""
        if not self.blank_at:
            light = yield from self._find_gain()
            return self._value(light) if light >= _LEAST_BLANK_COUNT * _KEPT else None
        blank = self.blank_at(at)
        if blank is None:
            return None
        self._gain = blank % _GAINS
        light = yield from self._light()
        value = self._value(light) if light >= _LEAST_COUNT * _KEPT else None
        return None if value is None or value - blank > _HIGHEST_ABSORBANCE else value

    def finish(self) -> "Steps[None]":
        """Give control back. The readings are sound whatever this is answered with."""
        self._dark = ()
        yield self.send(self.leave)
        yield Read(ANSWER_MS, b"")
        yield Settle(_END_OF_ANSWER_MS)

    def regain_step(self) -> "Steps[None]":
        """The instrument may have restarted, so connect again."""
        self._dark = ()
        return super().regain_step()

    def recover(self) -> "Steps[None]":
        """A move plays out. The panel is then freed, if it was taken."""
        while self._due_ms:
            if (yield Read(self._due_ms, b"")) in (_PROMPT, None):
                self._due_ms = 0
        yield Settle(500)
        if self._dark:
            yield from self.finish()

    def ask(self, command: str, lines: int, ms: int = ANSWER_MS) -> "Steps[list[bytes]]":
        """The `lines` lines that answer a command, less its echo and the prompt."""
        yield Settle(0)  # Whatever came unasked is not the answer.
        self._due_ms = ms
        yield self.send(command)
        try:
            answer = yield from self._answer(command.encode(), lines, ms)
        except BridgeError:
            self._due_ms = 0
            raise
        self._due_ms = 0
        for line in answer:
            if any(line.lower().startswith(word) for word in _REFUSALS):
                raise BridgeError(Error.REFUSED, "%s: %s" % (command, repr(line)[2:-1]))
        if len(answer) != lines:
            raise garbled(b" ".join(answer))
        return answer

    def integers(self, command: str, lines: int) -> "Steps[list[int]]":
        """The counts that answer a command."""
        answer = yield from self.ask(command, lines)
        for line in answer:
            if not line.isdigit() or int(line.decode()) > _FULL_COUNT:
                raise garbled(line)
        return [int(line.decode()) for line in answer]

    def _answer(self, command: bytes, most: int, ms: int) -> "Steps[list[bytes]]":
        """The echo comes before the work is done. Where none came, a pause ends the answer too."""
        answer: "list[bytes]" = []
        heard = echoed = False
        for _ in range(4 * (most + 4)):
            may_pause = heard and len(answer) >= most and not (echoed or self.echoes)
            line = yield from line_or_prompt(_END_OF_ANSWER_MS if may_pause else ms, _PROMPT)
            if line is None and not (may_pause or answer):
                raise no_reply(command.decode())
            if line is None or (line == _PROMPT and heard):
                if self.echoes and not echoed:
                    break
                return answer
            if line == command and not echoed:
                echoed = True
            elif line and line != _PROMPT:
                answer.append(line)
            heard = heard or line != _PROMPT
        raise garbled(b" ".join(answer))

    def _find_gain(self) -> "Steps[int]":
        """Change the gain until it suits the blank. Gives the light, as `_light` does."""
        for _ in range(_GAINS):
            light = yield from self._light()
            if light >= _BRIGHT_COUNT * _KEPT and self._gain:
                self._gain -= 1
            elif light < _DIM_COUNT * _KEPT and self._gain < _GAINS - 1:
                self._gain += 1
            else:
                return light
        raise BridgeError(Error.REFUSED, "no gain suits the blank; is the light steady?")

    def _light(self) -> "Steps[int]":
        """The sum of the counts that are kept, less the dark."""
        yield from self.ask("%s %d" % (self.set_gain, self._gain + 1), 0)
        counts = yield from self.integers("%s %d" % (self.read_counts, _COUNTS), _COUNTS)
        return sum(sorted(counts)[_TRIMMED:-_TRIMMED]) - _KEPT * self._dark[self._gain]

    def _value(self, light: int) -> "int | None":
        if light >= (_CLIPPED_COUNT - self._dark[self._gain]) * _KEPT:
            return None
        # Each gain about doubles the last. That makes a blank's spectrum smooth, and then cancels.
        darkness = log10(_FULL_COUNT * _KEPT) - log10(light << _GAINS - 1 - self._gain)
        return darkness - darkness % _GAINS + self._gain
