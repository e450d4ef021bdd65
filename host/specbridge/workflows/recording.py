"""Writes a job's measurements to the logbook. A logbook that fails never stops a measurement."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from sqlite3 import Connection
from typing import TYPE_CHECKING

from .. import __version__
from ..device.surroundings import VIRTUAL_BOARD
from ..errors import LogbookError, warn
from ..events import Points
from ..report.history.text import summary_of
from ..results import Rows
from ..spectrum import Spectrum
from ..storage.logbook import adding
from ..storage.logbook.adding import Closing, Opening
from ..storage.logbook.database import WAIT_S, reading, usual_path, writing

if TYPE_CHECKING:
    from ..device.connection import Device

# After a failure, a locked logbook must not hold up every further point.
_HURRIED_S = 0.05
_NOT_LOGGED = "the measurement was not logged"


@dataclass(frozen=True)
class Measured:
    """One call's measurement. `fingerprint` tells a scan that is still in the board's log."""

    opening: Opening
    closing: Closing
    fingerprint: str | None = None

    def add_to(self, database: Connection) -> None:
        entry = adding.open_entry(database, self.opening)
        adding.close_entry(database, entry, self.closing)
        if self.fingerprint:
            adding.note_on_board(database, entry, self.fingerprint)


class Recorder:
    """The entries of one job, or of one connection outside any job.

    What the device measures in a job is `held` until the job makes its own entry, which has the
    sample's name and the result. What is still held when the job ends is entered as it is.
    """

    def __init__(self, doubts: Sequence[str] = (), path: Path | None = None) -> None:
        self.held: list[Measured] = []
        self.is_running = False
        self._path = path
        self._doubts = doubts
        self._doubts_entered = 0

    def write(
        self, change: Callable[[Connection], object], *, hurried: bool = False, quiet: bool = False
    ) -> bool:
        """Make the change in one transaction. False if it fails, with a warning unless `quiet`."""
        try:
            with writing(self._path or usual_path(), _HURRIED_S if hurried else WAIT_S) as database:
                change(database)
        except LogbookError as error:
            if not quiet:
                warn(f"{_NOT_LOGGED}: {error}")
            return False
        return True

    def forget_on_board(self, fingerprint: str) -> None:
        """That scan has left the board, so one like it that comes later is another scan."""
        if any(measured.fingerprint == fingerprint for measured in self.held):
            self.held = [
                replace(each, fingerprint=None) if each.fingerprint == fingerprint else each
                for each in self.held
            ]
        else:
            self.write(
                partial(adding.note_off_board, fingerprint=fingerprint), hurried=True, quiet=True
            )

    def has_entry(self, fingerprint: str) -> bool:
        """Whether this was entered by a collection that broke off before the board let it go."""
        with suppress(LogbookError), reading(self._path or usual_path()) as database:
            return adding.entry_on_board(database, fingerprint) is not None
        return False

    def enter_held(self) -> None:
        for measured in self.take_held():
            self.write(measured.add_to)

    def take_held(self) -> list[Measured]:
        held, self.held = self.held, []
        return held

    def new_doubts(self) -> list[str]:
        """The job's warnings since its last entry."""
        doubts, self._doubts_entered = self._doubts[self._doubts_entered :], len(self._doubts)
        return [doubt for doubt in doubts if not doubt.startswith(_NOT_LOGGED)]

    @contextmanager
    def running(self, opening: Opening) -> Iterator["Run"]:
        """The entry is made with its first values, and is unfinished until `finish`."""
        run = Run(self, opening)
        self.is_running = True
        try:
            yield run
        finally:
            self.is_running = False
            run.abandon()


class Run:
    """One entry, as it grows. What cannot be written now is written with the next part."""

    def __init__(
        self, recorder: Recorder, opening: Opening, fingerprint: str | None = None
    ) -> None:
        self._recorder, self._opening = recorder, opening
        self._entry: int | None = None
        self._unsaved: list[Callable[[Connection, int], object]] = []
        self._is_finished = self._has_failed = False
        self._note_on_board(fingerprint)

    def add(self, *measured: Points | Spectrum) -> None:
        """Returns once these points, or whole spectra, are on the disk."""
        self._claim_held()
        for part in measured:
            self._queue(part, "interim")
        self._save(hurried=self._has_failed)

    def finish(
        self,
        *,
        raw: Sequence[Spectrum],
        result: object,
        rows: Iterable[Mapping[str, object]] = (),
        method: str | None = None,
        blank: str | None = None,
        blank_age: float | None = None,
        warnings: Iterable[str] = (),
        summary: str = "",
    ) -> None:
        """End the entry. The arguments are those of `Job.record`."""
        stated = raw[0].metadata if raw else {}
        blank = blank or stated.get("blank")
        held = self._claim_held(with_blanks=blank != "recorded")
        last = held[-1].closing if held else Closing(instrument=self._opening.instrument)
        table = Rows(rows)
        closing = Closing(
            instrument=stated.get("instrument") or last.instrument,
            method=method,
            blank=blank or last.blank,
            blank_age=last.blank_age if blank_age is None else blank_age,
            summary=summary or summary_of(table, raw),
            warnings=list(dict.fromkeys([*self._recorder.new_doubts(), *warnings])),
            raw=raw,
            result=result,
            table=table,
        )
        self._unsaved.append(lambda database, entry: adding.close_entry(database, entry, closing))
        self._is_finished = True
        self._save(hurried=False)

    def abandon(self) -> None:
        """Keep the scans that an unfinished run had measured and not yet added."""
        if not self._is_finished and (self._entry or self._unsaved):
            for measured in self._claim_held():
                if measured.closing.blank != "recorded":
                    for spectrum in measured.closing.raw:
                        self._queue(spectrum, "interim")
        if self._unsaved:
            self._save(hurried=self._is_finished)

    def _save(self, hurried: bool) -> None:
        entry = self._entry

        def change(database: Connection) -> None:
            nonlocal entry
            entry = entry or adding.open_entry(database, self._opening)
            for add in self._unsaved:
                add(database, entry)

        self._has_failed = not self._recorder.write(change, hurried=hurried, quiet=self._has_failed)
        if not self._has_failed:
            self._entry, self._unsaved = entry, []

    def _queue(self, part: Points | Spectrum, role: str) -> None:
        if isinstance(part, Points):
            self._unsaved.append(lambda db, entry: adding.add_points(db, entry, part))
        else:
            self._unsaved.append(lambda db, entry: adding.add_spectra(db, entry, role, [part]))

    def _claim_held(self, with_blanks: bool = True) -> list[Measured]:
        """This entry stands for what the device has measured meanwhile, and keeps its blanks."""
        held = self._recorder.take_held()
        for measured in held:
            if with_blanks and measured.closing.blank == "recorded":
                for spectrum in measured.closing.raw:
                    self._queue(spectrum.replace(name="blank"), "blank")
            self._note_on_board(measured.fingerprint)
        return held

    def _note_on_board(self, fingerprint: str | None) -> None:
        if fingerprint:
            self._unsaved.append(partial(adding.note_on_board, fingerprint=fingerprint))


def fingerprint_of(label: str, raw: Iterable[Spectrum]) -> str:
    """A board has no serial number, but no two measurements share a number and all their values."""
    values = b"".join(spectrum.x.tobytes() + spectrum.y.tobytes() for spectrum in raw)
    return hashlib.sha256(label.encode() + values).hexdigest()


def opening_of(kind: str, sample: str, device: "Device", instrument: str | None = None) -> Opening:
    return Opening(
        time=adding.now(),
        kind=kind,
        sample=sample,
        instrument=instrument or device.instrument,
        simulated=device.is_simulated,
        equipment={
            "firmware": device.firmware,
            "runtime": device.runtime,
            "specbridge": __version__,
        },
    )


def opening_about(kind: str, sample: str, spectra: Sequence[Spectrum]) -> Opening:
    """For a result from spectra that were measured earlier, or elsewhere."""
    return Opening(
        time=adding.now(),
        kind=kind,
        sample=sample,
        instrument=spectra[0].metadata.get("instrument", ""),
        simulated=any(map(is_simulated, spectra)),
        equipment={"specbridge": __version__},
    )


def is_simulated(spectrum: Spectrum) -> bool:
    return VIRTUAL_BOARD in spectrum.metadata.get("runtime", "")
