"""The logbook's file: its tables, its version and its transactions."""

import json
import re
import sqlite3
import time
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from ...errors import LogbookError
from ...home import home_folder

VERSION = 1
# Long enough for another program's write or search, and short enough to wait for at the bench.
WAIT_S = 3.0
_APPLICATION_ID = int.from_bytes(b"SBlg")
_RETRY_S = 0.002
_SMALLEST_PAGE = 512

# A run's entry is written when it starts, and its outcome when it ends.
_ACCENTS = re.compile("[\u0300-\u036f]")
# The bulk is in `parts`, so that a search reads little.
_TABLES = {
    "entries": """time TEXT NOT NULL, unix_time REAL NOT NULL, kind TEXT NOT NULL,
        sample TEXT NOT NULL, operator TEXT NOT NULL, instrument TEXT NOT NULL,
        simulated INTEGER NOT NULL, about INTEGER REFERENCES entries""",
    "outcomes": """instrument TEXT NOT NULL, method TEXT, blank TEXT, blank_age REAL,
        summary TEXT NOT NULL, warnings TEXT NOT NULL""",
    "parts": "entry INTEGER NOT NULL REFERENCES entries, role TEXT NOT NULL, content BLOB NOT NULL",
    "words": "entry INTEGER NOT NULL REFERENCES entries, text BLOB NOT NULL",
}
_OTHER_DEFINITIONS = (
    "CREATE INDEX parts_of_entry ON parts (entry, role)",
    "CREATE INDEX amendments ON entries (about) WHERE about IS NOT NULL",
    # The scans that have an entry and are still in a board's log. No part of the record.
    "CREATE TABLE on_board (fingerprint TEXT NOT NULL, entry INTEGER NOT NULL)",
    "CREATE INDEX fingerprints ON on_board (fingerprint)",
    f"PRAGMA application_id = {_APPLICATION_ID}",
    f"PRAGMA user_version = {VERSION}",
)
_REFUSAL = "BEGIN SELECT RAISE(ABORT, 'logbook entries are never altered'); END"
_DAMAGED = "it is damaged; restore it from a backup, or move it away to start a new one"


def usual_path() -> Path:
    """The user's own logbook. It may not exist yet."""
    return home_folder() / "logbook.db"


@contextmanager
def writing(path: Path, wait: float = WAIT_S) -> Iterator[sqlite3.Connection]:
    """One transaction, which is on the disk when the block ends. Raises LogbookError.

    The file is open only meanwhile, and has SQLite's plain journal: a write-ahead log does not
    work on a network drive.
    """
    with _failures_named("write to", path):
        path.parent.mkdir(parents=True, exist_ok=True)
        with closing(_locked(path, "BEGIN EXCLUSIVE", wait)) as database:
            if _is_new(database):
                _create(database)
            yield database
            database.execute("COMMIT")


@contextmanager
def reading(path: Path) -> Iterator[sqlite3.Connection]:
    """One state of the logbook. One that does not exist yet reads as empty. Raises LogbookError."""
    with _failures_named("read", path):
        if path.exists():
            with closing(_locked(path, "BEGIN", WAIT_S)) as database:
                if not _is_new(database):
                    yield database
                    return
        with closing(sqlite3.connect(":memory:")) as empty:
            _create(empty)
            yield empty


def packed(value: object) -> bytes:
    """JSON in zlib's format, whose checksum shows damage that SQLite would not notice."""
    return zlib.compress(json.dumps(value, default=_plain).encode())


def unpacked(content: bytes) -> Any:
    return json.loads(zlib.decompress(content))


def storable(text: str) -> str:
    """A name from the command line may hold bytes that are no letters, which SQLite refuses."""
    return text.encode(errors="backslashreplace").decode()


def searchable(text: str) -> bytes:
    """Equal for texts that differ only in letter case or accents, or in how they are encoded."""
    apart = unicodedata.normalize("NFKD", unicodedata.normalize("NFKC", storable(text)).casefold())
    # Turkish pairs the dotless i with the capital that other languages give the dotted one.
    return unicodedata.normalize("NFC", _ACCENTS.sub("", apart)).replace("\u0131", "i").encode()


def _plain(value: Any) -> object:
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _locked(path: Path, begin: str, wait: float) -> sqlite3.Connection:
    """Asks for the lock often. SQLite's own waits grow so long that a busy writer never yields."""
    if path.is_file() and 0 < path.stat().st_size < _SMALLEST_PAGE:
        raise LogbookError(_DAMAGED)  # SQLite would write over a file of one byte.
    deadline = time.monotonic() + wait
    while True:
        database = sqlite3.connect(path, timeout=0, isolation_level=None)
        try:
            database.execute("PRAGMA synchronous = EXTRA")
            database.execute(begin)
            database.execute("PRAGMA schema_version")
        except sqlite3.Error as error:
            database.close()
            if _code(error) != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(_RETRY_S)
        else:
            return database


def _is_new(database: sqlite3.Connection) -> bool:
    """Raises LogbookError if the file is something else than a logbook of this version."""
    owner, version, tables = database.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master)"
        " FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if not (owner or version or tables):
        return True
    if owner != _APPLICATION_ID:
        raise LogbookError("it is not a specbridge logbook")
    if version > VERSION:
        raise LogbookError(
            f"it has version {version}, and this specbridge knows {VERSION}; upgrade specbridge"
        )
    return False


def _create(database: sqlite3.Connection) -> None:
    for table, columns in _TABLES.items():
        database.execute(f"CREATE TABLE {table} (id INTEGER PRIMARY KEY, {columns})")
        replacing = f"WHEN EXISTS (SELECT 1 FROM {table} WHERE id = NEW.id)"
        for change, when in (("UPDATE", ""), ("DELETE", ""), ("INSERT", replacing)):
            trigger = f"{table}_{change.lower()} BEFORE {change} ON {table}"
            database.execute(f"CREATE TRIGGER {trigger} {when} {_REFUSAL}")
    for definition in _OTHER_DEFINITIONS:
        database.execute(definition)


@contextmanager
def _failures_named(action: str, path: Path) -> Iterator[None]:
    try:
        yield
    except (LogbookError, OSError, sqlite3.Error, zlib.error, json.JSONDecodeError) as error:
        raise LogbookError(f"cannot {action} the logbook {path}: {_cause(error)}") from None


def _cause(error: Exception) -> str:
    if isinstance(error, OSError):
        return error.strerror or str(error)
    if isinstance(error, zlib.error | json.JSONDecodeError):
        return _DAMAGED
    return {
        sqlite3.SQLITE_BUSY: "another program has locked it; close that program",
        sqlite3.SQLITE_READONLY: "it or its folder is read-only",
        sqlite3.SQLITE_CANTOPEN: "it cannot be opened; check its folder's permissions",
        sqlite3.SQLITE_FULL: "the disk is full",
        sqlite3.SQLITE_CORRUPT: _DAMAGED,
        sqlite3.SQLITE_NOTADB: _DAMAGED,
    }.get(_code(error), str(error))


def _code(error: Exception) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF
