"""The house style for plots, and how they are saved."""

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from ..errors import InputError
from ..files import PathLike, check_writable, write_atomically
from ..spectrum import Spectrum
from ..text import printable
from ..units import axis_label, value_label
from .lettering import find_letters, narrow_legends

# Okabe and Ito's colours, which most colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
# These tell curves apart on a black-and-white print.
DASHES = ("-", "--", "-.", ":")
_FORMATS = (".png", ".svg", ".pdf")
_LONGEST_LEGEND = 12
_LONGEST_LABEL = 48


@contextmanager
def styled_figure(width: float = 8, height: float = 4.2) -> Iterator[Figure]:
    """Draw inside this block, where a name such as `$x$` is text and not mathematics."""
    with matplotlib.rc_context(
        {
            "axes.prop_cycle": cycler(color=COLOURS),
            "axes.spines.right": False,
            "axes.spines.top": False,
            "axes.titlelocation": "left",
            "font.size": 9,
            "legend.frameon": False,
            "lines.linewidth": 1.3,
            "text.parse_math": False,
        }
    ):
        yield Figure(figsize=(width, height), dpi=130, layout="constrained")


def label_axes(axes: Axes, spectrum: Spectrum, y_label: str | None = None) -> None:
    axes.set_xlabel(printable(axis_label(spectrum.x_unit)))
    axes.set_ylabel(printable(y_label or value_label(spectrum.y_unit)))
    if spectrum.x_unit == "cm-1" and not axes.xaxis_inverted():
        axes.invert_xaxis()


def add_legend(
    axes: Axes, artists: Sequence[Artist], names: Sequence[str], beside: bool = False
) -> None:
    """Given apart from the artists, because Matplotlib hides a label that starts with `_`."""
    if len(names) <= _LONGEST_LEGEND:
        legend = axes.legend(artists, ["-"] * len(names))
        for text, name in zip(legend.get_texts(), names, strict=True):
            text.set_text(printable(name, _LONGEST_LABEL))
        if beside:
            legend.set(loc="upper left", bbox_to_anchor=(1, 1))


def render(figure: Figure, kind: str) -> bytes:
    image = io.BytesIO()
    # An SVG holds its words as text, which the viewer draws with its own fonts.
    find_letters(figure, spell_out=kind != "svg")
    with (
        matplotlib.rc_context({"svg.fonttype": "none", "pdf.fonttype": 42}),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        narrow_legends(figure)
        figure.savefig(image, format=kind)
    return image.getvalue()


def check_plot_path(path: PathLike, overwrite: bool) -> None:
    if Path(path).suffix.lower() not in _FORMATS:
        raise InputError(f"cannot write {path}: a plot's name ends in {', '.join(_FORMATS)}")
    check_writable(path, overwrite)


def save_figure(figure: Figure, path: PathLike, overwrite: bool = False) -> None:
    check_plot_path(path, overwrite)
    write_atomically(path, render(figure, Path(path).suffix[1:].lower()), overwrite)
