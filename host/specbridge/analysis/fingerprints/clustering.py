"""The result of clustering, and the doubts that come with it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Span
from ...spectrum import Spectrum
from .comparable import Stack

_WEAK_SILHOUETTE = 0.25
_ENOUGH_OF_RANGE = 0.9
_ENOUGH_SPECTRA = 10


@dataclass(frozen=True)
class Member:
    """A sample's place in the grouping.

    `silhouette` is near 1 well inside the group and near 0 between two. `correlations` has r with
    the reference in each band. `position` is on the two axes along which the samples spread most.
    """

    sample: str
    cluster: int
    silhouette: float
    correlations: tuple[float, ...]
    position: tuple[float, float]


@dataclass(frozen=True)
class Clustering:
    """Members are in the order given. `suggested_k` is 1 if there is no sign of groups."""

    members: tuple[Member, ...]
    method: str
    k: int
    suggested_k: int
    reference: str
    bands: tuple[Span, ...]
    x_unit: str
    warnings: tuple[str, ...]


def range_warnings(table: Stack, spectra: Sequence[Spectrum]) -> Iterator[str]:
    low, high = table.x[[0, -1]]
    if high - low < _ENOUGH_OF_RANGE * max(np.ptp(spectrum.span) for spectrum in spectra):
        yield f"only {low:g}-{high:g} {table.x_unit} is common to all the spectra"
    if (missing := np.isnan(table.rows)).any():
        yield (
            f"{missing.any(axis=0).sum()} of {len(table.x)} points are left out for all spectra, "
            f"because some have gaps; '{table.names[missing.sum(axis=1).argmax()]}' lacks most"
        )


def grouping_warnings(members: Sequence[Member], suggested_k: int) -> Iterator[str]:
    sizes = Counter(member.cluster for member in members)
    fit = np.mean([member.silhouette for member in members])
    if suggested_k == 1:
        few = f"; {len(members)} are too few to be sure" if len(members) < _ENOUGH_SPECTRA else ""
        yield f"no real grouping was found: chance would group the spectra as tightly{few}"
    elif fit < _WEAK_SILHOUETTE:
        yield f"the groups overlap: the mean silhouette is only {fit:.2f}"
    if len(members) >= _ENOUGH_SPECTRA:
        for member in members:
            if sizes[member.cluster] == 1:
                yield f"'{member.sample}' is alone in its group; it may be an outlier"
