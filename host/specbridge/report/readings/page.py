"""The page of `measure`."""

from collections.abc import Iterator, Sequence

from ...analysis.methods.measurement import Measurement, worst_outcome
from ...analysis.methods.method import Method
from ..assay.text import LIMITS
from ..curve.plot import curves_figure
from ..curve.text import curve_figures, curve_title, standards_table
from ..evidence import Evidence
from ..html.content import MOST_PLOTTED, Block, Facts, Heading, Page, Plot, Tone, plotted_note
from ..kinetics.plot import kinetics_figure
from ..spectra.plot import overlay_figure
from ..tables import Table, count_of, grouped
from .origin import measurement_origin
from .plot import series_figure
from .text import blank_text, entered_values, series_table, value_headings

_TONES: dict[str, Tone] = {"pass": "good", "fail": "bad", "not_checked": "doubtful"}
_INTERVALS = (
    "Ranges in brackets are 95% intervals from the repeats, the curve or the rate's fit. "
    "They do not cover the error of a factor, a weighing or a dilution."
)


def readings_page(evidence: Evidence) -> Page:
    series = evidence.every(Measurement)
    methods = list(dict.fromkeys(measured.method for measured in series))
    outcome = worst_outcome(measured.outcome for measured in series)
    sources = [f"Source: {method.source}" for method in methods if method.source]
    warnings = grouped([(measured.sample, measured.warnings) for measured in series])
    has_intervals = any(r.low is not None for m in series for r in m.results.values())
    titles = dict.fromkeys(method.title or method.name for method in methods)
    return Page(
        title="; ".join(filter(None, titles)) or "Readings",
        headline=_headline(series, outcome),
        tone=_TONES.get(outcome, "doubtful" if warnings else "plain"),
        conclusion=[series_table(series), *[_INTERVALS] * has_intervals],
        warnings=warnings,
        plots=[*_plots(series), *_curves(series)],
        details=[*_conditions(series), *sources],
        method=[fact for method in methods for fact in _facts(method)],
        origins=list(map(measurement_origin, series)),
    )


def _headline(series: Sequence[Measurement], outcome: str) -> str:
    samples = count_of(len(series), "sample")
    count = sum(measured.outcome == outcome for measured in series)
    unchecked = sum(measured.outcome == "not_checked" for measured in series)
    others = f", and {unchecked} not checked" if unchecked else ""
    return {
        "fail": f"FAILED: {count} of {samples} outside the limits{others}",
        "not_checked": f"Incomplete: {count} of {samples} could not be checked",
        "pass": f"Passed: {count} of {samples} within the limits",
        "measured": f"{samples} measured",
    }[outcome]


def _plots(series: Sequence[Measurement]) -> Iterator[Block]:
    caption = "Each reading."
    if any(measured.results for measured in series):
        has_limits = any(r.limits or r.usual for m in series for r in m.method.results)
        caption = "Each result. A bar is its 95% interval."
        caption += " A cross is outside the dashed limits." * has_limits
    yield Plot(series_figure(series), caption)
    spectra = [measured.spectra[0] for measured in series if measured.spectra]
    if spectra and len({spectrum.x_unit for spectrum in spectra}) == 1:
        shown = spectra[:MOST_PLOTTED]
        fits = [measured.rate_fit for measured in series if measured.rate_fit]
        if len(fits) == len(spectra):
            caption = "The readings and the fit, over the residuals. Pale readings were not fitted."
            yield Plot(kinetics_figure(fits[:MOST_PLOTTED]), caption)
        else:
            yield Plot(overlay_figure(shown), "What the instrument measured.")
        yield from plotted_note(len(shown), len(spectra), "samples", "the first")


def _curves(series: Sequence[Measurement]) -> Iterator[Block]:
    found = [measured.on_curve for measured in series if measured.on_curve]
    for curve in {id(each.curve): each.curve for each in found}.values():
        caption = "The standard curve with the samples, above the standards' residuals."
        yield Plot(curves_figure([curve], found), caption)
        yield Heading(curve_title(curve))
        yield Facts(list(curve_figures(curve)))
        yield from [LIMITS] * (curve.detection_limit is not None)
        yield standards_table(curve)


def _conditions(series: Sequence[Measurement]) -> Iterator[Table]:
    times = [(m.sample, m.time[:19].replace("T", " "), blank_text(m)) for m in series]
    yield Table(("sample", "time", "blank"), times)
    # The table of results has the others.
    entered = entered_values(series)
    if usual := {n: text for n, text in value_headings(series).items() if n not in entered}:
        rows = [(m.sample, *map(m.values.get, usual)) for m in series]
        yield Table(("sample", *usual.values()), rows)


def _facts(method: Method) -> Iterator[tuple[str, object]]:
    stated = {"method": method.name, "blank": method.blank}
    yield from ((name, text) for name, text in stated.items() if text)
    yield "repeats", method.repeats
    if timing := method.timing:
        yield (
            "rate",
            f"{timing.duration:g} s, every {timing.interval:g} s, after {timing.delay:g} s",
        )
    for result in method.results:
        limits = f"; must be {result.limits}" if result.limits else ""
        usual = f"; usually {result.usual}" if result.usual else ""
        yield result.name, result.formula.text + limits + usual
