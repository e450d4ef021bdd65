"""The page of `quantify`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...analysis.assay.calibration import Calibration
from ...analysis.assay.result import Assay
from ..evidence import Evidence
from ..html.content import ABREAST, MOST_PLOTTED, Block, Facts, Heading, Page, Plot, plotted_note
from ..html.particulars import particulars
from ..tables import Table, cell_text, count_of
from . import text as assay_text
from .absorbances import sample_blocks, standard_blocks
from .plot import calibration_figure, fits_figure, worst_fits

_MOST_IN_HEADLINE = 3


def assay_page(evidence: Evidence, replicates: bool) -> Page:
    calibration, assays = evidence.only(Calibration), evidence.every(Assay)
    lines = list(_line_blocks(calibration))
    warnings = assay_text.assay_warnings(assays, calibration)
    conclusion: list[Block] = [
        *assay_text.summary_tables(assays, replicates),
        assay_text.amounts_table(assays),
        "Amounts are those in the undiluted sample. The intervals come from the spectra and the "
        "calibration; they do not include errors in preparing the sample.",
    ]
    standards = [standard.metadata for standard in calibration.standards]
    their_origin: list[Block] = [
        Heading("How the standards were measured"),
        Facts(list(particulars(standards).items())),
    ]
    reasons = assay_text.background_reasons(assays)
    background: list[Block] = [Heading("Background"), *reasons] if reasons else []
    return Page(
        title="Assay" if assays else "Calibration",
        headline=_headline(assays, calibration),
        tone="doubtful" if warnings else "plain",
        conclusion=conclusion if assays else lines,
        overview=[_overview(assays, calibration)],
        warnings=warnings,
        plots=[*_fit_plots(assays, calibration), *_line_plots(calibration)],
        details=[
            *(sample_blocks(assays, calibration, evidence.spectra) if assays else ()),
            *background,
            *(lines if assays else ()),
            *_standards(calibration),
            *(their_origin if assays else ()),
        ],
        method=[
            ("method", calibration.method),
            *([("why", calibration.reason)] if calibration.reason else []),
            ("derivative", calibration.derivative or "none"),
            ("smoothing", f"{calibration.smoothing} points" if calibration.smoothing else "none"),
            ("read at", ", ".join(map(cell_text, calibration.wavelengths)) or "the whole range"),
            ("range", "{:g} to {:g}".format(*calibration.span) if calibration.span else "all"),
        ],
        origins=() if assays else standards,
        standards=standards if assays else (),
    )


def _headline(assays: Sequence[Assay], calibration: Calibration) -> str:
    analytes = ", ".join(calibration.lines)
    if not assays:
        return f"Calibrated for {analytes} with {count_of(len(calibration.standards), 'standard')}"
    amounts = [amount for assay in assays for amount in assay.amounts.values()]
    if missing := sum(amount.value is None for amount in amounts):
        return f"{missing} of {count_of(len(amounts), 'amount')} could not be determined"
    if len(assays) > 1 or len(amounts) > _MOST_IN_HEADLINE:
        return f"Amounts of {analytes} in {count_of(len(assays), 'sample')}"
    found = (
        f"{analyte} {cell_text(assay_text.rounded(amount)[0])} {amount.unit}".strip()
        for analyte, amount in assays[0].amounts.items()
    )
    return f"{assays[0].sample}: {', '.join(found)}"


def _overview(assays: Sequence[Assay], calibration: Calibration) -> Table:
    rows = []
    for analyte, line in calibration.lines.items():
        amounts = [a.amounts[analyte] for a in assays if a.amounts[analyte].value is not None]
        amounts.sort(key=lambda amount: amount.value or 0)
        ends = [assay_text.rounded(amounts[end])[0] if amounts else None for end in (0, -1)]
        rows.append((assay_text.labelled(analyte, line.unit), len(amounts), *ends))
    return Table(("analyte", "samples determined", "lowest", "highest"), rows)


def _fit_plots(assays: Sequence[Assay], calibration: Calibration) -> Iterator[Block]:
    shown, which = _worth_plotting(assays)
    yield from plotted_note(len(shown), len(assays), "samples", which)
    for start in range(0, len(shown), ABREAST):
        yield Plot(
            fits_figure(shown[start : start + ABREAST], calibration.wavelengths),
            "Each sample with its fitted components, above what the fit leaves unexplained.",
        )


def _worth_plotting(assays: Sequence[Assay]) -> tuple[Sequence[Assay], str]:
    """Of many samples, those that a reviewer should look at, and how they were chosen."""
    if len(assays) <= MOST_PLOTTED:
        return assays, "all"
    worst = worst_fits(assays, ABREAST)
    doubtful = [assay for assay in assays if assay.warnings and assay not in worst]
    chosen = [*worst, *worst_fits(doubtful, MOST_PLOTTED - len(worst))]
    which = (
        "the worst fits, and the next worst that have a warning" if doubtful else "the worst fits"
    )
    return [assay for assay in assays if assay in chosen], which


def _line_plots(calibration: Calibration) -> Iterator[Plot]:
    lines = list(calibration.lines.items())
    for start in range(0, len(lines), ABREAST):
        some = replace(calibration, lines=dict(lines[start : start + ABREAST]))
        yield Plot(calibration_figure(some), "Calibration lines, above the standards' residuals.")


def _line_blocks(calibration: Calibration) -> Iterator[Block]:
    for analyte, line in calibration.lines.items():
        yield Heading(assay_text.line_title(analyte, line))
        yield Facts([*assay_text.line_figures(line), *(("note", note) for note in line.notes)])
    if any(line.detection_limit is not None for line in calibration.lines.values()):
        yield assay_text.LIMITS


def _standards(calibration: Calibration) -> list[Block]:
    columns = list(dict.fromkeys(name for row in calibration.amounts.values() for name in row))
    rows = [(name, *map(row.get, columns)) for name, row in calibration.amounts.items()]
    return [
        Heading("Amounts in the standards"),
        Table(("standard", *columns), rows),
        Heading("Points of the calibration"),
        *standard_blocks(calibration),
    ]
