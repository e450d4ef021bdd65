"""How well `cluster` recovers known classes, beside the paper's method and the usual ones."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from scipy.signal import savgol_filter
from sklearn.metrics import adjusted_rand_score

import specbridge
from specbridge import Spectrum
from specbridge.analysis.fingerprints.comparable import unit_rows
from specbridge.analysis.fingerprints.grouping import k_means

from ..tables import Table
from .data import truth_rows

Method = Callable[[Sequence[Spectrum], int], Sequence[int]]

SETS = {
    "Coffee": "cluster-coffee",
    "Olive oil": "cluster-olive-oil",
    "Pigments": "reflectance",
    "UV, same instrument": "identify-same-instrument",
    "UV, cross instrument": "identify-cross-instrument",
}
SUBSETS = 20
SUBSET_SHARE = 0.75


def ours(method: str) -> Method:
    return lambda spectra, k: [
        member.cluster for member in specbridge.cluster(spectra, k, method=method).members
    ]


def after_snv(order: int) -> Method:
    def group(spectra: Sequence[Spectrum], k: int) -> list[int]:
        rows = np.array([spectrum.y for spectrum in spectra])
        return k_means(unit_rows(savgol_filter(rows, 7, 2, order) if order else rows), k).tolist()

    return group


METHODS = {
    "default": ours("default"),
    "`xu`, three proposed bands": ours("xu"),
    "k-means after SNV": after_snv(0),
    "k-means after 1st derivative and SNV": after_snv(1),
}


def labelled(folder: Path) -> dict[Spectrum, str]:
    classes = {name: label for name, label, *_ in truth_rows(folder)}
    return {sample: classes[sample.name] for sample in specbridge.read(folder / "samples.csv")}


def agreement(method: Method, classes: dict[Spectrum, str]) -> float:
    truth = list(classes.values())
    return adjusted_rand_score(truth, method(list(classes), len(set(truth))))


def on_subsets(method: Method, classes: dict[Spectrum, str]) -> str:
    random, items = np.random.default_rng(0), list(classes.items())
    draws = (
        random.permutation(len(items))[: round(SUBSET_SHARE * len(items))] for _ in range(SUBSETS)
    )
    scores = [agreement(method, dict(items[index] for index in draw)) for draw in draws]
    return f"{np.mean(scores):.3f} ({min(scores):.2f})"


def tables(data: Path) -> list[Table]:
    sets = {title: labelled(data / folder) for title, folder in SETS.items()}
    header = ["Method", *(f"{title} ({len(classes)})" for title, classes in sets.items())]
    whole = [
        [name, *(f"{agreement(method, classes):.3f}" for classes in sets.values())]
        for name, method in METHODS.items()
    ]
    subsets = [
        [name, *(on_subsets(method, classes) for classes in sets.values())]
        for name, method in METHODS.items()
    ]
    counts = [
        ["classes", *(str(len(set(classes.values()))) for classes in sets.values())],
        ["default", *(str(specbridge.cluster(classes).suggested_k) for classes in sets.values())],
    ]
    return [
        Table("Clustering: adjusted Rand index, with k given", header, whole),
        Table(
            f"Clustering: mean (lowest) over {SUBSETS} random subsets of {SUBSET_SHARE:.0%}",
            header,
            subsets,
        ),
        Table("Clustering: suggested k", header, counts),
    ]
