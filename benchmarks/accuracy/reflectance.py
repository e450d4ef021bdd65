"""Reflectance spectra at other loadings: the default, Kang's normalizations, and Pearson r."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

import specbridge
from specbridge import Spectrum
from specbridge.analysis.spots.normalizations import PUBLISHED
from specbridge.analysis.spots.scores import pearson

from ..tables import Table, share
from .data import truth_rows

# Gives the first hit's name, and whether it is a match.
Search = Callable[[Spectrum, Sequence[Spectrum]], tuple[str | None, bool]]

_USUAL_R = 0.99
_HEADER = ("Right one first", "Right `match`", "Wrong `match`", "`match`, pigment absent")


class Counts(NamedTuple):
    first: int
    right: int
    wrong: int
    absent: int


@dataclass(frozen=True)
class Trial:
    """Samples are named for their pigments, and `absent` lacks the pigment of each."""

    samples: Sequence[Spectrum]
    library: Sequence[Spectrum]
    absent: Sequence[Spectrum]


def by_name(method: str) -> Search:
    def search(sample: Spectrum, library: Sequence[Spectrum]) -> tuple[str | None, bool]:
        result = specbridge.identify(sample, library, method, top=1, reflectance=True)
        return result.hits[0].name if result.hits else None, result.verdict == "match"

    return search


def by_correlation(sample: Spectrum, library: Sequence[Spectrum]) -> tuple[str, bool]:
    r, name = max((float(pearson(sample.y, entry.y)), entry.name) for entry in library)
    return name, r >= _USUAL_R


def count(search: Search, trials: Iterable[Trial]) -> Counts:
    rows = []
    for trial in trials:
        for sample in trial.samples:
            name, match = search(sample, trial.library)
            first = name == sample.name
            rows.append((first, first & match, match > first, search(sample, trial.absent)[1]))
    return Counts(*np.sum(rows, axis=0).tolist())


def standard_trial(data: Path) -> Trial:
    """The samples come in the order of their loadings."""
    folder = data / "reflectance"
    spectra = {spectrum.name: spectrum for spectrum in specbridge.read(folder / "samples.csv")}
    truth = sorted(truth_rows(folder), key=lambda row: float(row[2]))
    samples = [spectra[sample].replace(name=pigment) for sample, pigment, _ in truth]
    library, present = specbridge.read(folder / "references.csv"), {s.name for s in samples}
    return Trial(samples, library, [entry for entry in library if entry.name not in present])


def each_left_out(trial: Trial) -> list[Trial]:
    """Only the sample's own pigment is absent, so its nearest neighbours stay in."""
    return [
        Trial(
            [sample for sample in trial.samples if sample.name == name],
            trial.library,
            [entry for entry in trial.library if entry.name != name],
        )
        for name in sorted({sample.name for sample in trial.samples})
    ]


def from_loading(trial: Trial, level: int) -> list[Trial]:
    """Each pigment's `level`th lowest loading becomes its reference, and the highest a sample."""
    names = {sample.name for sample in trial.samples}
    chosen = [[s for s in trial.samples if s.name == name][level] for name in sorted(names)]
    pool = [*trial.samples, *(entry for entry in trial.library if entry.name in names)]
    samples = [sample for sample in pool if sample not in chosen]
    return each_left_out(Trial(samples, [*chosen, *trial.absent], ()))


def disturbed(trial: Trial, noise: float = 0, shift: float = 0) -> list[Trial]:
    random = np.random.default_rng(1)
    samples = [
        s.replace(y=np.interp(s.x - shift, s.x, s.y) + random.normal(0, noise, len(s.x)))
        for s in trial.samples
    ]
    return each_left_out(replace(trial, samples=samples))


def tables(data: Path) -> list[Table]:
    trial = standard_trial(data)
    searches = {
        "**Default**": by_name("default"),
        **{f"`{name}`, R_da < 10%": by_name(name) for name in PUBLISHED},
        f"Pearson r ≥ {_USUAL_R}": by_correlation,
    }
    harder = {
        "As measured": each_left_out(trial),
        "References at the lowest loading": from_loading(trial, 0),
        "References at the fifth loading of eleven": from_loading(trial, 4),
        "Noise of 0.01 added": disturbed(trial, noise=0.01),
        "Shifted by 2 nm": disturbed(trial, shift=2),
    }
    sizes = f"{len(trial.samples)} samples, {len(trial.library)} references"
    default_row = partial(_row, search=by_name("default"))
    return [
        Table(
            f"Reflectance: pigments at lower loadings ({sizes})",
            ("Method", *_HEADER),
            [_row(label, [trial], search) for label, search in searches.items()],
        ),
        Table(
            f"Reflectance: the default, with one pigment absent at a time ({sizes})",
            ("Case", *_HEADER),
            [default_row(label, trials) for label, trials in harder.items()],
        ),
    ]


def _row(label: str, trials: Sequence[Trial], search: Search) -> list[str]:
    total = sum(len(trial.samples) for trial in trials)
    return [label, *(share(number, total) for number in count(search, trials))]
