"""Reference spectra, prepared for searching."""

from collections.abc import Iterable
from typing import Self

import numpy as np

from ..arrays import Floats
from ..spectrum import Spectrum
from .blocks import Block, make_blocks
from .group import Group

_AXES_REMEMBERED = 4


class References:
    """Spectra prepared for searching. Build it once to identify many samples."""

    def __init__(self, spectra: Iterable[Spectrum]) -> None:
        by_axis: dict[tuple[bytes, str, str], list[Spectrum]] = {}
        for spectrum in spectra:
            key = spectrum.x.tobytes(), spectrum.x_unit, spectrum.y_unit
            by_axis.setdefault(key, []).append(spectrum)
        self._blocks: dict[tuple[bytes, str], list[Block]] = {}
        self.groups = [
            Group(same[0].x, np.array([s.y for s in same]), [s.name for s in same], *key[1:])
            for key, same in by_axis.items()
        ]

    @staticmethod
    def of(spectra: "References | Iterable[Spectrum]") -> "References":
        return spectra if isinstance(spectra, References) else References(spectra)

    @classmethod
    def of_groups(cls, groups: Iterable[Group]) -> Self:
        references = cls([])
        references.groups = [group for group in groups if group.names]
        return references

    def blocks(self, x: Floats, x_unit: str) -> list[Block]:
        """The signatures for samples on this axis. Those of the latest few axes are kept."""
        key = x.tobytes(), x_unit
        if key not in self._blocks:
            if len(self._blocks) == _AXES_REMEMBERED:
                del self._blocks[next(iter(self._blocks))]
            self._blocks[key] = make_blocks(self.groups, x, x_unit)
        return self._blocks[key]
