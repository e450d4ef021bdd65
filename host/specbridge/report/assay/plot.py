"""Calibration lines, and the fit of each sample, above their residuals."""

import math
from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...analysis.assay.calibration import Calibration
from ...analysis.assay.line import Line
from ...analysis.assay.readings import rms
from ...analysis.assay.result import Assay
from ...errors import warn
from ...text import printable
from ..figures import DASHES, add_legend, label_axes, styled_figure

_COLUMNS = 3
_MOST_FITS = 12


def calibration_figure(calibration: Calibration) -> Figure:
    columns, rows = grid_of(len(calibration.lines))
    with styled_figure(max(6, 4 * columns), 4.2 * rows) as figure:
        panels = residual_panels(figure, len(calibration.lines))
        for (above, below), (analyte, line) in zip(panels, calibration.lines.items(), strict=True):
            _draw_line(above, below, analyte, line)
    return figure


def fits_figure(assays: Sequence[Assay], wavelengths: Sequence[float] = ()) -> Figure:
    """Each sample with its components and background. Of many, those that fit worst."""
    if len(assays) > _MOST_FITS:
        warn(f"the plot shows the {_MOST_FITS} of {len(assays)} samples with the largest residuals")
        assays = worst_fits(assays, _MOST_FITS)
    columns, rows = grid_of(len(assays))
    with styled_figure(max(8, 4.4 * columns), (4.8 if len(assays) == 1 else 3.6) * rows) as figure:
        panels, keys = residual_panels(figure, len(assays)), []
        for (above, below), assay in zip(panels, assays, strict=True):
            keys.append(_draw_fit(above, below, assay))
            for wavelength in wavelengths:
                above.axvline(wavelength, color="0.6", linewidth=0.7, linestyle=":")
        # One legend serves all, beside the first row, where it covers no band.
        corner = panels[columns - 1][0]
        add_legend(corner, *max(keys, key=lambda key: len(key[1])), beside=True)
    return figure


def worst_fits(assays: Sequence[Assay], count: int) -> list[Assay]:
    """Those with the largest residuals, in the order given."""
    worst = np.argsort([-rms(assay.residual.y) for assay in assays])[:count]
    return [assays[index] for index in sorted(worst)]


def grid_of(count: int) -> tuple[int, int]:
    return min(count, _COLUMNS), math.ceil(count / _COLUMNS)


def residual_panels(figure: Figure, count: int) -> list[tuple[Axes, Axes]]:
    """For each, a plot above a lower one for its residuals."""
    columns, rows = grid_of(count)
    grid = figure.add_gridspec(2 * rows, columns, height_ratios=(3, 1) * rows)
    panels = []
    for row, column in (divmod(index, columns) for index in range(count)):
        above = figure.add_subplot(grid[2 * row, column])
        below = figure.add_subplot(grid[2 * row + 1, column], sharex=above)
        above.tick_params(labelbottom=False)
        below.axhline(0, color="0.6", linewidth=0.7)
        panels.append((above, below))
    return panels


def _draw_line(above: Axes, below: Axes, analyte: str, line: Line) -> None:
    # PLS reads no wavelength, and says nothing below its standards.
    ends = np.array([min(line.amounts) if line.wavelength is None else 0, max(line.amounts)])
    drawn = [
        above.plot(line.amounts, line.responses, "o", markersize=4, zorder=3)[0],
        above.plot(ends, line.slope * ends + (line.intercept or 0), color="0.3", linewidth=1)[0],
    ]
    equation = f"y = {line.slope:.4g} x"
    if line.intercept is not None:
        equation += f" {'-' if line.intercept < 0 else '+'} {abs(line.intercept):.2g}"
    names = ["standards" + ("" if line.r is None else f", r = {line.r:.5f}"), equation]
    if line.linear_range:
        shade = above.axvspan(*line.linear_range, color="0.94", linewidth=0, zorder=0)
        add_legend(above, [*drawn, shade], [*names, "linear range"])
    else:
        add_legend(above, drawn, names)
    if line.residual_sd is None:
        below.set_yticks([])
        below.text(0.5, 0.6, "too few standards", ha="center", transform=below.transAxes)
    else:
        below.plot(line.amounts, line.residuals, "o", markersize=4)
        below.margins(y=0.2)
    above.set_title(printable(analyte, 40))
    above.set_ylabel(printable(line.response[0].upper() + line.response[1:]))
    below.set_xlabel(printable(f"Amount ({line.unit})" if line.unit else "Amount"))
    below.set_ylabel("Residual")


def _draw_fit(above: Axes, below: Axes, assay: Assay) -> tuple[list[Line2D], list[str]]:
    """Gives what belongs in the legend."""
    signal = assay.signal
    drawn = [
        above.plot(signal.x, signal.y, color="0.75", linewidth=3)[0],
        above.plot(signal.x, signal.y - assay.residual.y, color="black", linewidth=0.8)[0],
        *(
            above.plot(part.x, part.y, linestyle=dashes)[0]
            for part, dashes in zip(assay.components, cycle(DASHES[1:]))
        ),
    ]
    names = ["sample", "fit", *(part.name for part in assay.components)]
    if assay.background:
        drawn += above.plot(
            signal.x, assay.background.y, color="0.35", linestyle=(0, (8, 3)), linewidth=0.8
        )
        names.append("background")
    below.plot(signal.x, assay.residual.y, color="black", linewidth=0.8)
    label_axes(above, signal)
    label_axes(below, signal, "Residual")
    above.set_xlabel("")
    kind = f", background: {assay.background_kind}" if assay.background_kind else ""
    above.set_title(printable(assay.sample, 32) + kind)
    return drawn, names
