"""Checks that the cells of a table are whole and are readings."""

import re
from collections.abc import Container, Sequence

from .notation import is_no_value
from .sheet import Row, Sheet

_DECIMALS = re.compile(r"[.,](.*)")
_ROWS_THAT_SHOW_A_HABIT = 10


def check_readings(rows: Sequence[Row], columns: Container[int], sheet: Sheet) -> None:
    for row in rows:
        for column, word in row.words.items():
            if column in columns and not is_no_value(word):
                raise row.error(sheet.notation.complaint(word), column)


def check_complete(rows: Sequence[Row], widths: Container[int], width: int, sheet: Sheet) -> None:
    """A line of text must reach the table's width, or one of the `widths` at which it may stop."""
    if not sheet.separator:
        return
    for row in rows:
        if row.width < width and row.width not in widths:
            hint = "; the file may be cut short" if row is sheet.rows[-1] else ""
            raise row.error(f"only {row.width} of {width} cells are there{hint}")
    if sheet.ends_abruptly and rows[-1] is sheet.rows[-1] and _last_cell_is_cut(rows):
        raise rows[-1].error(
            "the last line is shorter than those above it, so the file may be cut short; "
            "if it is whole, add a line break at its end"
        )


def _last_cell_is_cut(rows: Sequence[Row]) -> bool:
    *earlier, last = rows[-3 * _ROWS_THAT_SHOW_A_HABIT :]
    if not earlier or any(len(row.values) != last.width for row in earlier):
        return False
    if len(earlier) > 1 and all(row.width > last.width for row in earlier):
        return True  # The separator that ends every other line is missing.
    if len(last.values) < last.width or last.words.get(last.width - 1) == "-":
        return True
    if len(earlier) < _ROWS_THAT_SHOW_A_HABIT or not last.has_number(last.width - 1):
        return False
    usual = {_decimals(row) for row in earlier}
    # Where the number of decimals varies, only a loss of most of them shows.
    return _decimals(last) < (min(usual) if len(usual) == 1 else min(usual) - 3)


def _decimals(row: Row) -> int:
    return len(found[1]) if (found := _DECIMALS.search(row.cells[-1])) else 0
