"""`make soak`. Name parts to run only those."""

import argparse
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.tables import Table

from . import flash, instrument, library, logbook, modes, usb
from .outcomes import EXACT, FLAGGED, NAMED, WRONG

_HEADER = ("Fault", "Trials", "Outcome")
_SETTLED = 10


def _row(label: str, outcomes: Counter[str], more: str = "") -> tuple[str, str, str]:
    listed = ", ".join(f"{count:,} {outcome}" for outcome, count in outcomes.most_common())
    return label, f"{outcomes.total():,}", listed + more


def usb_rows() -> Iterator[tuple[str, str, str]]:
    for scans, one_in in ((1000, 1000), (100, 100), (200, 20)):
        run = usb.noisy_link(scans, 1 / one_in)
        more = f"; {run.measured_twice} measured twice; {run.faults:,} bytes hit"
        yield _row(f"one byte in {one_in:,} damaged, lost or doubled", run.outcomes, more)
        if scans == 1000:
            heap = run.heap[_SETTLED:]
            ends = f"{heap[0]:,} after scan {_SETTLED + 1} and {heap[-1]:,} after the last"
            yield (
                "free heap in those scans, in bytes",
                "",
                f"{ends}; {min(heap):,} to {max(heap):,}",
            )
    for kind in usb.INTERRUPTIONS:
        yield _row(f"{kind} in mid-scan", usb.interrupted_scans(kind, 50))
    answered, after = usb.malformed_frames(10_000)
    yield _row("malformed frames", Counter({answered: 10_000}), f"; {after}")


def instrument_table(names: Sequence[str], trials: int) -> Table:
    columns = (EXACT, NAMED, FLAGGED, WRONG, instrument.NEXT_FAILED)
    rows = []
    for fault in instrument.FAULTS:
        runs = (instrument.faulty_scans(name, [fault] * trials) for name in names)
        outcomes = sum(runs, Counter[str]())
        rows.append([fault, *(str(outcomes[column]) for column in columns)])
    heading = f"Fault, {trials} times on each of {len(names)}"
    return Table(f"The line of {', '.join(names)}", [heading, *columns], rows)


def modes_table(trials: int) -> Table:
    columns = (EXACT, NAMED, modes.GAPS, FLAGGED, WRONG, modes.LOST, instrument.NEXT_FAILED)
    rows = []
    for mode in modes.MODES:
        runs = (
            modes.faulty_line(name, mode, [*instrument.FAULTS] * trials, seed)
            for seed, name in enumerate(instrument.READERS)
        )
        on_line = sum(runs, Counter[str]())
        on_link, hit = modes.noisy_link(mode, 20 * trials, 1 / 1000)
        for place, outcomes in ("instrument's line", on_line), (f"USB, {hit} bytes hit", on_link):
            rows.append([f"{mode}: {place}", *(str(outcomes[column]) for column in columns)])
    return Table("The bench modes", ["Mode, and where the fault is", *columns], rows)


def storage_rows(folder: Path) -> Iterator[tuple[str, str, str]]:
    for name, change in flash.changes(1000).items():
        repeats = 1 if name == "library load" else 40
        yield _row(f"power cut: {name}", flash.power_cuts(change, repeats))
    yield _row("host killed in a library change", library.broken_writes(folder, 50, killed=True))
    yield _row("disk full in a library change", library.broken_writes(folder, 50, killed=False))
    yield _row("library file damaged", library.damaged_files(folder, 4000))
    yield "two processes add to one library", "400", f"{library.shared_library(folder, 200)} kept"


def storage_table() -> Table:
    with tempfile.TemporaryDirectory() as scratch:
        return Table("Storage", _HEADER, [*storage_rows(Path(scratch))])


def logbook_table() -> Table:
    with tempfile.TemporaryDirectory() as scratch:
        shared = logbook.two_writers(Path(scratch, "shared"), 500)
        killed, in_a_write = logbook.killed_writers(Path(scratch, "killed"), 50)
    rows = [
        _row("two processes measure into one logbook", shared),
        _row("host killed in a time course", killed, f"; {in_a_write} died inside a write"),
    ]
    return Table("The logbook", _HEADER, rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--trials", type=int, help="of each fault on each instrument")
    given = parser.parse_args()
    parts = {
        "usb": lambda: Table("The USB link", _HEADER, [*usb_rows()]),
        "instrument": lambda: instrument_table(instrument.INSTRUMENTS, given.trials or 50),
        "short": lambda: instrument_table(instrument.SHORT_SCANS, given.trials or 10),
        "modes": lambda: modes_table(given.trials or 1),
        "storage": storage_table,
        "logbook": logbook_table,
    }
    for part in given.parts or parts:
        print(parts[part](), end="\n\n", flush=True)
