"""Library search: the default beside the published Hartley angles and the usual cosine."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path

import numpy as np

import specbridge
from benchmarks.tables import Table, share
from specbridge import Hit, Identification, References, Spectrum
from specbridge.analysis.angles import unit
from specbridge.arrays import Floats

from .data import truth_rows

Search = Callable[[Spectrum, References], Identification]
_USUAL_COSINE = 0.99


@dataclass(frozen=True)
class IdentifySet:
    """Samples with known answers, their references, and a library of other substances."""

    samples: list[Spectrum]
    truth: dict[str, str]
    references: list[Spectrum]
    others: list[Spectrum]

    @classmethod
    def load(cls, data: Path, kind: str) -> "IdentifySet":
        folder = data / f"identify-{kind}-instrument"
        return cls(
            specbridge.read(folder / "samples.csv"),
            {row[0]: row[1] for row in truth_rows(folder)},
            specbridge.read(folder / "references.csv"),
            specbridge.read(data / "druglike/library.csv"),
        )

    @cached_property
    def library(self) -> References:
        return References([*self.references, *self.others])

    @cached_property
    def library_without_them(self) -> References:
        kept = [entry for entry in self.references if entry.name not in self.truth.values()]
        return References([*kept, *self.others])

    def is_first(self, result: Identification) -> bool:
        return bool(result.hits) and result.hits[0].name == self.truth[result.sample]

    def counts(self, search: Search, samples: list[Spectrum] | None = None) -> tuple[int, int, int]:
        """How many rank first, how many of those match, and how many match when absent."""
        samples = samples or self.samples
        first = [r for r in (search(s, self.library) for s in samples) if self.is_first(r)]
        absent = [search(sample, self.library_without_them) for sample in samples]
        return len(first), _matches(first), _matches(absent)

    def mixtures(self, share: float) -> Iterator[tuple[Spectrum, str]]:
        """Every sample plus every other reference, scaled to that share of its peak."""
        for sample in self.samples:
            for minor in self.references:
                if minor.name != self.truth[sample.name]:
                    added = np.interp(sample.x, minor.x, minor.y)
                    y = sample.y + added * share * sample.y.max() / added.max()
                    yield sample.replace(y=y), minor.name


def cosine_search(sample: Spectrum, references: References) -> Identification:
    """The usual search: the cosine between absorbances, with a fixed cut-off."""
    names = [name for group in references.groups for name in group.names]
    rows = np.nan_to_num(np.vstack([group.at(sample.x) for group in references.groups]))
    cosines = unit(rows) @ unit(sample.y)
    hit = Hit(names[cosines.argmax()], {"cosine": cosines.max()}, sample.span)
    matches = hit.score >= _USUAL_COSINE
    return Identification(sample.name, "match" if matches else "unknown", "", "cosine", (hit,))


SEARCHES: dict[str, Search] = {
    "default": specbridge.identify,
    **{f"`hartley-{n}`": partial(specbridge.identify, method=f"hartley-{n}") for n in range(4)},
    f"cosine of absorbances, match from {_USUAL_COSINE}": cosine_search,
}
HARMS: dict[str, Callable[[Floats, Floats], tuple[Floats, Floats]]] = {
    "shifted by 2 nm": lambda x, y: (x, np.interp(x + 2, x, y)),
    "a curved baseline of 10%": lambda x, y: (x, y + y.max() * np.linspace(1, 0, len(x)) ** 2 / 10),
    "0.005 A more noise": lambda x, y: (x, y + np.random.default_rng(0).normal(0, 0.005, len(x))),
    "clipped at 90% of the peak": lambda x, y: (x, np.minimum(y, 0.9 * y.max())),
    "4 A with 0.1% stray light": lambda x, y: (x, -np.log10(10 ** (-4 * y / y.max()) + 1e-3)),
    "every 5th point": lambda x, y: (x[::5], y[::5]),
    "cut to 240-400 nm": lambda x, y: (x[x >= 240], y[x >= 240]),
}


def tables(data: Path) -> list[Table]:
    sets = {kind: IdentifySet.load(data, kind) for kind in ("same", "cross")}
    sizes = {kind: len(one.samples) for kind, one in sets.items()}
    header = [
        label
        for kind, size in sizes.items()
        for label in (f"{kind.capitalize()} ({size}): first", "right match", "match if absent")
    ]

    def row(label: str, search: Search, harm: str | None = None) -> list[str]:
        cells = [label]
        for kind, one in sets.items():
            samples = [harmed(sample, harm) for sample in one.samples] if harm else None
            cells += [share(count, sizes[kind]) for count in one.counts(search, samples)]
        return cells

    return [
        Table("Library search", ["Method", *header], [row(*item) for item in SEARCHES.items()]),
        Table(
            "The default on harmed samples",
            ["Harm", *header],
            [row(harm, specbridge.identify, harm) for harm in HARMS],
        ),
        _mixture_table(sets),
    ]


def harmed(sample: Spectrum, harm: str) -> Spectrum:
    x, y = HARMS[harm](sample.x, sample.y)
    return sample.replace(x=x, y=y)


def _mixture_table(sets: dict[str, IdentifySet]) -> Table:
    cases = [(kind, one, part) for kind, one in sets.items() for part in (10, 5)]
    header, columns = ["Major substance first"], []
    for kind, one, part in cases:
        mixtures, minors = zip(*one.mixtures(1 / part), strict=True)
        header.append(f"{kind.capitalize()}, 1/{part} ({len(mixtures)})")
        results = [[search(m, one.library) for m in mixtures] for search in SEARCHES.values()]
        named = [
            (r.contaminant, m) for r, m in zip(results[0], minors, strict=True) if r.contaminant
        ]
        right = sum(minor in (found.name, *found.alternatives) for found, minor in named)
        columns.append(
            [f"{np.mean([one.is_first(r) for r in some]):.1%}" for some in results]
            + [f"{len(named)}, {right}"]
        )
    labels = [*SEARCHES, "default: contaminants suggested, and right"]
    return Table("Mixtures", header, list(zip(labels, *columns, strict=True)))


def _matches(results: list[Identification]) -> int:
    return sum(result.verdict == "match" for result in results)
