"""Thermo Spectronic Genesys 20, with the panel set to 9600 8N1 and CR LF.

Assumed, because no source shows it: that a wavelength outside 325 to 1100 nm gets `ER`, that
readings stop at 9.9999, that a reading takes 0.1 s, and how the 0.4 s of a 20 nm move divide
between starting and travelling. After `GTO` has answered, the reading takes 1.4 s to follow, which
just fits the wait of a scan that ran on hardware.
On a modelled band of 1.55 A, a reading with no wait is then 0.9 A out.
"""

import re

from ..wire import LineSettings
from ._lagging import LaggingSimulator

_NAMES = {"MODEL": "GENESYS 20", "REV": "GENESYS 20 Revision = 2.10"}


class Genesys20(LaggingSimulator):
    """Reads one wavelength at a time, from 325 to 1100 nm."""

    line = LineSettings(9600)
    command_end = b"\n"
    usual_scan = (325, 500, 1)
    echoes = True
    lag_s = 1.4

    def on_command(self, command: str) -> None:
        """Echo the command, carry it out, and end with `OK` or `ER`."""
        if self.echoes:
            self.send(f"{command}\r\n")
        self.send("OK\r\n" if self._obey(command) else "ER\r\n")

    def _obey(self, command: str) -> bool:
        if (move := re.fullmatch(r"GTO (\d+)", command)) and 325 <= int(move[1]) <= 1100:
            self.move(int(move[1]), 0.2 + 0.01 * abs(int(move[1]) - self.nm))
            return True
        if command == "SND":
            value = max(-9.9999, min(self.optics.absorbance(self.nm_read()), 9.9999))
            self.work(0.1)
            self.send(f"{value:.4f}\r\n")
            return -0.1 <= value <= 2.5
        if command in _NAMES:
            self.send(f"{_NAMES[command]}\r\n")
        return command in _NAMES


SIMULATOR = Genesys20
