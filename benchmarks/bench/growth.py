"""How time and memory grow at ten times the usual size."""

from collections.abc import Callable
from pathlib import Path

import specbridge
from benchmarks.tables import Table
from specbridge import Library, References

from .host import saved_library
from .measure import FTIR, Job, best_times, modelled_rows, peak_bytes, spectra_of, with_noise


def _search(folder: Path, count: int) -> Job:
    path, samples = saved_library(folder, count), spectra_of(with_noise(modelled_rows(35)))

    def job() -> object:
        with Library(path) as library:
            return [specbridge.identify(sample, library.references()) for sample in samples]

    return job


def _parabola(folder: Path, count: int) -> Job:
    spectra = spectra_of(modelled_rows(count))
    references = References(spectra)
    return lambda: specbridge.identify(spectra[0], references, "parabola")


def _similarity(folder: Path, count: int) -> Job:
    spectra = spectra_of(with_noise(modelled_rows(count, FTIR)), FTIR, "cm-1")
    return lambda: specbridge.similarity(spectra, spectra[0])


def _reading(folder: Path, count: int) -> Job:
    specbridge.write(spectra_of(modelled_rows(count)), path := folder / f"table-{count}.csv")
    return lambda: specbridge.read(path)


_WORK: dict[str, tuple[Callable[[Path, int], Job], int]] = {
    "Open a library and identify 35 samples": (_search, 10_000),
    "Parabola normalization": (_parabola, 10_000),
    "Similarity spectra": (_similarity, 1000),
    "Read a CSV": (_reading, 1000),
}


def growth_table(folder: Path) -> Table:
    rows = []
    for work, (prepare, count) in _WORK.items():
        jobs = prepare(folder, count), prepare(folder, 10 * count)
        (short, long), (small, large) = best_times(*jobs, rounds=4), map(peak_bytes, jobs)
        rows.append((work, f"{count:,}", f"{long / short:.1f}×", f"{large / small:.1f}×"))
    return Table("At ten times the size", ("Work", "Usual spectra", "Time", "Peak memory"), rows)
