"""Writing files so that nothing is lost."""

import itertools
import os
import secrets
from pathlib import Path

from .errors import InputError

PathLike = str | os.PathLike[str]


def check_writable(path: PathLike, overwrite: bool) -> None:
    """Refuse early, before the work whose result would go there."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"{target} is a folder")
    if target.exists() and not overwrite:
        raise InputError(
            f"{target} exists already; choose another name, or replace it with --force"
        )
    if not target.parent.is_dir():
        raise InputError(f"cannot write {target}: there is no folder {target.parent}")


def write_atomically(path: PathLike, content: bytes, overwrite: bool = False) -> None:
    """Leave either the old file or the whole new one."""
    check_writable(path, overwrite)
    target = Path(path).resolve()
    draft = target.with_name(f".specbridge-{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        check_writable(path, overwrite)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        draft.unlink(missing_ok=True)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None


def unused_path(path: Path) -> Path:
    """`path`, or the first of `name-2.ext`, `name-3.ext`... that does not exist."""
    numbered = (path.with_stem(f"{path.stem}-{number}") for number in itertools.count(2))
    return next(free for free in itertools.chain([path], numbered) if not free.exists())
