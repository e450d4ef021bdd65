"""CSV: a header row, the axis in the first column, and a spectrum in each other column."""

import csv
import io
import re

import numpy as np

from ..errors import InputError
from ..spectrum import Spectrum
from ..units import NOT_STATED, axis_label
from .encoding import decode_text, is_text

_AXIS_UNIT = re.compile(r"\((.+)\)")
_NAME_AND_UNIT = re.compile(r"(.*) \[(.+)\]")


def recognise(content: bytes) -> bool:
    return is_text(content)


def decode(content: bytes, stem: str) -> list[Spectrum]:
    text = decode_text(content)
    separator = "\t" if "\t" in text.partition("\n")[0] else ","
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
    header = next(rows, [])
    numbers = []
    for row in filter(any, rows):
        if len(row) != len(header):
            raise InputError(f"line {rows.line_num} has {len(row)} cells, not {len(header)}")
        try:
            numbers.append([float(cell or "nan") for cell in row])
        except ValueError as error:
            raise InputError(f"line {rows.line_num}: {error}") from None
    if len(header) < 2 or not numbers:
        raise InputError("expected a header row, then an axis column and a column of values")
    first_of_each = np.unique([row[0] for row in numbers], return_index=True)[1]
    x, *columns = np.array(numbers)[first_of_each].T
    x_unit = stated[1] if (stated := _AXIS_UNIT.search(header[0])) else "nm"
    spectra = []
    for label, y in zip(header[1:], columns, strict=True):
        name, y_unit = m.groups() if (m := _NAME_AND_UNIT.fullmatch(label)) else (label, NOT_STATED)
        spectra.append(Spectrum(x, y, name or stem, x_unit, y_unit))
    return spectra


def encode(spectra: list[Spectrum]) -> bytes:
    first = spectra[0]
    if any(s.x_unit != first.x_unit or not np.array_equal(s.x, first.x) for s in spectra):
        raise InputError("the spectra have different axes, so they cannot share a table")
    text = io.StringIO()
    writer = csv.writer(text)
    labels = [s.name if s.y_unit == NOT_STATED else f"{s.name} [{s.y_unit}]" for s in spectra]
    writer.writerow([axis_label(first.x_unit), *labels])
    for row in np.transpose([first.x, *(s.y for s in spectra)]).tolist():
        writer.writerow(["" if np.isnan(value) else repr(value) for value in row])
    return text.getvalue().encode()
