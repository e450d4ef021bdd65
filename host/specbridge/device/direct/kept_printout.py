"""Carries the mark of the last printout between commands, so that a stale one is still refused."""

import json
from pathlib import Path

from ...files import write_atomically

_FORMAT = 1


def load_mark(path: Path) -> str:
    """Empty if the file is missing, damaged or in another format."""
    try:
        record = json.loads(path.read_bytes())
        return str(record["mark"]) if record["format"] == _FORMAT else ""
    except (OSError, ValueError, LookupError, TypeError):
        return ""


def save_mark(path: Path, mark: str) -> None:
    """Raises InputError if a new mark cannot be written."""
    if mark != load_mark(path):
        record = {"format": _FORMAT, "mark": mark}
        write_atomically(path, json.dumps(record).encode(), overwrite=True)
