"""A rig file names the board and instrument that the tests in tests/rig run on."""

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from specbridge import InputError


@dataclass(frozen=True)
class Rig:
    port: str
    instrument: str
    range: tuple[float, float]

    @classmethod
    def load(cls, path: Path) -> Self:
        try:
            return cls(**tomllib.loads(path.read_text(encoding="utf-8-sig")))
        except (OSError, TypeError, ValueError) as error:
            raise InputError(f"cannot use the rig file {path}: {error}") from None
