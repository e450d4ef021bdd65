"""Settles what will be measured, and refuses a mistake before any cuvette is touched."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ...analysis.methods.formula import parse_formula
from ...analysis.methods.method import (
    DILUTION,
    FROM_CURVE,
    MOST_REPEATS,
    Calculation,
    Method,
    Value,
)
from ...analysis.methods.values import applicable, keyed_values, value_named
from ...analysis.names import check_choice
from ...errors import InputError, warn
from ...files import PathLike

if TYPE_CHECKING:
    from ...analysis.curves.curve import StandardCurve
    from ...formats.lists.samples import ListedSample

_BLANK_MODES = {"optional": "auto", "required": "require", "none": "ignore"}
# In nm. Instruments that are set by hand or in whole nm round a wavelength by this much.
_SAME_NM = 0.5


@dataclass(frozen=True, kw_only=True)
class MeasureOptions:
    """What the user asked for. `measure` explains each."""

    at: Sequence[float] = ()
    method: Method | PathLike | None = None
    curve: "StandardCurve | PathLike | None" = None
    values: Mapping[str, float] = field(default_factory=dict)
    repeats: int | None = None
    blank: str = "auto"
    transmittance: bool = False
    instrument: str | None = None


@dataclass(frozen=True)
class Sample:
    """A sample's name, and the values that were given for it, by key."""

    name: str
    values: Mapping[str, float]


@dataclass(frozen=True)
class Plan:
    """The method with the options applied. `blank` is a mode of `Device.read`."""

    method: Method
    curve: "StandardCurve | None"
    blank: str
    options: MeasureOptions

    def sample(self, name: str, own: Mapping[str, float] | None = None) -> Sample:
        """A sample with the run's values and its `own`. Raises InputError if one is missing."""
        if self.blank == "record":
            return Sample(name, {})
        values = keyed_values(self.method, self.options.values)
        values |= keyed_values(self.method, own or {})
        applicable(self.method, values)
        return Sample(name, values)

    def listed(self, path: Path) -> list[Sample]:
        """The samples of a list file. Raises InputError, naming the sample at fault."""
        from ...formats.lists.samples import read_sample_list

        listed = read_sample_list(path)
        try:
            return [self.from_list(sample) for sample in listed]
        except InputError as error:
            raise InputError(f"{path}, {error}") from None

    def from_list(self, listed: "ListedSample") -> Sample:
        """Raises InputError, naming the sample."""
        try:
            for column, unit in listed.values:
                _check_unit(value_named(self.method, column), unit)
            return self.sample(listed.name, {key: v for (key, _), v in listed.values.items()})
        except InputError as error:
            raise InputError(f"sample '{listed.name}': {error}") from None


def plan_of(options: MeasureOptions) -> Plan:
    """Raises InputError if the options contradict each other, or a file cannot be used."""
    check_choice("blank", options.blank, ("record", *_BLANK_MODES.values()))
    method = _method(options)
    is_blank = options.blank == "record"
    given = (method.curve or None) if options.curve is None else options.curve
    if isinstance(given, str | Path):
        method = replace(method, curve=str(given))
    # The blank may be taken before the curve that a method names has been made.
    is_unused = is_blank and method.wavelengths and not Path(method.curve).is_file()
    curve = None if given is None or is_unused else _curve(given)
    extra = [float(nm) for nm in options.at]
    if curve and curve.wavelength and not (method.wavelengths or extra):
        extra = [curve.wavelength]
    method = replace(
        method,
        wavelengths=tuple(dict.fromkeys([*method.wavelengths, *extra])),
        repeats=_repeats(method, options),
    )
    if not (method.wavelengths or method.span):
        raise InputError("say where to read, as in --at 260, or give a --method")
    if not is_blank:
        _check_curve(method, curve)
    blank = _BLANK_MODES[method.blanking] if options.blank == "auto" else options.blank
    if blank == "ignore" and method.blanking == "required":
        raise InputError(f"{method.name} requires a blank, so --no-blank cannot be used")
    return Plan(method, curve, blank, options)


def _method(options: MeasureOptions) -> Method:
    if isinstance(method := options.method, Method):
        pass
    elif method is not None:
        from ...storage.methods import load_method

        method = load_method(method)
    elif options.curve is not None:
        amount = Calculation("concentration", parse_formula(f"{FROM_CURVE} * {DILUTION}"))
        values = (Value(DILUTION, default=1),)
        return Method(name="curve", title="Standard curve", values=values, results=(amount,))
    else:
        return Method()
    if options.at and (method.span or method.timing):
        raise InputError(f"--at cannot add a wavelength to {method.name}; edit a copy of it")
    return method


def _repeats(method: Method, options: MeasureOptions) -> int:
    repeats = method.repeats if options.repeats is None else options.repeats
    if not 1 <= repeats <= MOST_REPEATS:
        raise InputError(f"repeats must be from 1 to {MOST_REPEATS}, not {repeats}")
    if repeats > 1 and method.timing:
        raise InputError("a reaction cannot be followed twice; measure each repeat as a sample")
    if (options.repeats or 1) > 1 and options.blank == "record":
        warn("a blank is read once, so the repeats are left out")
    return repeats


def _curve(given: "StandardCurve | PathLike") -> "StandardCurve":
    from ...analysis.curves.curve import StandardCurve
    from ...storage.curve import read_curve

    return given if isinstance(given, StandardCurve) else read_curve(given)


def _check_curve(method: Method, curve: "StandardCurve | None") -> None:
    if not method.uses(FROM_CURVE):
        if curve:
            raise InputError(f"{method.name} works by its factors, and has no use for a curve")
        return
    nm = method.wavelengths[0]
    if not curve:
        raise InputError(
            f"{method.name} needs your own standard curve. Measure it with `specbridge curve "
            f"AMOUNT... --at {nm:g} --save curve.json`, or save a typed one with "
            "`specbridge quantify TABLE --save-calibration curve.json`. Then add --curve curve.json"
        )
    if curve.wavelength and abs(curve.wavelength - nm) > _SAME_NM:
        raise InputError(
            f"the curve was made at {curve.wavelength:g} nm, so it cannot be used at {nm:g} nm; "
            "read at the curve's wavelength"
        )


def _check_unit(value: Value, unit: str) -> None:
    if unit and value.unit and unit.replace("l", "L") != value.unit.replace("l", "L"):
        raise InputError(f"{value.name} is in {unit}, but the method takes it in {value.unit}")
