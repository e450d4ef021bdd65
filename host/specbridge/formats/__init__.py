"""Spectra from files and to files."""

from collections.abc import Iterable
from pathlib import Path

from ..errors import InputError
from ..files import PathLike, check_writable, write_atomically
from ..spectrum import Spectrum
from . import table


def read(*paths: PathLike) -> list[Spectrum]:
    """Every spectrum in these files."""
    return [spectrum for path in paths for spectrum in _read_file(Path(path))]


def write(spectra: Spectrum | Iterable[Spectrum], path: PathLike, overwrite: bool = False) -> None:
    """Write one file, in the format that its extension names."""
    check_output(path, overwrite)
    many = [spectra] if isinstance(spectra, Spectrum) else list(spectra)
    if not many:
        raise InputError(f"there is no spectrum to write to {path}")
    write_atomically(path, table.encode(many), overwrite)


def check_output(path: PathLike, overwrite: bool) -> None:
    if Path(path).suffix.lower() != ".csv":
        raise InputError(f"cannot write {path}: the name must end in .csv")
    check_writable(path, overwrite)


def _read_file(path: Path) -> list[Spectrum]:
    try:
        return table.decode(path.read_bytes(), path.stem)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
