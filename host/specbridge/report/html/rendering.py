"""Turns a page into HTML that needs nothing else."""

import base64
import re
from collections.abc import Iterator, Sequence
from datetime import datetime

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from matplotlib.figure import Figure

from ...spectrum import Spectrum
from ...storage.who import operator
from ...text import printable
from ..figures import render
from ..tables import Flagged, Table, cell_text
from .content import Block, Facts, Heading, Page, Plot
from .particulars import Origin, particulars, time_text
from .provenance import Run, checksum, equipment, is_simulated, software

_LARGEST_SVG = 250_000
_FULL_WIDTH_IN = 9  # Narrower figures stay narrower, so that their letters are of one size.
_MOST_COLUMNS = 9  # What fits across A4.
_MOST_ROWS_AHEAD = 30  # A longer table would push the plots off the first sheets.
_NUMBER = r"[-+]?\d[\d.]*(e[-+]?\d+)?"
_FIGURE = re.compile(rf"-|{_NUMBER}((-| to ){_NUMBER})?")


def render_page(page: Page, run: Run, spectra: Sequence[Spectrum]) -> str:
    instrument, warnings = _instrument(page, run, spectra), _warnings(page, run)
    long = [block for block in page.conclusion if _is_long(block)]
    template = _environment().get_template("page.html")
    return template.render(
        page=page,
        run=run,
        head=_head(page, run, spectra),
        reporter=operator(),
        tone=_tone(page, warnings),
        warnings=warnings,
        conclusion=[block for block in page.conclusion if not _is_long(block)],
        long=long,
        checksums=[(role, str(path), checksum(path)) for role, path in run.inputs],
        instrument=instrument,
        simulated=is_simulated(instrument, run.device),
        software=software(),
        date=time_text(datetime.now().astimezone()),
    )


def page_json(page: Page, run: Run, spectra: Sequence[Spectrum]) -> dict[str, object]:
    """The same content, for a window that lays it out by itself. Every cell is text."""
    warnings, head = _warnings(page, run), _head(page, run, spectra)
    return {
        "title": _text(page.title),
        "headline": _text(page.headline),
        "tone": _tone(page, warnings),
        "simulated": is_simulated(_instrument(page, run, spectra), run.device),
        "warnings": list(map(_text, warnings)),
        "conclusion": list(map(block_json, page.conclusion)),
        "plots": list(map(block_json, page.plots)),
        "details": list(map(block_json, [*page.details, Facts([*head.items(), *page.method])])),
    }


def block_json(block: Block) -> dict[str, object]:
    match block:
        case Table(header, rows):
            return {
                "kind": "table",
                "header": list(map(_text, header)),
                "rows": [list(map(_text, row)) for row in rows],
                "flagged": [[isinstance(cell, Flagged) for cell in row] for row in rows],
                "figures": _figures(block),
            }
        case Facts(facts):
            return {"kind": "facts", "rows": [list(map(_text, fact)) for fact in facts]}
        case Plot(figure, caption):
            picture = {"image": _image(figure), "width": _width(figure)}
            return {"kind": "plot", "caption": _text(caption), **picture}
        case Heading(text):
            return {"kind": "heading", "text": _text(text)}
    return {"kind": "text", "text": _text(block)}


def _instrument(page: Page, run: Run, spectra: Sequence[Spectrum]) -> dict[str, str]:
    return equipment([*_origins(page, run, spectra), *page.standards], run.device)


def _origins(page: Page, run: Run, spectra: Sequence[Spectrum]) -> Sequence[Origin]:
    return run.origins or page.origins or [spectrum.metadata for spectrum in spectra]


def _head(page: Page, run: Run, spectra: Sequence[Spectrum]) -> dict[str, str]:
    origins = _origins(page, run, spectra)
    used = equipment(origins, run.device)
    said = particulars(origins, is_simulated(used, run.device))
    return {**said, "Instrument": used["instrument"], **page.particulars}


def _warnings(page: Page, run: Run) -> list[str]:
    return list(dict.fromkeys([*run.warnings, *page.warnings]))


def _tone(page: Page, warnings: Sequence[str]) -> str:
    return "doubtful" if warnings and page.tone != "bad" else page.tone


def _text(value: object) -> str:
    return printable(cell_text(value))


def _width(figure: Figure) -> int:
    """In per cent of the page's."""
    return min(100, round(100 * figure.get_figwidth() / _FULL_WIDTH_IN))


def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__, "."),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: value if isinstance(value, Markup) else _text(value),
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        kind=lambda block: type(block).__name__,
        image=_image,
        width=_width,
        fitted=_fitted,
        figures=_figures,
    )
    environment.tests["flagged"] = lambda cell: isinstance(cell, Flagged)
    return environment


def _is_long(block: Block) -> bool:
    return isinstance(block, Table) and len(block.rows) > _MOST_ROWS_AHEAD


def _image(figure: Figure) -> str:
    """SVG prints sharpest, but grows with the number of points."""
    kind, content = "svg+xml", render(figure, "svg")
    if len(content) > _LARGEST_SVG:
        kind, content = "png", render(figure, "png")
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def _fitted(table: Table) -> Iterator[Table]:
    """Without empty columns, and in parts that each fit the sheet and repeat the first column."""
    first, *others = (
        index for index, _ in enumerate(table.header) if any(row[index] != "" for row in table.rows)
    )
    for start in range(0, max(len(others), 1), _MOST_COLUMNS - 1):
        kept = [first, *others[start : start + _MOST_COLUMNS - 1]]
        yield Table([table.header[i] for i in kept], [[row[i] for i in kept] for row in table.rows])


def _figures(table: Table) -> list[bool]:
    """Which columns hold numbers, to be set flush right."""
    columns = [list(map(cell_text, column)) for column in zip(*table.rows, strict=True)]
    return [
        index > 0 and set(cells) != {"-"} and all(map(_FIGURE.fullmatch, cells))
        for index, cells in enumerate(columns)
    ]
