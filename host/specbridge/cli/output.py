"""Printing. Results go to standard output; progress and warnings to standard error."""

import errno
import os
import shutil
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from ..errors import InputError
from ..report.plain_json import json_text
from ..report.tables import cell_text
from ..text import printable

if TYPE_CHECKING:
    from ..spectrum import Spectrum

INTERRUPTED = 130  # The exit status after Ctrl-C, as shells have it.
EXIT_STATUS = {"pass": 0, "measured": 0, "fail": 3, "not_checked": 4}
_READER_LEFT = (errno.EPIPE, errno.EINVAL) if os.name == "nt" else (errno.EPIPE,)
_IN_ASCII = str.maketrans({"°": " deg", "±": "+/-"})


def say(*lines: str) -> None:
    _print(lines, sys.stdout)


def complain(message: str) -> None:
    _print([message], sys.stderr)


def warn(*warnings: str) -> None:
    for warning in warnings:
        complain(f"warning: {warning}")


def print_json(value: Any) -> None:
    _write(json_text(value), sys.stdout)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]], indent: int = 0) -> None:
    cells = [[printable(cell_text(value)) for value in row] for row in (header, *rows)]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = (c + " " * (width - _width(c)) for c, width in zip(row, widths, strict=True))
        say(" " * indent + "  ".join(padded).rstrip())


def print_chart(spectrum: "Spectrum") -> None:
    from ..report.spectra.chart import text_chart

    plain = "utf" not in (getattr(sys.stdout, "encoding", None) or "").lower()
    width = min(shutil.get_terminal_size().columns, 100)
    say(*text_chart(spectrum, width, ascii=plain).splitlines())


def _print(lines: Sequence[str], stream: TextIO | None) -> None:
    if stream is None:  # The program was started without it.
        return
    encoding = stream.encoding or "utf-8"
    text = "\n".join(map(printable, lines))
    if "utf" not in encoding.lower():
        text = text.translate(_IN_ASCII)
    _write(text.encode(encoding, "backslashreplace").decode(encoding), stream)


def _write(text: str, stream: TextIO) -> None:
    """A reader that has left, such as `head`, must not cost the files still to be written."""
    try:
        print(text, file=stream, flush=True)
    except OSError as error:
        # Otherwise the interpreter would try again, and fail, as it exits.
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        if error.errno not in _READER_LEFT:
            raise InputError(f"cannot print the result: {error.strerror}") from None


def _width(text: str) -> int:
    """In a terminal's cells: East Asian letters take two, and combining accents none."""
    if text.isascii():
        return len(text)
    spacing = (letter for letter in text if not unicodedata.combining(letter))
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in spacing)
