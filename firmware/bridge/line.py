"""The instrument's serial line, which the host can tap."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .board import Board
    from .instruments.base import Line
    from .tap import Tap


class InstrumentLine:
    def __init__(self, board: "Board") -> None:
        self._board = board
        self.tap: "Tap | None" = None

    def open(self, settings: "Line") -> None:
        self._board.open_line(settings)

    def write(self, data: bytes) -> None:
        self._board.write_line(data)
        if self.tap:
            self.tap.note(b">", data, 0)

    def read(self, elapsed_ms: int) -> bytes:
        data = self._board.read_line()
        if self.tap:
            self.tap.note(b"<", data, elapsed_ms)
        return data
