"""Reads the simulated display, with the font of the interpreter that drew on it."""

import subprocess
import sys
from functools import cache

import numpy as np

from specbridge_hil.boards.runtimes import find_micropython

_PRINT_FONT = """
try:
    import framebuf
except ImportError:
    from specbridge_hil.boards.standins import cpython_framebuf as framebuf
for code in range(32, 127):
    cell = bytearray(8)
    framebuf.FrameBuffer(cell, 8, 8, framebuf.MONO_VLSB).text(chr(code), 0, 0, 1)
    print(cell.hex())
"""


@cache
def _letters():
    command = [*(find_micropython() or [sys.executable]), "-c", _PRINT_FONT]
    cells = map(bytes.fromhex, subprocess.check_output(command, text=True).split())
    plain = {cell: chr(code) for code, cell in enumerate(cells, 32)}
    return plain | {bytes(~byte & 255 for byte in cell): c for cell, c in plain.items()}


def text_on(bench):
    """The words on the display. What is not a letter is left out."""
    pages = np.packbits(bench.panel.display.pixels.reshape(8, 8, 128), axis=1, bitorder="little")
    rows = pages.reshape(8, 16, 8)
    lines = ("".join(_letters().get(cell.tobytes(), " ") for cell in row) for row in rows)
    return " ".join(" ".join(lines).split())
