"""What each column of a typed table of readings holds, going by its heading."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ...errors import InputError
from ..context import remark
from ..tables.notation import is_number, quoted
from .records import Heading, Records


def _words(pattern: str) -> re.Pattern[str]:
    """Matches these words, where a digit or underscore may follow, as in `A595_1`."""
    return re.compile(rf"(?<![^\W\d_])(?:{pattern})(?![^\W\d_])", re.IGNORECASE)


_READING = _words(
    r"abs(?:orb[ae]n\w*|orption)?|o\.?d|optical density|extin[ck]tion|readings?|response|signal"
    r"|rep(?:licate)?(?=[ _.#]*\d)|(?:trial|run|read)(?=[ _.#]*\d)"
    r"|^(?:mean |average |net )?au?(?=[\W_]*(?:\d|$|at |\())|^[er](?=\W*\d)"
)
_TRANSMITTANCE = _words(r"transmi(?:ttance|ssion)|(?<=%)\s?t|^t(?=\W*%)")
_OTHER_SCALE = _words(r"mau|mod|mabs|signal|response")
_MEAN = _words(r"mean|average|avg|ave")
_DERIVED = _words(
    r"sd|s\.d|st\.? ?dev\w*|std\.? ?dev\w*|standard deviation|(?-i:SE|SEM)|^sem?$|cv|rsd"
    r"|error|calc(?:d|ulated)?|found|results?|recovery|residuals?(?! \w)"
)
_DILUTION = _words(r"dil|diln|dilution|dilutions|df|verdünnung")
_AMOUNT = _words(r"[ck]on[cz]\w*|amount|content|nominal|^c(?=\s*(?:$|[(\[/]))")
_ADDED = _words(r"added|additions?|spiked?")
_KIND = _words(r"type|kind|role")
_NAME = _words(r"samples?|name|id|label|solution|standards?|std|description|specimen|probe")
_NUMBERING = _words(r"no|nr|number|index|row|tube|well|vial|cuvette|pos|position|^#|^n°")
_REMARK = _words(
    r"notes?|comments?|remarks?|date|time|operator|units?|rep|replicate|temp(?:erature)?"
)
_AXIS = _words(r"wavelengths?|wavenumbers?|wellenlänge|lambda|λ|wl|^\W*(?-i:nm)\W*$")
_VOLUME = _words(r"vol|volume|(?<=[(\[])[mµμu]l(?=[)\]])")
_CONCENTRATION_UNIT = _words(
    r"pp[mbt]|(?<!\d)(?<!\d )(?-i:[mµμunp]M)|[wv]/[wv]|\w*(?:g|mol|eq|u|cells)\s*/\s*\w*[lg]"
)
_WAVELENGTH = re.compile(r"(?<![\d.])(?:1[01]\d\d|19\d|[2-9]\d\d)(?:\.\d(?=\s*nm))?(?!\d)")

READINGS = Heading(
    "a column of readings, such as 'absorbance' or 'A595'. If the file holds spectra, give both "
    "--standards and --amounts, or a saved --calibration",
    lambda heading: _READING.search(heading) or _TRANSMITTANCE.search(heading),
)


@dataclass(frozen=True)
class Columns:
    """The file's own headings, by their part. `wavelength` is in nm."""

    readings: Sequence[str]
    name: str | None
    amount: str | None
    dilution: str | None
    kind: str | None
    wavelength: float | None

    @property
    def is_addition(self) -> bool:
        return bool(self.amount and _ADDED.search(self.amount))

    @property
    def is_absorbance(self) -> bool:
        return not (self.is_transmittance or _OTHER_SCALE.search(self.readings[0]))

    @property
    def is_transmittance(self) -> bool:
        return bool(_TRANSMITTANCE.search(self.readings[0]))


def columns_of(table: Records, wavelength: float | None) -> Columns:
    """Raises InputError where two columns could play one part."""
    left = list(table.columns)

    def take(pattern: re.Pattern[str]) -> list[str]:
        taken = [heading for heading in left if pattern.search(heading)]
        left[:] = [heading for heading in left if heading not in taken]
        return taken

    take(_DERIVED)
    dilutions, amounts, means = take(_DILUTION), take(_AMOUNT), take(_MEAN)
    transmittances, unused = take(_TRANSMITTANCE), take(_VOLUME)
    added = take(_ADDED)
    if not (added or amounts) and (volume := next(filter(_ADDED.search, unused), None)):
        raise InputError(
            f"{quoted(volume)} is a volume; give the concentration that each addition makes in "
            "the cuvette, as in 'added (mg/L)'"
        )
    amounts = added or amounts
    # `Standard (mg/L)` and `Au (ppm)` hold amounts, unlike `Standard` and `AU`.
    with_unit = [heading for heading in take(_CONCENTRATION_UNIT) if _has_numbers(table, heading)]
    readings = take(_READING) or transmittances or means
    _check_not_spectra(table, take(_AXIS))
    kinds = take(_KIND)
    take(_REMARK)
    names, numbering = take(_NAME), take(_NUMBERING)
    numeric = [heading for heading in left if _has_numbers(table, heading)]
    # Of `Sample No.` and `Sample name`, the one with words is the name.
    names.sort(key=lambda heading: (bool(_NUMBERING.search(heading)), _has_numbers(table, heading)))
    names += [heading for heading in left if heading not in numeric]
    names = [heading for heading in names if any(row.cells[heading] for row in table)]
    amount = _only(amounts or with_unit or numeric, "concentrations")
    for heading in (*unused, *with_unit, *numeric):
        if heading != amount:
            remark(f"the column {quoted(heading)} is not used")
    readings, wavelength = _at_one_wavelength(readings, wavelength)
    return Columns(
        readings=readings,
        name=next(iter([*names, *numbering, *kinds]), None),
        amount=amount,
        dilution=_only(dilutions, "dilution factors"),
        kind=next(iter(kinds), None),
        wavelength=wavelength,
    )


def _check_not_spectra(table: Records, axes: Sequence[str]) -> None:
    for heading in axes:
        if len({cell for row in table if is_number(cell := row.cells[heading])}) > 1:
            raise InputError(
                f"{quoted(heading)} changes from row to row, but a standard curve is for readings "
                "at one wavelength. If these are spectra, assay them with the spectra of "
                "standards (--standards and --amounts)"
            )


def _has_numbers(table: Records, heading: str) -> bool:
    cells = [cell for row in table if (cell := row.cells[heading])]
    return 2 * sum(map(is_number, cells)) >= max(len(cells), 1)


def _only(headings: Sequence[str], holding: str) -> str | None:
    if len(headings) > 1:
        raise InputError(
            f"{' and '.join(map(quoted, headings))} could each hold the {holding}; keep one of them"
        )
    return headings[0] if headings else None


def _at_one_wavelength(
    headings: Sequence[str], wanted: float | None
) -> tuple[list[str], float | None]:
    """The columns that are replicates of each other, and their wavelength."""
    at = {h: float(found[0]) if (found := _WAVELENGTH.search(h)) else wanted for h in headings}
    kept = [heading for heading in headings if wanted in (None, at[heading])]
    if not kept:
        where = f" at {wanted:g} nm" if wanted else ""
        raise InputError(f"no column holds readings{where}; head one 'absorbance'")
    if len(wavelengths := {at[heading] for heading in kept} - {None}) > 1:
        raise InputError(
            f"{' and '.join(map(quoted, kept))} are at different wavelengths; choose one with "
            "--wavelength"
        )
    # Replicates differ only in a number, or in a last letter.
    stems = {re.sub(r"[\W\d_]+|nm|(?<=[ _(])[a-f]\)?$", "", h.casefold()): h for h in kept}
    if len(stems) > 1:
        _only(list(stems.values()), "readings (replicates are headed as 'Abs 1', 'Abs 2')")
    return kept, wavelengths.pop() if wavelengths else None
