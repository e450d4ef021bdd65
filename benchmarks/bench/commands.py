"""Whole commands, each beside a script that does the least version of its job."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import specbridge
from specbridge import Spectrum
from specbridge.arrays import Floats

from .cable import cable_to
from .host import saved_library, unit_rows
from .measure import (
    SCRIPTS,
    Row,
    beside,
    best_times,
    judged,
    milliseconds,
    modelled_rows,
    python,
    spectra_of,
    with_noise,
)

_START_S = 0.3
_SETTLE_S = 2  # The Ultrospec driver's own wait after a move.
# The misses that the manual explains, as ratios, with room for the spread between runs.
_WITH_QUIET_WAIT, _WITH_INTERFERENT = 5.0, 4.0
_ANALYTES = ["first (mg/L)", "second (mg/L)"]
_STANDARDS = np.array([[5, 0], [10, 0], [15, 0], [0, 5], [0, 10], [0, 15]])
_BANDS_MM = {"first": 25, "second": 40, "third": 55, "fourth": 72}
_STANDARDS_NG = [100, 200, 300, 400, 500, 600]


def _row(
    work: str, command: Sequence[object], script: str, *arguments: object, known_miss: float = 0
) -> Row:
    ours, theirs = best_times(
        partial(python, "-m", "specbridge", *command), partial(python, SCRIPTS / script, *arguments)
    )
    return beside(work, ours, "script", theirs, known_miss)


def start(folder: Path) -> Iterator[Row]:
    ours, theirs = best_times(
        partial(python, "-m", "specbridge", "--help"),
        partial(python, "-c", "import argparse; argparse.ArgumentParser().print_help()"),
    )
    outcome = judged(f"{ours / theirs:.1f}× as long", f"target {_START_S} s", ours < _START_S)
    yield Row("`--help`", milliseconds(ours), f"`argparse`: {milliseconds(theirs)}", outcome)


def measure(folder: Path) -> Iterator[Row]:
    """Visible wavelengths, since the ultraviolet ones wait for the lamp to warm up."""
    with cable_to("ultrospec2000", Spectrum([500, 600], [0.8, 0.4])) as port:
        bridge = "--port", f"direct://{port}", "--instrument", "ultrospec2000"
        command = "measure", *bridge, "--no-blank", "--at", 540, "--at", 595
        for work, wait_s, known_miss in (
            ("`measure`, two wavelengths by cable", _SETTLE_S, 0),
            ("The same, with no wait after a move", 0, _WITH_QUIET_WAIT),
        ):
            python("-m", "specbridge", "device", "configure", *bridge, "--settle", wait_s)
            arguments = port, folder / "readings.csv", wait_s, 540, 595
            yield _row(work, command, "pandas_measure.py", *arguments, known_miss=known_miss)


def identify(folder: Path) -> Iterator[Row]:
    rows, samples, prepared = modelled_rows(10_000), folder / "samples.csv", folder / "library.npz"
    specbridge.write(spectra_of(with_noise(rows[:35])), samples, overwrite=True)
    np.savez(prepared, units=unit_rows(rows), names=[s.name for s in spectra_of(rows)])
    command = "identify", samples, "--library", saved_library(folder, len(rows))
    work = "`identify`, 35 samples among 10,000"
    yield _row(work, command, "pandas_identify.py", samples, prepared)


def quantify(folder: Path) -> Iterator[Row]:
    for work, matrix, known_miss in (
        ("`quantify`, 100 samples", 0, 0),
        ("`quantify`, 100 with an unknown interferent", 0.3, _WITH_INTERFERENT),
    ):
        files = _assay_files(folder, matrix)
        yield _row(work, _quantify(*files), "pandas_quantify.py", *files, known_miss=known_miss)


def report(folder: Path) -> Iterator[Row]:
    files, page = _assay_files(folder, matrix=0), folder / "report.html"
    command = *_quantify(*files), "--report", page, "--force"
    work = "`quantify --report`, 100 samples"
    yield _row(work, command, "pandas_quantify.py", *files, page)


def tlc(folder: Path) -> Iterator[Row]:
    tracks, substances, amounts = files = _plate_files(folder)
    lines = "--origin", 10, "--front", 90
    command = "tlc", tracks, *lines, "--substances", substances, "--amounts", amounts
    yield _row("`tlc`, 16 tracks of four bands", command, "pandas_tlc.py", *files)


def _quantify(samples: Path, standards: Path, amounts: Path) -> tuple[object, ...]:
    return "quantify", samples, "--standards", standards, "--amounts", amounts


def _assay_files(folder: Path, matrix: float) -> list[Path]:
    """Samples, standards and amounts. The samples hold up to `matrix` of a third substance."""
    files = [folder / f"{name}.csv" for name in ("samples", "standards", "amounts")]
    random, (*pure, third) = np.random.default_rng(3), modelled_rows(3)
    mixtures = random.uniform(5, 15, (100, 2)) @ pure / 20
    mixtures += np.outer(random.uniform(matrix / 2, matrix, len(mixtures)), third)
    standards = _named("standard", _STANDARDS @ pure / 20)
    specbridge.write(_named("sample", mixtures), files[0], overwrite=True)
    specbridge.write(standards, files[1], overwrite=True)
    names = pd.Index([standard.name for standard in standards], name="sample")
    pd.DataFrame(_STANDARDS, names, _ANALYTES).to_csv(files[2])
    return files


def _named(role: str, rows: Floats) -> list[Spectrum]:
    spectra = spectra_of(with_noise(rows, seed=len(rows)))
    return [each.replace(name=f"{role} {number}") for number, each in enumerate(spectra, start=1)]


def _plate_files(folder: Path) -> list[Path]:
    """Tracks, substances and amounts. The response levels off, and the plate's baseline slopes."""
    files = [folder / f"{name}.csv" for name in ("tracks", "substances", "amounts")]
    random, mm = np.random.default_rng(4), np.linspace(0, 100, 501).round(1)
    standards = np.outer(_STANDARDS_NG, np.ones(len(_BANDS_MM)))
    ng = np.vstack([standards, random.uniform(150, 550, (16 - len(standards), len(_BANDS_MM)))])
    bands = np.exp(-0.5 * (np.subtract.outer(list(_BANDS_MM.values()), mm) / 1.5) ** 2)
    tracks = with_noise(ng / (ng + 800) @ bands + 0.02 + mm / 5000)
    names = pd.Index([f"track {number + 1}" for number in range(len(ng))], name="sample")
    pd.DataFrame(tracks.T, pd.Index(mm, name="Position (mm)"), names).to_csv(files[0])
    pd.Series(_BANDS_MM, name="position_mm").to_csv(files[1], index_label="substance")
    columns = [f"{name} (ng)" for name in _BANDS_MM]
    pd.DataFrame(standards, names[: len(standards)], columns).to_csv(files[2])
    return files
