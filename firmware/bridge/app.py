"""The firmware's parts, and the loop that drives them."""

from .dsp.signal import Signal
from .flash import Flash
from .link import Link
from .log import Log
from .scanner import Scanner
from .server import Server

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .board import Board

_LONGEST_SLEEP_MS = 20


class App:
    def __init__(self, board: "Board") -> None:
        self.board = board
        self.flash = Flash(board.flash)
        self.log = Log(self.flash)
        self.signal = Signal()
        self.scanner = Scanner(board, self.log)
        self.link = Link(Server(self).serve, board.write_usb)

    def step(self) -> None:
        """Do what is due, after sleeping for a few milliseconds at most."""
        scanner = self.scanner
        sleep_ms = scanner.patience_ms() if scanner.busy else _LONGEST_SLEEP_MS
        scanner.hear(self.board.wait(max(1, min(sleep_ms, _LONGEST_SLEEP_MS))))
        self.link.feed(self.board.read_usb())
        scanner.advance()
