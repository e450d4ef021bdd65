"""Who, when, with what and against which blank; and the figures behind a result."""

from datetime import datetime, timedelta

import pytest

import specbridge
from specbridge import workflows
from specbridge.events import Points
from specbridge.report.html.particulars import particulars
from tests.assays import solution
from tests.pages import Report, svg_text
from tests.support import band

PORT = "--port sim://ultrospec2000"
QUANTIFY = "quantify --standards standards.csv --amounts amounts.csv"


@pytest.fixture
def signed(cli):
    cli(f"who {PORT} --serial-number 0471 --operator", 'QC "<b>" 二')
    return {"Operator": 'QC "<b>" 二', "Instrument": "ultrospec2000", "Serial number": "0471"}


def time_in(text):
    return datetime.fromisoformat(text[:16])


@pytest.mark.parametrize(
    "command",
    ["scan --range 250:260", "measure --at 260", "kinetics --at 340 --duration 30s --interval 5s"],
)
def test_a_measurement_and_its_entry_keep_their_names(cli, signed, command):
    cli(f"{command} {PORT} --no-blank --report live.html")
    cli(f"who {PORT} --serial-number 9 --operator later")
    cli("history show 1 --report entry.html")
    for page in map(Report, ("live.html", "entry.html")):
        assert signed.items() <= page.particulars.items()
        assert page.particulars["Blank"] == "none subtracted by specbridge"
        assert abs(time_in(page.particulars["Measured"]) - datetime.now()) < timedelta(minutes=5)
    assert page.particulars["Reported"].endswith("by later")


def test_a_saved_scan_tells_when_its_blank_was_taken(signed, virtual, drugs):
    device, bench = virtual()
    device.scan(250, 290, blank="record")
    device.pause(1200)
    bench.optics.sample = drugs["caffeine"]
    specbridge.write(device.scan(250, 290, name="tea").spectrum, "tea.jdx")
    specbridge.write_report(specbridge.read("tea.jdx"), "r.html")
    page = Report("r.html")
    assert signed.items() <= page.particulars.items()
    taken = time_in(page.particulars["Blank"].removeprefix("subtracted, taken "))
    assert 20 <= (time_in(page.particulars["Measured"]) - taken).seconds / 60 <= 23
    assert "by the simulator's clock" in page.particulars["Blank"]
    ((_, nm, _),) = (row for row in page.rows["conclusion"] if row[:1] == ["tea"])
    assert float(nm) == pytest.approx(273, abs=1)


def test_a_live_curve_says_who_read_its_standards(signed, virtual, workdir, monkeypatch):
    device, bench = virtual()
    monkeypatch.setattr(bench, "insert", lambda _: None)
    heights = iter([0, 0.2, 0.4, 0.6])

    def answer(event):
        if isinstance(event, specbridge.Request):
            bench.optics.sample = band(280, height=next(heights))
            event.confirm()

    standards = workflows.Standards(amounts=[1, 2, 3], at=280)
    outputs = workflows.Outputs(report=workdir / "r.html")
    workflows.measure_standards(device, standards, outputs=outputs, on=answer)
    found = Report("r.html").particulars
    assert signed.items() <= found.items()
    assert found["Blank"].startswith("subtracted, taken 2")


def test_nothing_is_assumed_of_a_file_that_does_not_say(cli, signed, files):
    cli("identify tea.csv --library l.db --report r.html")
    page = Report("r.html")
    assert [text for name, text in page.particulars.items() if name != "Reported"] == [
        "not recorded"
    ] * 5
    assert "0° is the same shape" in page.text["conclusion"]
    assert page.text["repeat"].count("Signature") == 2


def test_what_was_collected_from_a_board_has_no_time_or_operator(cli, signed, home, workdir):
    port = f"{PORT}?flash={workdir / 'flash'}"
    cli(f"scan {port} --range 250:260 --no-blank")
    for file in home.glob("logbook.db*"):
        file.unlink()
    cli(f"device collect scans {port}")
    cli("history show 1 --report r.html")
    found = Report("r.html").particulars
    assert {found[name] for name in ("Operator", "Measured", "Serial number")} == {"not recorded"}


def test_a_serial_number_belongs_to_one_instrument(cli, signed):
    assert cli("who --json").json["serial_numbers"] == {"ultrospec2000 (simulated)": "0471"}
    cli("scan --port sim://uv1601 --range 250:260 --no-blank --report r.html")
    assert Report("r.html").particulars["Serial number"] == "not recorded"


def test_a_damaged_file_of_names_stops_no_measurement(cli, signed, home):
    (home / "who.toml").write_text("format = 1\noperator = 7")
    assert "who.toml cannot be read" in cli(f"scan {PORT} --range 250:260 -o a.csv").err
    assert "expected text in quotes" in cli("who --operator QC", code=1).err


def test_the_variable_overrides_the_saved_name_and_says_so(cli, monkeypatch):
    monkeypatch.setenv("SPECBRIDGE_OPERATOR", "night shift")
    assert "stays night shift" in cli("who --operator QC").err


def test_origins_that_differ_are_all_given():
    at = "2026-03-14T{}:00+01:00".format
    found = particulars(
        [
            {"measured": at("09:30"), "blank": "subtracted", "blank measured": at("09:10")},
            {"measured": at("10:05"), "blank": "none", "operator": "QC"},
            {"DATE": "03/04/05", "Analyst": "R&D", "Serial": "17U1"},
        ]
    )
    assert found["Measured"] == "2026-03-14 09:30 to 10:05 (UTC+0100); 03/04/05"
    assert found["Operator"] == "QC; R&D (not recorded for 1 of 3 spectra)"
    assert found["Blank"] == (
        "subtracted for 1 of 3, taken 2026-03-14 09:10 (UTC+0100); "
        "none subtracted by specbridge for 1 of 3; not recorded for 1 of 3"
    )


def test_a_band_in_transmittance_is_a_dip(workdir):
    absorbance = band(270, name="dye")
    light = absorbance.replace(y=100 * 10**-absorbance.y, y_unit="percent_transmittance")
    specbridge.write_report(light, "r.html")
    assert "dye: strongest band at 270.0 nm" in Report("r.html").text["conclusion"]


@pytest.mark.parametrize("method", ["least-squares", "zero-crossing", "pls"])
def test_an_assay_shows_the_absorbance_behind_each_amount(cli, files, method):
    cli(f"{QUANTIFY} tablet.csv --method {method} --report r.html")
    rows = [row for row in Report("r.html").rows["details"] if row[:1] == ["tablet"]]
    assert [row[1] for row in rows] == ["a (mg/L)", "b (mg/L)"]
    for _, _, nm, absorbance, *_ in rows:
        assert float(absorbance) == pytest.approx(solution(10, 14).at(float(nm)), abs=0.003)


def test_a_legend_keeps_its_equation_whole(cli, files, workdir):
    (workdir / "one.csv").write_text("sample,a\ns1,1\ns2,2\ns3,3\n")
    heights = {"s1": 0.171, "s2": 0.344, "s3": 0.515}
    specbridge.write([band(270, height=h, name=name) for name, h in heights.items()], "s.csv")
    cli("quantify --standards s.csv --amounts one.csv --plot-calibration p.svg")
    words = svg_text((workdir / "p.svg").read_bytes())
    assert ("y = 0.172 x" in words, "r = 0.9999" in words, "…" in words) == (True, True, False)


def test_a_stopped_run_gives_its_cause_without_a_code(signed, virtual, workdir):
    device, _ = virtual()

    def stop(event):
        if isinstance(event, Points) and event.x[-1] > 20:
            device.cancel()

    with pytest.raises(specbridge.DeviceError, match="ABORTED"):
        workflows.follow_reaction(
            device,
            workflows.Schedule(wavelengths=[340], duration=3000, interval=5),
            workflows.Evaluation("linear"),
            outputs=workflows.Outputs(report=workdir / "r.html"),
            on=stop,
        )
    page = Report("r.html")
    assert ("stopped" in page.text["conclusion"], "[" in page.text["conclusion"]) == (True, False)
    assert signed.items() <= page.particulars.items()
