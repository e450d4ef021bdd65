"""What is needed to repeat a result: inputs, instrument and software."""

import hashlib
import platform
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING

from ... import __version__
from ...device.surroundings import VIRTUAL_BOARD
from ...errors import InputError
from .particulars import NOT_RECORDED, Origin, stated

if TYPE_CHECKING:
    from ...device.connection import Device

_LIBRARIES = ("numpy", "scipy", "scikit-learn", "matplotlib")


@dataclass(frozen=True, kw_only=True)
class Run:
    """How the results came about. `inputs` has each file with its role.

    `origins` is the metadata of measurements that the results do not carry.
    """

    command: str | None = None
    inputs: Sequence[tuple[str, Path]] = ()
    settings: Mapping[str, object] = field(default_factory=dict)
    device: "Device | None" = None
    origins: Sequence[Origin] = ()
    warnings: Sequence[str] = ()


def checksum(path: Path) -> str:
    if path.exists() and not path.is_file():
        return "none: a pipe cannot be read twice"
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"cannot read {path} for its checksum: {error.strerror}") from None


def equipment(origins: Sequence[Origin], device: "Device | None") -> dict[str, str]:
    """Instrument, firmware and runtime, from the spectra's metadata or else from the device."""
    return {
        name: stated(origins, name) or getattr(device, name, "") or NOT_RECORDED
        for name in ("instrument", "firmware", "runtime")
    }


def is_simulated(facts: Mapping[str, str], device: "Device | None") -> bool:
    return VIRTUAL_BOARD in facts["runtime"] or bool(device and device.is_simulated)


def software() -> dict[str, str]:
    return {
        "specbridge": __version__,
        "Python": f"{platform.python_version()} on {platform.system()} {platform.machine()}",
        "libraries": ", ".join(f"{name} {version(name)}" for name in _LIBRARIES),
    }
