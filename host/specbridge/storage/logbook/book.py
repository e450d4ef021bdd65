"""Searches the logbook, reopens its entries, and adds notes and names to them."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import islice
from pathlib import Path
from sqlite3 import Connection
from typing import Any

from ...arguments import checked
from ...errors import InputError, LogbookError
from ...files import PathLike
from ...results import Row, Rows
from ...spectrum import Spectrum
from ...units import ABSORBANCE
from .adding import Closing, Opening, add_words, close_entry, now, open_entry
from .database import reading, searchable, storable, unpacked, usual_path, writing
from .entry import NOTE, RENAME, LogEntry, LogRecord, with_results

_LARGEST_NUMBER = 2**63 - 1
# So few that a long export does not keep a measurement from being written.
_READ_AT_ONCE = 500
_DAYS_AGO = {"today": 0, "yesterday": 1}
_ENTRIES = f"""
    SELECT e.id, time, kind,
        coalesce((SELECT sample FROM entries WHERE about = e.id AND kind = '{RENAME}'
                  ORDER BY id DESC), sample),
        sample, operator, coalesce(o.instrument, e.instrument), method, blank, blank_age,
        coalesce(summary, ''), warnings, simulated, about
    FROM entries AS e LEFT JOIN outcomes AS o USING (id)"""
_CONDITIONS = {
    "text": "e.id IN (SELECT entry FROM words WHERE instr(text, :text))",
    "since": "unix_time >= :since",
    "until": "unix_time <= :until",
    "kind": "kind = :kind",
    "id": "e.id = :id",
    "about": "about = :about",
}


class Logbook:
    """Everything that was measured through a port or collected from a board.

    Without a `path` it is the user's own, which is empty until something is measured. It holds no
    file open. Every call raises LogbookError if the file is missing, damaged, locked or too new.
    """

    @checked
    def __init__(self, path: PathLike | None = None) -> None:
        self.path = Path(path) if path else usual_path()
        if path and not self.path.is_file():
            raise LogbookError(f"there is no logbook file at {path}")

    def __repr__(self) -> str:
        return f"<Logbook {self.path}>"

    @checked
    def search(
        self,
        text: str = "",
        *,
        since: str | date | None = None,
        until: str | date | None = None,
        kind: str | None = None,
        limit: int | None = None,
    ) -> list[LogEntry]:
        """The entries that meet every condition, newest first, and no more than `limit`.

        `text` is any part of a name, note, method, operator or instrument; case and accents are
        ignored.
        `since` and `until` are days or times, such as `2026-03-14`, `2026-03-14 09:30` or
        `yesterday`, and are both included. Raises InputError if one is not understood.
        """
        if limit is not None and limit < 1:
            raise InputError(f"the limit must be at least 1, not {limit}")
        first = _unix_time(since, time.min) if since else None
        last = _unix_time(until, time.max) if until else None
        if first and last and first > last:
            raise InputError(f"the start, {since}, is after the end, {until}")
        wanted = {
            "text": searchable(text.strip()) or None,
            "since": first,
            "until": last,
            "kind": storable(kind).lower() if kind else None,
        }
        with reading(self.path) as database:
            return _select(database, wanted, limit)

    @checked
    def open(self, id: int) -> LogRecord:
        """An entry with its raw values and its result. Raises InputError if there is none."""
        with reading(self.path) as database:
            entry = numbered(database, id)
            return LogRecord(
                entry,
                _raw_values(database, entry),
                _spectra(database, id, "blank"),
                next(_parts(database, id, "result"), None),
                _table(database, id),
                next(_parts(database, id, "equipment"), {}),
                tuple(reversed(_select(database, {"about": id}))),
            )

    @checked
    def results(self, entries: Iterable[LogEntry]) -> list[Row]:
        """The entries as one table, with a row for each row of their results."""
        rows, waiting = [], iter(entries)
        while batch := list(islice(waiting, _READ_AT_ONCE)):
            with reading(self.path) as database:
                tables = [_table(database, entry.id) for entry in batch]
            for entry, table in zip(batch, tables, strict=True):
                rows += with_results(entry, table)
        return Rows(rows)

    @checked
    def note(self, id: int, text: str) -> LogEntry:
        """Add a note as a further entry. Raises InputError for no text or an unknown `id`."""
        return self._amend(id, NOTE, text)

    @checked
    def rename(self, id: int, name: str) -> LogEntry:
        """Give a new name, as a further entry. Raises InputError for no name or an unknown `id`."""
        return self._amend(id, RENAME, name)

    def _amend(self, id: int, kind: str, text: str) -> LogEntry:
        if not text.strip():
            raise InputError(f"the {'note' if kind == NOTE else 'new name'} is empty")
        with reading(self.path) as database:
            subject = numbered(database, id)
            subject = numbered(database, subject.about) if subject.about else subject
        opening = Opening(
            time=now(),
            kind=kind,
            sample=subject.sample if kind == NOTE else text,
            simulated=subject.simulated,
            about=subject.id,
        )
        summary = text if kind == NOTE else f"was {subject.sample}"
        with writing(self.path) as database:
            added = open_entry(database, opening)
            close_entry(database, added, Closing(summary=summary))
            for entry in (subject.id, added):
                add_words(database, entry, [text])
            return numbered(database, added)


def numbered(database: Connection, id: int) -> LogEntry:
    """Raises InputError if there is no such entry."""
    if 0 < id <= _LARGEST_NUMBER and (found := _select(database, {"id": id})):
        return found[0]
    raise InputError(f"the logbook has no entry {id}; `specbridge history` lists the entries")


def _select(
    database: Connection, wanted: Mapping[str, object], limit: int | None = None
) -> list[LogEntry]:
    conditions = [_CONDITIONS[name] for name, value in wanted.items() if value is not None]
    query = f"{_ENTRIES} WHERE {' AND '.join(conditions) or 1} ORDER BY e.id DESC LIMIT :limit"
    rows = database.execute(query, {**wanted, "limit": min(limit or -1, _LARGEST_NUMBER)})
    return [_entry(row) for row in rows]


def _entry(row: Sequence[Any]) -> LogEntry:
    warnings, simulated, about = row[-3:]
    facts: list[Any] = [*row[:-3], _warnings(warnings), bool(simulated)]
    facts += [warnings is not None, about]
    return LogEntry(*facts)


@lru_cache(maxsize=256)
def _warnings(stored: str | None) -> tuple[str, ...]:
    return tuple(json.loads(stored or "[]"))


def _parts(database: Connection, id: int, role: str) -> Iterator[Any]:
    query = "SELECT content FROM parts WHERE entry = ? AND role = ? ORDER BY id"
    return (unpacked(content) for (content,) in database.execute(query, [id, role]).fetchall())


def _table(database: Connection, id: int) -> tuple[Row, ...]:
    return tuple(next(_parts(database, id, "table"), ()))


def _spectra(database: Connection, id: int, role: str) -> tuple[Spectrum, ...]:
    return tuple(Spectrum(**fields) for fields in _parts(database, id, role))


def _raw_values(database: Connection, entry: LogEntry) -> tuple[Spectrum, ...]:
    """Those that a run ended with, or else all that it kept on its way."""
    spectra = _spectra(database, entry.id, "raw") or (
        *_joined(_parts(database, entry.id, "points"), entry.first_name),
        *_spectra(database, entry.id, "interim"),
    )
    return tuple(s.replace(name=entry.sample) if s.name == entry.first_name else s for s in spectra)


def _joined(batches: Iterable[Mapping[str, Any]], sample: str) -> Iterator[Spectrum]:
    """A time course for each wavelength that was followed."""
    courses: dict[tuple[float | None, str], dict[float, float]] = {}
    for batch in batches:
        course = courses.setdefault((batch.get("nm"), batch["x_unit"]), {})
        course.update(zip(batch["x"], batch["y"], strict=True))
    for (nm, unit), course in courses.items():
        name = f"{sample} {nm:g} nm" if nm and len(courses) > 1 else sample
        metadata = {"wavelength_nm": f"{nm:g}"} if nm else {}
        yield Spectrum(list(course), list(course.values()), name, unit, ABSORBANCE, metadata)


def _unix_time(given: str | date, time_of_day: time) -> float:
    """A day stands for that `time_of_day`. Without a zone, the time is this computer's."""
    text = str(given).strip()
    if (days := _DAYS_AGO.get(text.lower())) is not None:
        text = str(now().date() - timedelta(days))
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise InputError(
            f"'{text}' is not a date; write it as 2026-03-14, '2026-03-14 09:30' or yesterday"
        ) from None
    if len(text) <= len("2026-03-14"):
        moment = datetime.combine(moment, time_of_day)
    elif text.count(":") == 1 and not moment.tzinfo:
        moment = moment.replace(second=time_of_day.second, microsecond=time_of_day.microsecond)
    elif not moment.microsecond:
        moment = moment.replace(microsecond=time_of_day.microsecond)
    # Windows has no local time for years outside these.
    if not 1971 <= moment.year < 3000:
        return 0 if moment.year < 1971 else float("inf")
    return moment.timestamp()
