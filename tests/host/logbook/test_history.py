"""Searching, annotating and exporting the logbook."""

import csv
import sqlite3
from contextlib import closing
from datetime import date, datetime
from pathlib import Path

import openpyxl
import pytest

import specbridge
from specbridge import InputError, Logbook, LogbookError
from specbridge.storage.logbook import adding
from specbridge.storage.logbook.database import usual_path, writing
from tests.support import band

ENTRIES = [
    ("2026-03-13 23:59:59", "scan", "Straße 100%"),
    ("2026-03-14 09:30:20", "measure", "=cmd|<b>x</b>"),
    ("2026-03-15 00:00:00", "measure", "lot_7 'É'"),
]


def enter(when, kind, sample):
    opening = adding.Opening(
        time=datetime.fromisoformat(when).astimezone(), kind=kind, sample=sample, simulated=True
    )
    closing = adding.Closing(
        instrument="uv1601",
        method="dsDNA" if kind == "measure" else None,
        summary="A260 0.5000",
        warnings=["no blank"],
        raw=[band(260, name=sample)],
        table=[{"sample": sample, "A260": 0.5, "id": "own"}],
    )
    with writing(usual_path()) as database:
        adding.close_entry(database, adding.open_entry(database, opening), closing)


@pytest.fixture
def book(monkeypatch):
    monkeypatch.setenv("SPECBRIDGE_OPERATOR", "QC")
    for entry in ENTRIES:
        enter(*entry)
    return Logbook()


def test_an_empty_logbook_lists_nothing_and_makes_no_file(cli, home):
    assert cli("history --json").json == []
    assert cli("history").out == "No entry was found\n"
    assert "a.csv was not written" in cli("history -o a.csv", code=1).err
    assert not home.exists()


@pytest.mark.parametrize(
    ("options", "ids"),
    [
        ([], [3, 2, 1]),
        (["--search", "STRASSE"], [1]),
        (["--search", "%"], [1]),
        (["--search", "_"], [3]),
        (["--search", "'e\u0301'"], [3]),
        (["--search", "7 'e'"], [3]),
        (["--search", "dsdna"], [3, 2]),
        (["--search", "%qc"], []),
        (["--since", "2026-03-14"], [3, 2]),
        (["--until", "2026-03-14"], [2, 1]),
        (["--since", "2026-03-14 09:30", "--until", "2026-03-14 09:30"], [2]),
        (["--since", "2026-03-14 09:31"], [3]),
        (["--kind", "measure", "--limit", "1"], [3]),
    ],
)
def test_a_search(cli, book, options, ids):
    assert [entry["id"] for entry in cli("history --json", *options).json] == ids


def test_days_may_be_words_or_dates(book):
    enter(datetime.now().isoformat(), "scan", "new")
    assert book.search(since="Yesterday", until="today")[0].sample == "new"
    assert [entry.id for entry in book.search(until=date(2026, 3, 13))] == [1]


def test_the_screen_has_the_newest_and_says_so(cli, book, monkeypatch):
    monkeypatch.setattr("specbridge.cli.commands.history._SCREENFUL", 2)
    _, newest, _, remark = cli("history").out.splitlines()
    assert newest.startswith("3   2026-03-15 00:00  measure")
    assert newest.endswith("simulated, 1 warning")
    assert "the newest 2" in remark
    assert len(cli("history --json").json) == 3


def test_a_note_and_a_name_are_further_entries(cli, book):
    cli("history note 1 bubble in the cuvette")
    cli("history rename 1 tea")
    cli("history rename 5 green tea")
    record = book.open(1)
    assert (record.entry.sample, record.entry.first_name) == ("green tea", "Straße 100%")
    assert record.spectra[0].name == "green tea"
    assert [e.summary for e in record.amendments] == [
        "bubble in the cuvette",
        "was Straße 100%",
        "was tea",
    ]
    for text in ("bubble", "green", "straße"):
        assert [entry.id for entry in book.search(text, kind="scan")] == [1]
    assert "bubble in the cuvette" in cli("history show 1").out


@pytest.mark.parametrize("change", ["UPDATE entries SET sample = 'x'", "DELETE FROM parts"])
def test_the_file_itself_refuses_a_change(book, change):
    refusal = pytest.raises(sqlite3.IntegrityError, match="never altered")
    with closing(sqlite3.connect(book.path)) as database, refusal:
        database.execute(change)


def test_text_stays_text_in_tables_and_pages(cli, book):
    cli("history --search cmd -o a.csv --report all.html")
    cli("history -o a.xlsx")
    cli("history show 2 --report one.html --plot a.png")
    (row,) = csv.DictReader(Path("a.csv").read_text("utf-8-sig").splitlines())
    assert (row["id"], row["sample"], row["A260"]) == ("2", "'=cmd|<b>x</b>", "0.5")
    assert (row["result_id"], row["simulated"]) == ("own", "True")
    cell = openpyxl.load_workbook("a.xlsx")["logbook"]["D3"]
    assert (cell.value, cell.data_type) == ("=cmd|<b>x</b>", "s")
    for page in (Path(name).read_text("utf-8") for name in ("all.html", "one.html")):
        assert "=cmd|&lt;b&gt;x" in page
        assert "<b>x" not in page
        assert "<b>Simulated.</b>" in page
        assert "no blank" in page
    assert "exists already" in cli("history -o a.csv", code=1).err


def test_python_reports_and_tabulates_entries(book, workdir):
    specbridge.write_report(book.open(1), "a.html")
    assert "Logbook entry 1" in Path("a.html").read_text("utf-8")
    assert [row["A260"] for row in book.results(book.search())] == [0.5] * 3


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("--since 03/04/2026", "write it as 2026-03-14"),
        ("--since 2026-03-15 --until 2026-03-14", "is after"),
        ("--limit 0", "at least 1"),
        ("show 4", "has no entry 4"),
        (f"show {10**30}", "has no entry"),
        ("note 9 text", "has no entry 9"),
        ("--logbook missing.db", "no logbook file at missing.db"),
        ("--json show 1", "put `show` first"),
        ("-o a.txt", ".csv or .xlsx"),
    ],
)
def test_a_mistake_is_named(cli, book, command, message):
    assert message in cli(f"history {command}", code=1).err


def test_an_empty_name_is_refused(book):
    with pytest.raises(InputError, match="the new name is empty"):
        book.rename(1, " ")


def test_a_library_and_a_newer_logbook_are_refused(book, workdir):
    with specbridge.Library("library.db", create=True) as library:
        library.add(band(260))
    with pytest.raises(LogbookError, match="not a specbridge logbook"):
        Logbook("library.db").search()
    with closing(sqlite3.connect(book.path)) as database:
        database.execute("PRAGMA user_version = 2")
    with pytest.raises(LogbookError, match="upgrade specbridge"):
        book.note(1, "text")
