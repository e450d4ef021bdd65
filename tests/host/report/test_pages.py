import hashlib
import shlex
from dataclasses import replace

import numpy as np
import pytest

import specbridge
from specbridge.device.validation import checks as validation
from specbridge.report.html import rendering
from specbridge.report.tables import Table
from specbridge_hil.instruments.generic_tlc import GenericTlc
from tests.assays import solution
from tests.pages import Report
from tests.support import band

pytestmark = pytest.mark.usefixtures("files")

IDENTIFY = "identify tea.csv --library l.db"
QUANTIFY = "quantify --standards standards.csv --amounts amounts.csv"
SCAN = "tlc --port sim://generic-tlc --step 1 --range 250:260"


@pytest.fixture
def short_validation(monkeypatch):
    cases = list(validation.validation_cases())[:3]
    monkeypatch.setattr(validation, "validation_cases", lambda: cases)


@pytest.mark.parametrize(
    ("command", "conclusion", "inputs"),
    [
        (IDENTIFY, "“tea” matches caffeine", "tea.csv l.db"),
        (f"{QUANTIFY} tablet.csv", "tablet: a ", "tablet.csv standards.csv amounts.csv"),
        ("cluster herbs.csv -k 2", "2 groups", "herbs.csv"),
        ("tlc lane.csv --origin 10 --front 90", "0.500", "lane.csv"),
    ],
)
def test_a_page_has_conclusion_plots_and_inputs(cli, workdir, command, conclusion, inputs):
    assert cli(f"{command} --json --report r.html --plot p.svg").json
    page = Report("r.html")
    assert list(page.text) == ["head", "particulars", "conclusion", "plots", "details", "repeat"]
    assert conclusion in page.text["conclusion"]
    assert {src[:11] for src in page.images} == {"data:image/"}
    assert not page.tags & {"script", "link", "a"}
    assert {row[1]: row[2] for row in page.rows["repeat"] if len(row) == 3} == {
        name: hashlib.sha256((workdir / name).read_bytes()).hexdigest() for name in inputs.split()
    }
    assert (page.facts["firmware"], page.facts["--x-unit"]) == ("not recorded", "not given")
    assert "Simulated" not in page.text["conclusion"]
    assert (workdir / "p.svg").exists()


def test_the_command_on_the_page_gives_the_same_result(cli, workdir):
    (workdir / "tea.csv").rename("-my tea's.csv")
    first = cli(
        "identify --range=230:380 --library l.db --json --report r.html --", "-my tea's.csv"
    )
    page = Report("r.html")
    assert (page.facts["--top"], page.facts["--range"]) == ("5 (default)", "230:380")
    line = next(line for line in page.text["repeat"].splitlines() if line.startswith("specbridge "))
    (workdir / "r.html").unlink()
    assert cli("", *shlex.split(line)[1:]).json == first.json


def test_a_folder_is_listed_with_what_was_skipped(cli, workdir, drugs):
    (folder := workdir / "day").mkdir()
    known = {"instrument": "uv1601", "runtime": "MicroPython, virtual board"}
    specbridge.write(drugs["aspirin"].replace(metadata=known), folder / "a.jdx")
    specbridge.write(drugs["caffeine"], folder / "b.csv")
    (folder / "notes.txt").write_text("lamp changed")
    (folder / "r.html").write_text("yesterday's")
    assert "skipped" in cli("identify day --library l.db --report day/r.html --force").err
    page = Report(folder / "r.html")
    listed = [row[1][4:] for row in page.rows["repeat"] if row[:1] == ["sample"]]
    assert listed == ["a.jdx", "b.csv", "notes.txt"]
    assert all(words in page.text["conclusion"] for words in ("notes.txt", "Simulated"))
    assert page.facts["instrument"] == "uv1601 (not recorded for 1 of 2 spectra)"


def test_of_many_samples_all_are_listed_and_the_doubtful_plotted(cli, drugs):
    samples = [drugs["caffeine"].replace(name=f"s{n}") for n in range(129)]
    specbridge.write([*samples, band(340, 4, name="stranger")], "many.csv")
    cli("identify many.csv --library l.db --report r.html")
    page = Report("r.html")
    assert ["unknown", "1", "stranger"] in page.rows["conclusion"]
    assert "12 of the 130 samples are plotted" in page.text["plots"]
    assert page.plotted.index("stranger: unknown") < page.plotted.index("s0: match")
    assert sum(row[1:2] in (["match"], ["unknown"]) for row in page.rows["details"]) == 130


def test_a_long_assay_begins_with_its_lowest_and_highest(cli, monkeypatch):
    monkeypatch.setattr(rendering, "_MOST_ROWS_AHEAD", 5)
    specbridge.write([solution(a, 10, name=f"s{a}") for a in (8, 12, 4)], "many.csv")
    cli(f"{QUANTIFY} many.csv --method least-squares --report r.html")
    row = next(row for row in Report("r.html").rows["conclusion"] if row[:1] == ["a (mg/L)"])
    assert list(map(float, row[1:])) == pytest.approx([3, 4, 12], abs=0.1)


@pytest.mark.parametrize(("too_strong", "plotted"), [(0, 2), (3, 5), (15, 12)])
def test_of_many_assays_the_worst_fits_and_the_doubtful_are_plotted(cli, too_strong, plotted):
    clean = [solution(8, 10, name=f"clean {n}") for n in range(12)]
    strong = [solution(40, 10, name=f"strong {n}") for n in range(too_strong)]
    odd = [each.replace(y=each.y + 0.01 * (-1) ** np.arange(len(each.y))) for each in clean[:2]]
    odd = [each.replace(name=f"odd {n}") for n, each in enumerate(odd)]
    specbridge.write([*clean, *strong, *odd], "many.csv")
    cli(f"{QUANTIFY} many.csv --method least-squares --report r.html")
    page = Report("r.html")
    assert f"{plotted} of the {14 + too_strong} samples are plotted" in page.text["plots"]
    counts = [page.plotted.count(kind) for kind in ("odd ", "strong ", "clean ")]
    assert counts == [2, plotted - 2, 0]


def test_a_calibration_alone_has_a_page(cli):
    cli(f"{QUANTIFY} --report r.html")
    assert "Calibrated for a, b" in Report("r.html").text["conclusion"]


def test_a_failed_validation_has_its_page(cli, short_validation, monkeypatch):
    run = validation.run_stage
    monkeypatch.setattr(validation, "run_stage", lambda device, stage, _: run(device, stage, 9))
    assert not cli("validate --port sim://uv1601 --json --report r.html", code=1).json["passed"]
    page = Report("r.html")
    assert all(words in page.text["conclusion"] for words in ("FAILED", "Simulated"))
    assert "FAILED (3)" in page.plotted
    assert page.facts["instrument"] == "uv1601"
    assert "virtual board" in page.facts["runtime"]


def test_a_failed_qualification_has_its_page(cli, workdir):
    (workdir / "own.csv").write_text("material,nm,value,tolerance\ndichromate,257,0.83,0.01\n")
    cli("qualify dichromate --port sim://uv1601 --certificate own.csv --report r.html", code=3)
    page = Report("r.html")
    assert "FAILED: absorbance accuracy" in page.text["conclusion"]
    assert ["certificate", "own.csv"] in [row[:2] for row in page.rows["repeat"]]


def test_a_scan_that_breaks_off_says_so(cli, monkeypatch):
    reading = GenericTlc.reading
    monkeypatch.setattr(
        GenericTlc, "reading", lambda s: "?" if s.mm > 60 and s.nm > 255 else reading(s)
    )
    cli(f"{SCAN} --report r.html", code=1)
    page = Report("r.html")
    assert "this page is incomplete" in page.text["conclusion"]
    assert ("spot 2" in page.plotted, "spot 3" in page.plotted) == (True, False)


@pytest.mark.parametrize(
    "command",
    [IDENTIFY, f"{QUANTIFY} tea.csv", "cluster no.csv", "tlc --port no", "qualify kcl --port no"],
)
@pytest.mark.parametrize(
    ("outputs", "message"),
    [
        ("--report old.html", "exists already"),
        ("--report no/r.html", "no folder"),
        ("--report r.pdf", "ends in .html"),
        ("--plot no/p.png", "no folder"),
        ("--plot p.jpg", "a plot's name ends in"),
        ("--report r.html --plot ./r.html", "same name"),
    ],
)
def test_a_bad_path_is_refused_before_the_work(cli, workdir, command, outputs, message):
    (workdir / "old.html").write_text("kept")
    outcome = cli(f"{command} {outputs}", code=1)
    assert (message in outcome.err, outcome.out) == (True, "")
    assert (workdir / "old.html").read_text() == "kept"


def test_an_input_is_never_written_over(cli, workdir):
    (workdir / "tea.html").hardlink_to("tea.csv")
    assert "also an input" in cli(f"{IDENTIFY} --report tea.html --force", code=1).err


def test_python_writes_the_same_page(cli, drugs):
    cli(f"{IDENTIFY} --report cli.html")
    (tea,) = specbridge.read("tea.csv")
    result = specbridge.identify(tea, drugs.values())
    evidence = {"spectra": tea, "references": drugs.values()}
    specbridge.write_report(result, "own.html", inputs="tea.csv", settings={"cell": 1}, **evidence)
    own, theirs = Report("own.html"), Report("cli.html")
    assert (own.text["conclusion"], own.plotted) == (theirs.text["conclusion"], theirs.plotted)
    assert own.facts["cell"] == "1"
    for results, given, message in (
        (result, {"spectra": tea}, "need references="),
        (replace(result, sample="other"), evidence, "need spectra="),
        ([], {}, "cannot show nothing"),
    ):
        with pytest.raises(specbridge.InputError, match=message):
            specbridge.write_report(results, "bad.html", **given)


def test_a_wide_table_is_split_with_nothing_lost():
    parts = list(rendering._fitted(Table(list(map(str, range(20))), [range(20)])))
    assert [part.rows[0][0] for part in parts] == [0, 0, 0]
    assert [cell for part in parts for cell in part.rows[0][1:]] == list(range(1, 20))
