"""Sends a profile's commands, and sorts what comes back."""

from ..errors import BridgeError
from ..rs232.steps import Clock, Pause, Read, Send
from ..usb.messages import Error
from .base import SerialSettings, garbled, no_reply
from .profile_text import Pattern, as_bytes, fill
from .prompted import LONGEST_LINE, line_or_prompt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..rs232.steps import Steps

_MOST_LINES = 100


class Talk:
    """The conversation on a profile's `line`. Its steps raise BridgeError."""

    def __init__(self, line: "dict[str, Any]") -> None:
        self.line = SerialSettings(
            line["baud"], line["frame"], as_bytes(line["command_end"]), line["dtr"]
        )
        self.timeout_ms: int = line["timeout_ms"]
        # What a reading looks like in the scan at hand.
        self.readings: "list[Pattern]" = []
        # What ends every answer, however many lines it has. Empty if each is one line.
        self.prompt = as_bytes(line.get("prompt", ""))
        self._ends = as_bytes(line["reply_end"])
        self._gap_ms = line["gap_ms"]
        self._echo = line["echo"]
        self._errors = [Pattern(error) for error in line["errors"]]
        self._ignored = [Pattern(ignored) for ignored in line["ignore"]]

    def send(self, command: bytes) -> "Steps[None]":
        """Send a command, and check its echo if the instrument gives one."""
        yield Send(command + self.line.end)
        if self._echo and command.strip():
            echo = yield from self.answer(command, self.timeout_ms)
            if echo != command.strip():
                raise self.unexpected(echo)

    def run(
        self, commands: "list[Any]", values: "dict[str, int]", starts_scan: bool = False
    ) -> "Steps[None]":
        """With `starts_scan`, whatever follows the last command is left to be read."""
        for index, (parts, expected, timeout_ms, wait_ms) in enumerate(commands):
            command = fill(parts, values)
            yield from self.send(command)
            is_scanning = starts_scan and index == len(commands) - 1
            if self.prompt and not is_scanning:
                wanted = Pattern(expected) if expected else None
                lines = yield from self.lines_to_prompt(command, timeout_ms, wanted)
                if wanted and not any(wanted.fits(line) for line in lines):
                    raise garbled(b" ".join(lines))
            elif expected:
                pattern = Pattern(expected)
                reply = yield from self.answer(command, timeout_ms, pattern)
                if not pattern.fits(reply):
                    raise self.unexpected(reply)
            if is_scanning:
                yield Pause(wait_ms)
            elif wait_ms:
                yield from self.expect_silence(wait_ms)

    def ask(self, question: bytes) -> "Steps[dict[str, int]]":
        """The numbers of the one reading that answers `question`."""
        yield from self.send(question)
        if not self.prompt:
            return self.numbers(
                (yield from self.answer(question, self.timeout_ms, self.readings[0]))
            )
        lines = yield from self.lines_to_prompt(question, self.timeout_ms, self.readings[0])
        found = [line for line in lines if self.reading(line) is not None]
        if not found:
            raise garbled(b" ".join(lines))
        if len(found) > 1:
            raise self.unexpected(found[1])
        return self.numbers(found[0])

    def lines_to_prompt(
        self, command: bytes, ms: int, wanted: "Pattern | None" = None
    ) -> "Steps[list[bytes]]":
        """The lines of an answer that ends in the prompt. Each may take `ms`."""
        lines: "list[bytes]" = []
        while len(lines) < _MOST_LINES:
            line = yield from self.listen(ms, wanted)
            if line is None:
                raise BridgeError(Error.SILENT, "no prompt after " + _shown(command))
            if line == self.prompt:
                return lines
            lines.append(line)
        raise BridgeError(Error.GARBLED, "the answer to %s never ends" % _shown(command))

    def answer(self, command: bytes, ms: int, wanted: "Pattern | None" = None) -> "Steps[bytes]":
        """The reply to `command`. Raises SILENT if none comes within `ms`."""
        reply = yield from self.listen(ms, wanted)
        if reply is None:
            raise no_reply(_shown(command))
        return reply

    def listen(self, ms: int, wanted: "Pattern | None" = None) -> "Steps[bytes | None]":
        """The next reply that matters, or None after `ms`. An error reply ends the scan."""
        deadline = (yield Clock()) + ms
        while True:
            left = max(0, deadline - (yield Clock()))
            if self.prompt:
                reply = yield from line_or_prompt(left, self.prompt, self._ends)
            else:
                reply = yield Read(left, self._ends, self._gap_ms)
            if reply is None or reply == self.prompt:
                return reply
            reply = reply.strip(b" \t\r\n\f\0")
            if len(reply) > LONGEST_LINE:
                raise garbled(reply)
            if wanted and wanted.fits(reply):
                return reply
            if any(error.fits(reply) for error in self._errors):
                raise BridgeError(Error.REFUSED, _shown(reply))
            ignored = not reply or any(pattern.fits(reply) for pattern in self._ignored)
            if not ignored or self.reading(reply) is not None:
                return reply

    def expect_silence(self, ms: int) -> "Steps[None]":
        """Wait `ms`. Raises BridgeError if a reply that matters comes meanwhile."""
        reply = yield from self.listen(ms)
        if reply is not None:
            raise self.unexpected(reply)

    def reading(self, reply: bytes) -> "dict[str, int] | None":
        """The numbers in a reading. An over-range one has no `value`."""
        for pattern in self.readings:
            numbers = pattern.numbers(reply)
            if numbers is not None:
                return numbers
        return None

    def numbers(self, reply: bytes) -> "dict[str, int]":
        """As `reading`, but raises GARBLED if the reply is none."""
        numbers = self.reading(reply)
        if numbers is None:
            raise garbled(reply)
        return numbers

    def unexpected(self, reply: bytes) -> BridgeError:
        """The error for a reply that nothing asked for."""
        if self.reading(reply) is None:
            return garbled(reply)
        return BridgeError(Error.EXTRA_POINT, "nothing asked for " + _shown(reply))


def _shown(data: bytes) -> str:
    return repr(data)[2:-1]
