"""Loading methods into a bridge, checking its arithmetic for them, and collecting their results."""

import csv
import shutil
from importlib import import_module
from pathlib import Path

import pytest

import specbridge
from specbridge import InputError, Spectrum
from specbridge.device.install.firmware import firmware_folder
from specbridge.device.methods.loading import methods_on_device
from specbridge.device.methods.logged import pending_results
from tests.methods import DNA, RATE, choose, flat, method_file, read_alone, with_method
from tests.support import band, fails_with

PORT = "--port sim://ultrospec2000?flash=board"


def firmware_with(tmp_path, module, right, wrong):
    folder = shutil.copytree(firmware_folder(), tmp_path / "firmware")
    file = folder / "bridge" / module
    text = file.read_text("utf-8")
    assert right in text
    file.write_text(text.replace(right, wrong), "utf-8")
    return folder


def table(path):
    return list(csv.DictReader(Path(path).read_text("utf-8-sig").splitlines()))


def test_a_library_and_methods_are_replaced_apart_and_info_lists_them(cli):
    with specbridge.Library("drugs.db", create=True) as library:
        library.add([band()])
    assert cli(f"device load drugs.db dsdna --at 595 {PORT}").out.splitlines() == [
        "Loaded 1 references",
        "Methods on the device: dsdna, A595",
    ]
    cli(f"device load drugs.db {PORT}")
    assert "methods     dsdna, A595" in cli(f"device info {PORT}").out
    cli(f"device load --no-methods {PORT}")
    facts = cli(f"device info --json {PORT}").json
    assert (facts["references"], facts["methods"], facts["results"]) == (1, [], 0)


def test_a_saved_curve_is_a_method(virtual, tmp_path):
    curve = specbridge.fit_curve([0, 5, 10], [0, 0.501, 1], unit="µg/L", wavelength=510)
    specbridge.write_curve(curve, tmp_path / "iron.json")
    _, bench = with_method(virtual(), tmp_path / "iron.json")
    assert "6.997 ug/L" in read_alone(bench, flat(0.7))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "name a library or methods"),
        ("dsdan", "dsdna"),
        ("bradford", "needs a standard curve"),
        ("dsdna dsdna", "a name of its own"),
        ("dsdna --set epsilon=2", "none of these methods uses a value named 'epsilon'"),
        ("dsdna --set dilution=0", "above zero"),
        ("dsdna --no-methods", "contradicts"),
        ("--at 100", "190 to 1100"),
        ("paracetamol --set weight=150", "needs volume"),
        (" ".join(f"--at {nm}" for nm in range(400, 407)), "7 wavelengths"),
    ],
)
def test_what_the_device_cannot_run_is_refused_and_changes_nothing(cli, arguments, cause):
    cli(f"device load rna {PORT}")
    assert cause in cli(f"device load {arguments} {PORT}", code=1).err
    assert cli(f"device info --json {PORT}").json["methods"] == ["rna"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("range = [240, 280]\n[results.top]\nformula = 'Amax'", "scans a range"),
        (RATE.replace("30", "3000"), "601 readings"),
        ("wavelengths = [500]\n[results.x]\nformula = '1e-25 * A500'", "use another unit"),
    ],
)
def test_a_method_beyond_the_device_is_refused(virtual, text, cause):
    with pytest.raises(InputError, match=cause):
        specbridge.load_methods(virtual()[0], [method_file(text)])


def test_old_firmware_says_to_upgrade_and_does_all_else(virtual, tmp_path):
    old = firmware_with(tmp_path, "usb/server.py", "| Capability.METHODS", "")
    device, _ = virtual(firmware=old)
    with fails_with("UNKNOWN_REQUEST", "upgrade it with `specbridge device install`"):
        specbridge.load_methods(device, ["dsdna"])
    assert (methods_on_device(device), specbridge.collect_results(device, tmp_path)) == ((), [])
    assert "formula" not in {check.stage for check in specbridge.validate(device).checks}


@pytest.mark.parametrize(
    ("module", "right", "wrong", "stages"),
    [
        ("numbers.py", "_LN_2 = 693147180", "_LN_2 = 693147190", {"formula", "curve"}),
        ("numbers.py", "(size + scale // 2)", "size", {"formula", "curve", "rate"}),
        ("calculator.py", "60_000", "60_001", {"rate"}),
        ("calculator.py", '"most": (1,', '"most": (-1,', {"formula"}),
        ("calculator.py", '"ceiling": (1,', '"ceiling": (0,', {"curve"}),
    ],
)
def test_validate_catches_a_fault_in_the_arithmetic(
    virtual, tmp_path, monkeypatch, module, right, wrong, stages
):
    monkeypatch.setattr("specbridge.device.validation.checks.validation_cases", list)
    device, _ = virtual(firmware=firmware_with(tmp_path, f"methods/{module}", right, wrong))
    result = specbridge.validate(device)
    assert not result.passed
    assert {check.stage for check in result.checks if not check.passed} == stages


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("dsdna", {"dilution": 12.5}),
        ("rna", {"path_length": 0.2}),
        ("protein-a280", {"epsilon": 0.66}),
        ("od600", {"cells_per_od": 8e8}),
        ("paracetamol", {"weight": 180, "volume": 20_000, "tablet_weight": 600, "stated": 500}),
    ],
)
@pytest.mark.filterwarnings("ignore:result-1. (A260/A280 is|content fails)")
def test_the_buttons_give_what_measure_gives(virtual, tmp_path, name, values):
    device, bench = with_method(virtual(baseline=0.1), name, values=values)
    read_alone(bench, Spectrum([250, 280, 600], [0.56, 0.2777, 0.3]))
    host = specbridge.measure(device, method=name, values=values)
    ((alone, _),) = specbridge.collect_results(device, tmp_path)
    assert (alone.outcomes, alone.values) == (host.outcomes, host.values)
    assert alone.results.keys() == host.results.keys()
    for key, found in host.results.items():
        assert alone.results[key].value == pytest.approx(found.value, rel=1e-9)
        assert alone.results[key].unit == found.unit


@pytest.fixture
def measured(virtual, workdir):
    """A board whose log has two DNA samples, a rate and a blank scan."""
    device, bench = virtual(flash="board", decay=0)
    specbridge.load_methods(device, ["dsdna", method_file(RATE)], values={"dilution": 50})
    bench.panel.run_scan("blank")
    choose(bench)
    read_alone(bench, Spectrum([260, 280], [0.6, 0.4]))
    read_alone(bench, DNA)
    choose(bench)
    read_alone(bench, flat(1))
    device.close()


def test_collect_makes_one_table_and_a_logbook_entry_for_each(measured, cli, monkeypatch):
    monkeypatch.setenv("SPECBRIDGE_HOME", "home")
    assert cli(f"device info --json {PORT}").json["results"] == 3
    said = cli(f"device collect day {PORT}")
    assert "result-2, dsdna: concentration 1850 µg/mL, A260/A280 1.850" in said.out
    assert "result-1: A260/A280 is low" in said.err
    rows = table("day/results.csv")
    assert [row["concentration (µg/mL)"] for row in rows] == ["1500.0", "1850.0", ""]
    assert (rows[1]["A260"], float(rows[1]["dilution"])) == ("0.74", 50)
    assert rows[2]["slope (A/min)"] == "0.0"
    assert specbridge.read("day/result-3.csv")[0].x_unit == "s"
    book = specbridge.Logbook()
    rate, clean, impure = [entry for entry in book.search() if entry.method]
    assert (clean.kind, clean.sample, clean.warnings) == ("collect", "result-2", ())
    assert (len(impure.warnings), rate.blank, clean.blank) == (1, "none", "subtracted")
    assert list(book.open(clean.id).spectra[0].y) == [0.74, 0.4]
    assert cli(f"device collect day {PORT}").out == "The log is empty\n"


def test_collect_gives_json_and_never_overwrites(measured, cli, workdir):
    (workdir / "results.xlsx").write_text("mine")
    scan, *results = cli(f"device collect . --format xlsx --json {PORT}").json
    assert (scan["kind"], results[1]["kind"]) == ("scan", "result")
    assert results[1]["results"]["concentration"]["value"] == 1850
    assert (results[1]["file"], results[1]["time"]) == ("results-2.xlsx", None)


def test_results_stay_on_the_board_until_their_table_is_written(measured, virtual, workdir):
    device, _ = virtual(flash="board")
    (workdir / "taken").touch()
    with pytest.raises(InputError):
        specbridge.collect_results(device, "taken")
    assert len(specbridge.collect_all(device, "scans")) == 1
    assert pending_results(device) == [1, 2, 3]


@pytest.mark.parametrize(("damaged", "rows"), [("2.result", 2), ("1.scan", 3)])
def test_a_damaged_file_does_not_hold_up_the_results(measured, cli, workdir, damaged, rows):
    file = workdir / "board/data" / damaged
    file.write_bytes(file.read_bytes()[:-9])
    assert "stay in the log" in cli(f"device collect day {PORT}", code=1).err
    assert (len(table("day/results.csv")), file.exists()) == (rows, True)


@pytest.mark.filterwarnings("ignore:result-1. A260/A280 is low")
def test_a_collection_that_broke_off_enters_no_result_twice(measured, virtual, monkeypatch):
    def unplugged(*_):
        raise specbridge.DeviceError("LINK", "the cable was pulled")

    device, _ = virtual(flash="board")
    with monkeypatch.context() as patch:
        patch.setattr(
            import_module("specbridge.workflows.collect_results"), "confirm_result", unplugged
        )
        with pytest.raises(specbridge.DeviceError):
            specbridge.collect_results(device, "day")
    specbridge.collect_results(device, "day")
    entered = [entry.sample for entry in specbridge.Logbook().search() if entry.method]
    assert entered == ["result-3", "result-2", "result-1"]
