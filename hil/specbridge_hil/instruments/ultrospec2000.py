"""Pharmacia Biotech Ultrospec 2000.

Assumed, because no source shows it: that commands other than `SCAN` and `READ?` answer `E00`,
that any bad command gets `E94`, and that readings stop at 9.9999. The lamp is taken to be lit,
but `DON` takes 3 s to answer: the one driver that sends it waits far longer. After `WAVE` has
answered, the reading takes 1.9 s to follow, which just fits the wait of the one driver that reads.
"""

import re

from ..wire import LineSettings
from ._lagging import LaggingSimulator

_SCAN = re.compile(r"SCAN (\d+)[ ,](\d+)(?: (\d+\.?\d*) (?:FAST|SLOW))? TEXT")
_SETTING = re.compile(r"CONTROL|RELEASE|DON|CELL [1-8]")
_STEPS = (0.1, 0.2, 0.5, 1.0, 2.0, 3.0)
_SECONDS_PER_POINT = 0.027
_STRIKE_S = 3


class Ultrospec2000(LaggingSimulator):
    """Scans, or reads one wavelength, from 190 to 1100 nm."""

    line = LineSettings(19200)
    command_end = b"\n"
    lag_s = 1.9

    def on_command(self, command: str) -> None:
        """Answer with a status code, which is `E00` for success, and then any readings."""
        command = command.upper()
        if scan := _SCAN.fullmatch(command):
            self._scan(int(scan[1]), int(scan[2]), float(scan[3] or 1))
        elif (move := re.fullmatch(r"WAVE (\d+)", command)) and 190 <= int(move[1]) <= 1100:
            self.move(int(move[1]), 0.4)
            self.send("E00\r\n")
        elif command == "READ?":
            nm = self.nm_read()
            self.work(0.4)
            self.send(f"E00 {self._reading(nm)}\r\n")
        elif _SETTING.fullmatch(command):
            self.work(_STRIKE_S if command == "DON" else 0)
            self.send("E00 OK\r\n" if command.startswith("CELL") else "E00\r\n")
        else:
            self.send("E94 Bad argument\r\n")

    def _scan(self, start: int, stop: int, step: float) -> None:
        if step not in _STEPS or not 190 <= start < stop <= 1100:
            self.send("E94 Bad argument\r\n")
            return
        self.send("E00\r\n")
        for index in range(int((stop - start) / step + 1e-6) + 1):
            self.work(_SECONDS_PER_POINT)
            self.send(f"{self._reading(start + index * step)}\r\n")

    def _reading(self, nm: float) -> str:
        return f"{max(-9.9999, min(self.optics.absorbance(nm), 9.9999)):.4f}"


SIMULATOR = Ultrospec2000
