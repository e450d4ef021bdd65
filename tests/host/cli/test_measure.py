"""`measure` and `methods`, on the virtual bench."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest

import specbridge

FULL = "sim://ultrospec2000?sample=dna.csv&flash=board"
EMPTY = "sim://ultrospec2000?flash=board"
NM = np.arange(200.0, 701)


@pytest.fixture(autouse=True)
def dna(workdir, monkeypatch):
    monkeypatch.setenv("SPECBRIDGE_HOME", str(workdir / "home"))
    y = np.interp(NM, [200, 210, 230, 260, 280, 320, 500, 700], [9, 9, 0.3, 0.74, 0.4, 0, 0.3, 0.3])
    specbridge.write([specbridge.Spectrum(NM, y, "dna", "nm", "absorbance")], "dna.csv")


@pytest.fixture
def typing(monkeypatch):
    """Someone at a terminal, who types these lines."""

    def type_in(*lines):
        left = iter(lines)

        def answer():
            if isinstance(line := next(left), str):
                return line
            raise line

        monkeypatch.setattr("sys.stdin.isatty", lambda: True)
        monkeypatch.setattr("builtins.input", answer)

    return type_in


def measured(cli, options, port=FULL, code=0):
    return json.loads(cli(f"measure --port {port} --json {options}", code=code)[1])


def table(path):
    return list(csv.DictReader(Path(path).read_text("utf-8-sig").splitlines()))


def own(text):
    Path("own.toml").write_text(f"format = 1\n{text}")


def test_a_blank_and_then_a_method(cli):
    (blank,) = measured(cli, "--method dsdna --blank", EMPTY)
    assert (blank["blank"], blank["results"]) == ("recorded", {})
    (found,) = measured(cli, "--method DSDNA --dilution 10 --name liver --repeats 3")
    assert (found["sample"], found["blank"], found["warnings"]) == ("liver", "subtracted", [])
    assert [reading["nm"] for reading in found["readings"]] == [260, 280]
    assert found["results"]["concentration"]["value"] == pytest.approx(370, rel=0.02)
    assert len(found["readings"][0]["repeats"]) == 3


def test_over_range_transmittance_and_a_missing_blank_are_said(cli):
    _, out, err = cli(f"measure --port {FULL} --at 205 --at 600 --transmittance")
    assert "%T205  over-range" in out
    assert float(out.split()[-1]) == pytest.approx(50, abs=5)
    assert "no blank was subtracted" in err


def test_a_path_length_that_seems_to_be_in_mm_is_doubted(cli):
    command = f"measure --port {FULL} --no-blank --method dsdna --path-length"
    assert "in mm, give 1" in cli(command, 10).err
    assert "path length" not in cli(command, 0.1).err


def test_a_table_says_who_measured_with_what_and_that_it_was_simulated(cli):
    cli(f"who --port {FULL} --operator QC --serial-number 17U")
    cli(f"measure --port {FULL} --no-blank --at 260 -o table.csv")
    (row,) = csv.DictReader(Path("table.csv").read_text("utf-8-sig").splitlines())
    origin = [row[column] for column in ("operator", "instrument", "serial number", "simulated")]
    assert origin == ["QC", "ultrospec2000", "17U", "True"]


def test_an_old_blank_is_warned_of(virtual):
    device, _ = virtual()
    own("wavelengths = 260\nblank_minutes = 0.1")
    specbridge.measure(device, method="own.toml", blank="record")
    device.pause(10)
    assert "old; measure it again" in specbridge.measure(device, method="own.toml").warnings[0]


@pytest.mark.parametrize(
    ("nm", "code", "word"), [(280, 0, "pass"), (260, 3, "FAIL"), (205, 4, "not")]
)
def test_pass_or_fail(cli, nm, code, word):
    own(f"results.x = {{ formula = 'A{nm}', pass = {{ max = 0.6 }} }}")
    assert f": {word}" in cli(f"measure --port {FULL} --method own.toml", code=code)[1]


def test_a_curve(cli):
    assert "--save-calibration" in cli(f"measure --port {FULL} --method bradford", code=1)[2]
    curve = specbridge.fit_curve([0, 1, 2, 3], [0, 0.21, 0.39, 0.6], unit="g/L", wavelength=595)
    specbridge.write_curve(curve, "bsa.json")
    measured(cli, "--method bradford --blank", EMPTY)
    (found,) = measured(cli, "--method bradford --curve bsa.json --dilution 2")
    amount = found["results"]["concentration"]
    assert amount["low"] < 3 < amount["high"]
    assert amount["unit"] == "g/L"
    assert "made at 595" in cli(f"measure --port {FULL} --method bca --curve bsa.json", code=1)[2]


def test_the_page_of_a_curve_method_shows_the_curve(cli):
    specbridge.write_curve(specbridge.fit_curve([0, 1, 2, 3], [0, 0.21, 0.39, 0.6]), "bsa.json")
    measured(cli, "--method bradford --curve bsa.json --report r.html")
    page = Path("r.html").read_text("utf-8")
    assert "The standard curve with the samples" in page
    assert "detection limit" in page


@pytest.mark.parametrize(
    ("zero", "blank", "is_doubted"), [(0.3, FULL, True), (0.3, EMPTY, False), (0, FULL, False)]
)
def test_a_reagent_that_would_be_subtracted_twice(cli, typing, zero, blank, is_doubted):
    readings = [zero + each for each in (0, 0.21, 0.39, 0.6)]
    specbridge.write_curve(specbridge.fit_curve([0, 1, 2, 3], readings), "bsa.json")
    (found,) = measured(cli, "--method bradford --curve bsa.json --blank", blank)
    assert ("subtracted twice" in str(found["warnings"])) == is_doubted
    typing("s", "q")
    asked = cli(f"measure --port {blank} --method bradford --curve bsa.json")[2]
    loaded = cli(f"device load bradford --curve bsa.json --port {blank}")[2]
    assert ("not the reagent" in asked) == ("not the reagent" in loaded) == bool(zero)


def test_the_intercept_of_a_line_through_a_bend_is_not_taken_for_reagent(cli):
    specbridge.write_curve(specbridge.fit_curve([0, 1, 2, 3], [0, 0.5, 0.8, 0.9]), "bsa.json")
    assert "reagent" not in cli(f"device load bradford --curve bsa.json --port {FULL}")[2]


def test_a_range(cli):
    own("range = [250, 270]\nresults = { top = 'Amax', at = 'nm_max' }")
    measured(cli, "--method own.toml --blank", EMPTY)
    (found,) = measured(cli, "--method own.toml")
    assert found["results"]["at"]["value"] == pytest.approx(260, abs=1)
    assert found["results"]["top"]["value"] == pytest.approx(0.74, abs=0.02)


def test_a_rate(cli):
    own("wavelengths = 600\nrate = { duration = 30, interval = 3 }\nresults.U = '-10 * rate'")
    (found,) = measured(cli, "--method own.toml -o t.csv --report r.html", f"{FULL}&decay=0.002")
    assert float(table("t.csv")[0]["slope (A/min)"]) == pytest.approx(-0.3 * 0.002 * 60, rel=0.25)
    assert "The readings and the fit" in Path("r.html").read_text("utf-8")
    assert found["results"]["U"]["value"] == pytest.approx(10 * 0.3 * 0.002 * 60, rel=0.25)


def test_a_rate_is_fitted_from_the_end_of_its_delay():
    own("wavelengths = 340\nrate = { duration = 20, interval = 5, delay = 10 }\nresults.U = 'rate'")
    fit = specbridge.measure(f"{FULL}&decay=0.002", method="own.toml").rate_fit
    assert (fit.points, fit.window) == (5, pytest.approx((10, 30), abs=0.1))


def test_a_series_is_named_at_the_prompt(cli, typing):
    typing("", "=liver", "", "q")
    _, _, err = cli(f"measure --port {FULL} --method dsdna -o t.csv --report r.html")
    assert err.index("Put in the blank") < err.index("Put in sample 1")
    assert [row["sample"] for row in table("t.csv")] == ["'=liver", "sample 2"]
    assert float(table("t.csv")[1]["concentration (µg/mL)"]) == pytest.approx(37, rel=0.02)
    assert "2 samples measured" in Path("r.html").read_text("utf-8")


def test_ctrl_c_keeps_the_samples_of_a_list(cli, typing):
    Path("list.csv").write_text("Sample;Dilution\na;2,5\nb;\nc;\nd;3\n")
    typing("", "", "s", "", KeyboardInterrupt())
    found = measured(cli, "--method dsdna --samples list.csv -o t.csv", code=130)
    assert [(each["sample"], each["values"]["dilution"]) for each in found] == [
        ("a", 2.5),
        ("c", 1),
    ]
    assert [row["sample"] for row in table("t.csv")] == ["a", "c"]
    entries = json.loads(cli("history --json")[1])
    assert [(e["kind"], e["sample"]) for e in entries[:2]] == [("measure", "c"), ("measure", "a")]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--at 260 --name a --name b", "nobody can be asked"),
        ("", "say where to read"),
        ("--method dna", "choose from bca, bradford, dsdna"),
        ("--at 260 --dilution 2", "no effect"),
        ("--method dsdna --dilution 0", "above zero"),
        ("--method protein-a280 --set epsilom=2", "nearest names are 'epsilon'"),
    ],
)
def test_a_mistake(cli, options, message):
    assert message in cli(f"measure --port {FULL} {options}", code=1)[2]


def test_a_copy_is_listed_and_used(cli):
    cli("methods copy dsdna my-dna")
    copy = Path("home/methods/my-dna.toml")
    copy.write_text(copy.read_text("utf-8").replace("50 * A260", "33 * A260"), "utf-8")
    assert "my-dna" in cli("methods")[1]
    assert "33 * A260" in cli("methods show My_DNA")[1]
    assert "exists already" in cli("methods copy rna my-dna", code=1)[2]
    assert "shipped" in cli("methods copy rna dsdna", code=1)[2]


@pytest.mark.parametrize("typed", ["260nm", "260NM"])
def test_a_wavelength_may_have_its_unit(cli, typed):
    assert "A260  0.74" in cli(f"measure --port {FULL} --no-blank --at {typed}").out


@pytest.mark.parametrize("typed", ["1:50", "1/50", "50x", "1+49"])
def test_a_dilution_as_chemists_write_it(cli, workdir, typed):
    (workdir / "list.csv").write_text(f"sample,dilution\nliver,{typed}\n")
    for given in f"--dilution {typed}", "--samples list.csv":
        (found,) = measured(cli, f"--method dsdna --no-blank {given}")
        assert found["results"]["concentration"]["value"] == pytest.approx(0.74 * 50 * 50, 0.01)


def test_a_dilution_or_wavelength_that_is_none_says_what_to_type(cli):
    assert "write 10 or 1:10" in cli("measure --method dsdna --dilution 2:5", code=1).err
    assert "write it as 595" in cli("measure --at 2um", code=2).err


@pytest.mark.parametrize("command", ["measure", "kinetics --duration 3 --interval 1"])
def test_a_partial_blank_names_both_ways_out(cli, command):
    measured(cli, "--at 260 --blank", EMPTY)
    said = cli(f"{command} --port {FULL} --at 260 --at 280", code=1).err
    assert "does not cover 280 nm" in said
    assert "--no-blank" in said
    assert "scan" not in said


@pytest.mark.parametrize("command", ["measure", "kinetics --duration 3 --interval 1"])
def test_no_blank_is_not_offered_where_the_instrument_needs_one(cli, command):
    said = cli(f"{command} --port sim://mapada1200 --at 400", code=1).err
    assert "measure a blank at 400 nm" in said
    assert "--no-blank" not in said
