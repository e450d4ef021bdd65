"""From standards and their amounts to a calibration."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...arguments import checked
from ...arrays import Floats, Span
from ...errors import InputError
from ...results import Result
from ...spectrum import Spectrum
from ...units import ABSORBANCE, NOT_STATED
from ..names import picked
from . import pls
from .amounts import Amounts, parse_amounts
from .line import Line, fit_line, is_bent
from .methods import AssayMethod, method_named
from .model import BeerLawModel, independence, scaled_inverse
from .readings import read_at
from .standards import NEARLY_COLLINEAR, SINGULAR, Standards, named_in, prepare
from .suspects import mistyped_warnings
from .wavelengths import interference

# The share of an analyte's response that other analytes may add before its amount counts as biased.
MOST_INTERFERENCE = 0.02
# Points needed beyond one for each analyte, to tell a background from noise.
FEWEST_SPARE_POINTS = 8
# A response under this share of the largest reading is rounding error.
_NO_RESPONSE = 1e-12
_NARROW = ("the amounts lie too close together for an intercept, r, limits or a linear range",)
_WHY_PLS = "The standards are mixtures that the listed analytes do not explain, so PLS was chosen."


@dataclass(frozen=True, eq=False)
class Calibration(Result):
    """What `calibrate` made of the standards. Pass it to `quantify`.

    Attributes:
        method: The method's name.
        derivative: The order of the derivative that is measured; 0 for none.
        smoothing: The smoothing width in points; 0 for none.
        wavelengths: Where each analyte is read, in the axis's unit. Empty if a range is fitted.
        span: The range that was asked for, in the axis's unit, or None for all of it.
        standards: The spectra that the amounts name.
        amounts: `{standard: {column: number}}`, as given.
        lines: The calibration line of each analyte, by its name.
        warnings: Doubts about the standards. Every assay repeats them.
        max_absorbance: The limit that was set for readings, in A, or None for 2.5.
        reason: Why the default chose PLS; None if it did not.
    """

    method: str
    derivative: int
    smoothing: int
    wavelengths: tuple[float, ...]
    span: Span | None
    standards: tuple[Spectrum, ...] = field(repr=False)
    amounts: Amounts = field(repr=False)
    lines: Mapping[str, Line] = field(repr=False)
    warnings: tuple[str, ...]
    _prepared: Standards = field(repr=False)
    _signal_unit: str = field(repr=False)
    max_absorbance: float | None = None
    reason: str | None = None
    _regressions: tuple[pls.Regression, ...] = field(default=(), repr=False)

    def _records(self) -> list[dict[str, object]]:
        return [
            {"analyte": analyte, "method": self.method, **row, "warnings": self.warnings}
            for analyte, line in self.lines.items()
            for row in line.rows()
        ]

    def _summary(self) -> str:
        return f"of {', '.join(self.lines)}: {len(self.standards)} standards, {self.method} method"


@checked
def calibrate(
    standards: Iterable[Spectrum],
    amounts: Amounts,
    *,
    method: str = "default",
    derivative: int | None = None,
    smoothing: int | None = None,
    wavelengths: Sequence[float] = (),
    span: Span | None = None,
    max_absorbance: float | None = None,
) -> Calibration:
    """Calibrate with the standards that `amounts` names: `{standard: {analyte: amount}}`.

    `method` is default, single, simultaneous, zero-crossing, least-squares, pls or itfa. Those that
    read `wavelengths`, one for each analyte, choose them unless they are given. The default turns
    to pls if the standards are mixtures that the listed analytes do not explain.

    An analyte's name may end in its unit, as in `dye (mg/L)`. `wavelengths` and `span`, the range
    to use, are in the axis's unit. `derivative` is an order up to 4, and `smoothing` a width in
    points. Readings above `max_absorbance`, normally 2.5 A, are not used.

    Raises:
        InputError: a setting does not suit the method, the amounts are not valid or name a missing
            standard, or the standards cannot tell the analytes apart.

    Example:
        >>> from specbridge import Spectrum, calibrate
        >>> standards = [Spectrum([520], [0.2], "low"), Spectrum([520], [0.8], "high")]
        >>> amounts = {"low": {"dye (mg/L)": 2}, "high": {"dye (mg/L)": 8}}
        >>> line = calibrate(standards, amounts, method="single").lines["dye"]
        >>> print(round(line.slope, 3), "A per", line.unit)
        0.1 A per mg/L
    """
    recipe = method_named(method)
    transform = recipe.filter(derivative, smoothing)
    span = (float(min(span)), float(max(span))) if span else None
    if max_absorbance is not None and not 0 < max_absorbance < math.inf:
        raise InputError(f"the highest absorbance is {max_absorbance:g}; it must be above 0")
    table = parse_amounts(amounts)
    spectra = named_in(table, list(standards))
    prepared = prepare(spectra, table, span, max_absorbance)
    like = prepared.like.replace(y_unit=_quantity(prepared))
    signal = prepared.model.through(transform)
    _check_signal(signal, prepared, recipe)
    unfitted = Calibration(
        method=method,
        derivative=transform.order,
        smoothing=transform.width,
        wavelengths=_wavelengths(signal, prepared, recipe, wavelengths),
        span=span,
        standards=tuple(spectra),
        amounts={name: {c: float(v) for c, v in row.items()} for name, row in amounts.items()},
        lines={},
        warnings=prepared.warnings,
        max_absorbance=max_absorbance,
        _prepared=prepared,
        _signal_unit=transform(like).y_unit,
    )
    if method == "pls":
        return _by_pls(unfitted, pls.regressions(signal, signal.usable))
    if method == "default" and (regressions := pls.if_needed(signal)):
        return _by_pls(replace(unfitted, reason=_WHY_PLS), regressions)
    return _by_beers_law(unfitted, signal)


def for_background(calibration: Calibration) -> Calibration:
    """The calibration that can take a placebo or a stated background, if the default chose PLS."""
    if not calibration.reason:
        return calibration
    plain = replace(calibration, method="default", reason=None, _regressions=())
    return _by_beers_law(plain, calibration._prepared.model)


def _by_beers_law(calibration: Calibration, signal: BeerLawModel) -> Calibration:
    prepared, at = calibration._prepared, calibration.wavelengths
    recipe = method_named(calibration.method)
    warnings = [*prepared.warnings, *mistyped_warnings(prepared)]
    warnings += _overlap_warnings(signal, prepared, recipe, at)
    lines = _lines(signal, prepared, recipe, calibration.derivative, at)
    warnings += [_bend_warning(name, line) for name, line in lines.items() if is_bent(line)]
    return replace(calibration, lines=lines, warnings=tuple(warnings))


def _by_pls(calibration: Calibration, regressions: tuple[pls.Regression, ...]) -> Calibration:
    """Its lines show the amounts that cross-validation finds, against the stated ones."""
    standards, lines = calibration._prepared, {}
    for index, (analyte, each) in enumerate(zip(standards.analytes, regressions, strict=True)):
        response = f"{len(each.rotations)}-component PLS, cross-validated"
        stated, unit = standards.model.amounts[:, index], standards.units[index]
        line = fit_line(stated, each.predicted, standards.names, unit, response, None)
        lines[analyte] = replace(line, notes=_NARROW) if line.intercept is None else line
    return replace(calibration, method="pls", lines=lines, _regressions=regressions)


def _check_signal(signal: BeerLawModel, standards: Standards, method: AssayMethod) -> None:
    needed = len(standards.analytes) + FEWEST_SPARE_POINTS * method.fits_background
    if (count := signal.usable.sum()) < (1 if method.reads_line else needed):
        advice = "; for single readings use the method single or simultaneous"
        raise InputError(
            f"the standards share {count} usable points, and the method {method.name} needs "
            f"{needed}{advice * method.fits_background}"
        )
    for analyte, own in zip(standards.analytes, signal.strongest, strict=True):
        if np.nanmax(np.abs(own)) <= _NO_RESPONSE * np.nanmax(np.abs(standards.model.rows)):
            raise InputError(
                f"the standards show no response to {analyte} in this range; "
                "check its amounts, or widen the range"
            )


def _wavelengths(
    signal: BeerLawModel, standards: Standards, method: AssayMethod, given: Sequence[float]
) -> tuple[float, ...]:
    analytes, unit = standards.analytes, standards.like.x_unit
    if not method.choose:
        if len(given):
            raise InputError(
                f"the method {method.name} fits a range, and takes no wavelength; "
                "leave the wavelengths out"
            )
        return ()
    chosen = tuple(map(float, given if len(given) else method.choose(signal)))
    if len(chosen) != len(analytes):
        raise InputError(
            f"give one wavelength for each analyte ({', '.join(analytes)}), not {len(chosen)}"
        )
    responses = read_at(signal.x, signal.pure, chosen).diagonal()
    for analyte, at, response in zip(analytes, chosen, responses, strict=True):
        if not signal.x[0] <= at <= signal.x[-1]:
            covered = f"{signal.x[0]:g}-{signal.x[-1]:g} {unit}"
            raise InputError(f"{at:g} {unit} is outside the standards' range, {covered}")
        if math.isnan(response):
            raise InputError(
                f"a standard is saturated or missing at {at:g} {unit}; "
                "leave it out of the amounts, or choose another wavelength"
            )
        if not response and method.reads_line:
            raise InputError(f"{analyte} has no response at {at:g} {unit}")
    return chosen


def _overlap_warnings(
    signal: BeerLawModel, standards: Standards, method: AssayMethod, at: tuple[float, ...]
) -> list[str]:
    analytes, unit = standards.analytes, standards.like.x_unit
    if method.reads_line:
        return [
            f"at {place:.5g} {unit} the other analytes give {share:.0%} of the response of {name}, "
            "which biases it; use the default method"
            for name, place, share in zip(analytes, at, interference(signal, at), strict=True)
            if share > MOST_INTERFERENCE
        ]
    sines = independence(_used(signal, signal.pure, at))
    alike = " and ".join(picked(analytes, sines < NEARLY_COLLINEAR))
    where = f"at {', '.join(f'{place:g}' for place in at)} {unit}" if at else "in this range"
    if sines.min() < SINGULAR:
        raise InputError(
            f"the spectra of {alike} are collinear {where}: nothing tells them apart; "
            "choose a range in which their spectra differ"
        )
    growth = f"errors grow {1 / sines.min():.0f} times"
    return [f"the spectra of {alike} are nearly collinear {where}: {growth}"] if alike else []


def _used(signal: BeerLawModel, rows: Floats, at: tuple[float, ...]) -> Floats:
    return read_at(signal.x, rows, at) if at else rows[:, signal.usable]


def _lines(
    signal: BeerLawModel,
    standards: Standards,
    method: AssayMethod,
    order: int,
    at: tuple[float, ...],
) -> dict[str, Line]:
    """A line for each analyte. If they are solved together, it uses each one's fitted part."""
    responses = _used(signal, signal.rows, at)
    places = at or signal.x[np.nanargmax(np.abs(signal.pure), axis=1)].tolist()
    quantity = _quantity(standards)
    quantity = f"derivative {order} of {quantity}" if order else quantity
    if not method.reads_line:
        found = responses @ scaled_inverse(_used(signal, signal.pure, at).T).T
        responses = found * read_at(signal.x, signal.pure, places).diagonal()
        quantity = f"fitted {quantity}"
    lines = {}
    for index, analyte in enumerate(standards.analytes):
        own = signal.standards_of(index)
        lines[analyte] = fit_line(
            signal.amounts[own, index],
            responses[own, index],
            tuple(standards.names[row] for row in np.flatnonzero(own)),
            standards.units[index],
            f"{quantity} at {places[index]:.5g} {standards.like.x_unit}",
            places[index],
        )
        if not lines[analyte].slope:
            raise InputError(f"the response does not change with the amount of {analyte}")
    return lines


def _quantity(standards: Standards) -> str:
    return ABSORBANCE if standards.like.y_unit == NOT_STATED else standards.like.y_unit


def _bend_warning(analyte: str, line: Line) -> str:
    if line.linear_range is None:
        return f"the response to {analyte} is not linear, so its amounts are biased"
    top = f"{line.linear_range[1]:g} {line.unit}".strip()
    return (
        f"the response to {analyte} is linear only up to {top}; the standards above that bias "
        "the calibration, so leave them out of the amounts"
    )
