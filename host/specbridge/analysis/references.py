"""Reference spectra, arranged so that many are compared in one matrix product."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import Floats
from ..spectrum import Spectrum


@dataclass(frozen=True, eq=False)
class Group:
    """Spectra that share an axis, one in each row."""

    x: Floats
    rows: Floats
    names: Sequence[str]
    x_unit: str
    y_unit: str

    def at(self, x: Floats) -> Floats:
        """Every row, interpolated; NaN where it has no value."""
        position = np.interp(x, self.x, np.arange(len(self.x)), left=np.nan, right=np.nan)
        inside = np.nan_to_num(position)
        below, above = np.floor(inside).astype(int), np.ceil(inside).astype(int)
        lower = self.rows[:, below]
        values: Floats = lower + (self.rows[:, above] - lower) * (position - below)
        return values


class References:
    """Spectra prepared for searching. Build it once to identify many samples."""

    def __init__(self, spectra: Iterable[Spectrum]) -> None:
        by_axis: dict[tuple[bytes, str, str], list[Spectrum]] = {}
        for spectrum in spectra:
            key = spectrum.x.tobytes(), spectrum.x_unit, spectrum.y_unit
            by_axis.setdefault(key, []).append(spectrum)
        self.groups = [
            Group(same[0].x, np.array([s.y for s in same]), [s.name for s in same], *key[1:])
            for key, same in by_axis.items()
        ]

    @classmethod
    def of_groups(cls, groups: Iterable[Group]) -> Self:
        references = cls([])
        references.groups = [group for group in groups if group.names]
        return references
