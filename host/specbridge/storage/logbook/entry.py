"""What the logbook gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from ...results import Result, Row, fields_of
from ...spectrum import Spectrum

NOTE, RENAME, COLLECT = "note", "rename", "collect"


@dataclass(frozen=True)
class LogEntry(Result):
    """One line of the logbook. `Logbook.open` gives its values.

    `time` is ISO 8601 with the zone. `kind` is the command's name, or `note` or `rename` for an
    entry that is `about` an earlier one. `sample` is the latest name, and `first_name` the one
    that it was measured under. `blank` is `subtracted`, `none` or `recorded`, and `blank_age` is
    in s. `summary` is the result in a few words, or a note's text. A run that was killed, or
    still goes on, is not `finished`.
    """

    id: int
    time: str
    kind: str
    sample: str
    first_name: str
    operator: str
    instrument: str
    method: str | None
    blank: str | None
    blank_age: float | None
    summary: str
    warnings: tuple[str, ...]
    simulated: bool
    finished: bool
    about: int | None

    @property
    def time_of(self) -> str:
        """`collection` for what was collected from a board, which has no clock; else `entry`."""
        return "collection" if self.kind == COLLECT else "entry"

    @property
    def day(self) -> str:
        """The date where it was measured, as in `2026-03-14`."""
        return self.time.partition("T")[0]

    def _records(self) -> list[dict[str, object]]:
        return [{**fields_of(self), "time_of": self.time_of}]

    def _summary(self) -> str:
        return f"{self.id}, {self.time}, {self.kind}, {self.sample!r}"


@dataclass(frozen=True)
class LogRecord(Result):
    """An entry with all that was kept of it.

    `spectra` are the raw values, and `blanks` any that the same job measured for them. `result` is
    what the command gave as JSON, and `table` its rows. `equipment` has the bridge's `firmware` and
    `runtime`, and the version of `specbridge`. `amendments` are its notes and renames, in order.
    """

    entry: LogEntry
    spectra: tuple[Spectrum, ...]
    blanks: tuple[Spectrum, ...]
    result: Any
    table: tuple[Row, ...]
    equipment: Mapping[str, str]
    amendments: tuple[LogEntry, ...]

    def _records(self) -> list[dict[str, object]]:
        return with_results(self.entry, self.table)

    def _summary(self) -> str:
        return self.entry._summary()


def with_results(entry: LogEntry, table: tuple[Row, ...]) -> list[dict[str, object]]:
    """A row for each row of the result, after the entry's own columns."""
    (own,) = entry._records()

    def beside(row: Row) -> dict[str, object]:
        # One entry may hold several samples, such as the wavelengths of a run.
        part = row.get("sample") or entry.first_name
        named = {} if part == entry.first_name else {"part": part}
        return own | named | result_columns(row)

    return [beside(row) for row in table] or [own]


def result_columns(row: Row) -> Row:
    """What the row adds to its entry. A result that is called `id`, say, becomes `result_id`."""
    added = {name: cell for name, cell in row.items() if name not in _IN_THE_ENTRY}
    return {f"result_{name}" if name in _OWN else name: cell for name, cell in added.items()}


_IN_THE_ENTRY = {
    *("sample", "time", "operator", "instrument", "simulated"),
    *("method", "blank", "blank age (s)", "warnings"),
}
_OWN = {*(field.name for field in fields(LogEntry)), "time_of", "part"}
