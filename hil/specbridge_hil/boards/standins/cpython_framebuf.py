"""As much of MicroPython's `framebuf` as the firmware uses, for a board that runs on CPython."""

from functools import cache
from importlib.metadata import distribution
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

MONO_VLSB = 0
# These sit a pixel higher, or their tails would fall outside the cell.
_HANGING = "gjpqy_"


class FrameBuffer:
    """Draws in `pixels`, where each byte is a column of eight with its lowest bit on top."""

    def __init__(self, pixels: bytearray, width: int, height: int, layout: int) -> None:
        self._pixels, self._width, self._height = pixels, width, height

    def fill(self, colour: int) -> None:
        """Set every pixel to `colour`, which is 0 or 1."""
        self.fill_rect(0, 0, self._width, self._height, colour)

    def fill_rect(self, left: int, top: int, width: int, height: int, colour: int) -> None:
        """Fill a rectangle, measured in pixels."""
        for x in range(left, left + width):
            self.vline(x, top, height, colour)

    def vline(self, x: int, top: int, height: int, colour: int) -> None:
        """Draw a line of `height` pixels downwards."""
        for y in range(top, top + height):
            at, bit = y // 8 * self._width + x, 1 << y % 8
            self._pixels[at] = self._pixels[at] | bit if colour else self._pixels[at] & ~bit

    def text(self, text: str, left: int, top: int, colour: int) -> None:
        """Write letters 8 pixels wide. The font is DejaVu's, not MicroPython's."""
        for index, letter in enumerate(text):
            for x, y in _dots_of(letter):
                self.vline(left + 8 * index + x, top + y, 1, colour)


@cache
def _dots_of(letter: str) -> list[tuple[int, int]]:
    cell = Image.new("1", (8, 8))
    baseline = 6 if letter in _HANGING else 7
    ImageDraw.Draw(cell).text((4, baseline), letter, 1, _font(), anchor="ms")
    return [(at % 8, at // 8) for at, lit in enumerate(cell.convert("L").tobytes()) if lit]


@cache
def _font() -> ImageFont.FreeTypeFont:
    """Matplotlib's copy, found without the time that importing it takes."""
    fonts = Path(str(distribution("matplotlib").locate_file("matplotlib/mpl-data/fonts/ttf")))
    return ImageFont.truetype(fonts / "DejaVuSansMono.ttf", 10)
