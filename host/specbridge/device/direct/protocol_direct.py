"""The port `direct://PORT`: the firmware runs in this process, and PORT leads to the instrument.

pyserial finds this module by its name.
"""

from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from ...errors import InputError
from ...home import home_folder
from ..drivers import firmware_module
from ..ports import canonical_name
from ..stepped_port import SteppedPort
from .kept_blank import KeptBlank
from .kept_printout import load_mark, save_mark
from .pc_board import PcBoard

_LONGEST_RECOVERY_MS = 5000


def flash_folder(port: str) -> Path:
    """Where the settings, log and blank of the instrument on this port are kept."""
    name = port if "://" in port else canonical_name(port)
    return home_folder() / "direct" / f"port-{quote(name, safe='')}"


class Serial(SteppedPort):
    """A port with the firmware at its other end."""

    def start(self, url: str) -> None:
        """Start the firmware. Raises InputError, or DeviceError if the port will not open."""
        if not (port := url.partition("://")[2]):
            raise InputError("direct:// needs a port, as in direct://COM3 or direct:///dev/ttyUSB0")
        folder = flash_folder(port)
        # The port is opened first: its lock also guards the folder.
        self._board = PcBoard(port, folder)
        self.received = self._board.to_host
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self._app = firmware_module("app").App(self._board)
            self._blank = KeptBlank(folder / "blank", self._app.blank)
            self._printout = folder / "printout"
            self._app.scanner.printout_mark = load_mark(self._printout)
        except OSError as error:
            self._board.port.close()
            raise InputError(
                f"cannot use {folder}: {error.strerror}; SPECBRIDGE_HOME names another place"
            ) from None

    def stop(self) -> None:
        """The firmware ends with this process, so it first brings the instrument to rest."""
        board, scanner = self._board, self._app.scanner
        end_ms = board.now_ms + _LONGEST_RECOVERY_MS
        with board.port, suppress(OSError):
            scanner.abort()
            while scanner.busy and board.now_ms < end_ms:
                self._step()
        with suppress(OSError, InputError):
            save_mark(self._printout, scanner.printout_mark)
            self._app.trace.save()  # For a later `device report`.

    def deliver(self, data: bytes) -> None:
        """Pass the host's bytes to the firmware."""
        self._blank.follow(self._app.scanner.busy)
        self._board.from_host += data

    def run(self, seconds: float) -> float:
        """Run one step of the firmware. Returns the seconds that passed."""
        before_ms = self._board.now_ms
        self._step()
        return min(seconds, (self._board.now_ms - before_ms) / 1000)

    def _step(self) -> None:
        self._app.step()
        self._blank.follow(self._app.scanner.busy)
