"""The bridge with no PC: buttons, display, LED and log."""

import numpy as np
import pytest

import specbridge
from specbridge import InputError
from specbridge_firmware.bridge.storage.pending import CAPACITY
from specbridge_protocol import messages
from specbridge_protocol.files import build_file
from tests.display import text_on
from tests.support import band, fails_with


@pytest.fixture
def ready(virtual, drugs):
    """A bridge that has its library and its blank."""

    def prepare(extra=(), **options):
        device, bench = virtual(noise=0.001, baseline=0.1, **options)
        specbridge.load_library(device, [*drugs.values(), *extra])
        bench.panel.run_scan("blank")
        return device, bench

    return prepare


def measure(bench, sample):
    bench.optics.sample = sample
    bench.panel.run_scan("measure")
    return text_on(bench)


def test_each_verdict_is_shown_and_logged(ready, drugs):
    twin = drugs["aspirin"].replace(name="twin", y=drugs["aspirin"].y ** 1.01)
    device, bench = ready([twin])
    assert text_on(bench).startswith("BLANK STORED")
    assert measure(bench, drugs["caffeine"]).startswith("MATCH caffeine (modelled)")
    assert bench.panel.display.pixels[40:55].sum() > 300, "no spectrum is drawn"
    assert bench.panel.led
    assert measure(bench, drugs["aspirin"]).startswith("AMBIGUOUS")
    assert measure(bench, band(370, 6)).startswith("UNKNOWN Nothing in the library fits")
    assert measure(bench, None).startswith("UNKNOWN Too weak")
    assert text_on(bench).endswith("5 in log")
    verdicts = [device.fetch(scan_id).verdict for scan_id in device.pending()]
    assert verdicts == [None, "match", "ambiguous", "unknown", "unknown"]


def test_the_scans_number_and_the_blanks_age_are_shown(ready, drugs):
    device, bench = ready()
    assert text_on(bench).endswith("Blank is new #1 1 in log")
    bench.run(185)
    assert measure(bench, drugs["caffeine"]).endswith("Blank 3 min old #2 2 in log")
    bench.run(60)
    assert text_on(bench).endswith("Blank 4 min old #2 2 in log")
    scan = device.scan(225, 400, blank="ignore")
    assert text_on(bench).endswith(f"No blank used #{scan.id} 2 in log")


def test_an_sh1106_shows_the_same_picture_and_a_missing_display_stops_nothing(virtual):
    pictures = []
    for display in ("ssd1306", "sh1106", "none"):
        device, bench = virtual(sample=band(360), display=display)
        assert len(device.scan(350, 370).spectrum.x) == 21
        pictures.append(bench.panel.display.pixels)
    assert pictures[0].any()
    assert np.array_equal(pictures[0], pictures[1])


def test_measuring_needs_a_blank(virtual):
    device, bench = virtual()
    assert "ultrospec2000 225-400 nm 0 references" in text_on(bench)
    assert measure(bench, band()).startswith("NO BLANK")
    assert (device.pending(), bench.instrument.commands) == ([], [])


def test_a_bounce_starts_nothing_and_a_long_press_only_one_scan(virtual):
    device, bench = virtual()
    bench.panel.press("blank", 0.015)
    assert device.health()["scans"] == 0
    bench.panel.press("blank", 60)
    assert device.health()["scans"] == len(device.pending()) == 1


def test_a_second_press_stops_the_scan(ready):
    device, bench = ready()
    bench.panel.press("measure")
    bench.run(2)
    assert text_on(bench).startswith("MEASURING")
    bench.panel.run_scan("measure")
    assert text_on(bench).startswith("STOPPED")
    assert len(device.pending()) == 1


def test_a_silent_instrument_is_shown_and_the_led_blinks(ready):
    _, bench = ready()
    bench.instrument.tamper = lambda reply: b""
    assert measure(bench, band()).startswith("NO ANSWER")
    states = set()
    for _ in range(5):
        bench.run(0.06)
        states.add(bench.panel.led)
    assert states == {True, False}


@pytest.mark.parametrize(
    ("instrument", "at_the_panel", "shown"),
    [
        ("spectronic20d", {}, "NO ANSWER nothing was printed; press its Print key"),
        ("uv1800", {"percent": True}, "GARBLED Check its mode"),
        ("uv1800", {"pitch": 1}, "set a wider pitch at the panel"),
        ("uv1800", {"pitch": 20}, "POINT MISSING expected 399, got 398; the step must be"),
        ("uv1800", {"tamper": lambda reply: b""}, "is the instrument set to PC control?"),
        ("jenway6305", {"tamper": lambda reply: b""}, "the instrument needs DTR"),
        ("jenway6405", {"tamper": lambda reply: b""}, "is it in spectrum mode?"),
    ],
)
def test_the_cable_is_not_blamed_for_what_was_done_at_the_panel(
    virtual, instrument, at_the_panel, shown
):
    _, bench = virtual(instrument)
    vars(bench.instrument).update(at_the_panel)
    bench.panel.run_scan("blank")
    assert shown.replace(" ", "") in text_on(bench).replace(" ", "")


def test_what_an_instrument_sent_is_never_taken_for_advice(virtual):
    _, bench = virtual()
    bench.instrument.tamper = lambda reply: b"1; 2"
    bench.panel.run_scan("blank")
    assert text_on(bench).startswith("GARBLED Check its mode, baud rate and cable")


def test_nothing_is_written_to_flash_while_the_instrument_sends(ready):
    def files():
        return {path.name: path.stat().st_mtime_ns for path in bench.flash.rglob("*")}

    device, bench = ready()
    before, scan_id = files(), device.pending()[0]
    bench.panel.press("measure")
    with fails_with("BUSY"):
        device.link.ask(messages.CONFIRM, scan_id=scan_id)
    with fails_with("BUSY"):
        device.link.ask(messages.WRITE_FILE, offset=0, data=b"\xc1")
    while bench.instrument.commands[-1] != "RELEASE":
        assert files() == before
        bench.run(0.01)
    bench.run(2)
    assert files() != before


def test_a_full_log_is_announced_and_kept_until_it_is_collected(virtual, tmp_path):
    device, bench = virtual()
    specbridge.configure(device, span=(400, 402))
    for _ in range(CAPACITY):
        device.scan(400, 402, keep=True)
    assert text_on(bench).endswith("LOG FULL")
    bench.panel.run_scan("blank")
    assert text_on(bench).startswith("LOG FULL")
    with fails_with("LOG_FULL"):
        device.scan(400, 402)
    collected = [scan.id for scan, _ in specbridge.collect(device, tmp_path)]
    assert collected == list(range(1, CAPACITY + 1))
    assert len(list(tmp_path.iterdir())) == CAPACITY
    bench.panel.run_scan("blank")
    assert text_on(bench).startswith("BLANK STORED")


def test_a_damaged_scan_does_not_hold_up_the_rest(virtual, tmp_path):
    device, bench = virtual()
    first, second = (device.scan(400, 410, keep=True).id for _ in range(2))
    (bench.flash / f"data/{first}.scan").write_bytes(b"\xc0 rubbish")
    with fails_with("STORAGE", f"stay in the log: {first}"):
        list(specbridge.collect(device, tmp_path))
    assert [path.name for path in tmp_path.iterdir()] == [f"scan-{second}.csv"]


def test_a_damaged_upload_leaves_the_old_file(virtual):
    device, _ = virtual()
    grid = {"start": 1000, "step": 1000, "count": 5}
    file = build_file(messages.SETTINGS_FILE, instrument="genesys20", **grid)
    device.link.upload(messages.WRITE_FILE, file[:-1])
    with fails_with("STORAGE", "damaged"):
        device.link.ask(messages.COMMIT_FILE)
    assert specbridge.configure(device) == specbridge.Settings("ultrospec2000", 225, 400, 1)


def test_a_scan_that_the_instrument_cannot_make_is_not_stored(virtual):
    device, _ = virtual()
    with fails_with("BAD_ARGUMENT", "covers 325 to"):
        specbridge.configure(device, "genesys20")
    assert specbridge.configure(device) == specbridge.Settings("ultrospec2000", 225, 400, 1)


def test_references_that_do_not_cover_the_scan_are_left_out_by_name(virtual):
    device, _ = virtual()
    short = band(name="short").crop(250, 330)
    loaded = specbridge.load_library(device, [band(), short])
    assert (loaded.entries, loaded.left_out) == (1, ("short",))
    with pytest.raises(InputError, match="no reference covers 225-400"):
        specbridge.load_library(device, [short])


def test_a_long_name_is_cut_visibly(ready):
    sample = band(370, 6, name="é" * 40)
    device, bench = ready([sample])
    assert measure(bench, sample).startswith("MATCH ?????")
    assert device.fetch(device.pending()[-1]).nearest == "é" * 30 + "~"


def test_the_commands_configure_load_and_collect(cli, workdir, drugs):
    specbridge.write(drugs.values(), "drugs.csv")
    port = "--port sim://ultrospec2000?flash=board&sample=drugs.csv&noise=0.001"
    cli("library add lib.db drugs.csv")
    assert "230-380 nm" in cli(f"device configure {port} --range 230:380").out
    assert "Loaded 8 references" in cli(f"device load lib.db {port}").out
    assert "verdict: match, aspirin" in cli(f"scan {port}").out
    assert cli(f"device info {port} --json").json["logged"] == 1
    (row,) = cli(f"device collect scans {port} --json").json
    assert (row["verdict"], row["nearest"]) == ("match", "aspirin (modelled)")
    assert np.array_equal(specbridge.read(row["file"])[0].x, np.arange(230, 381))
    assert "load` again" in cli(f"device configure {port} --step 2").err
    assert "load` again" in cli(f"device info {port}").err


def test_a_logged_scan_can_be_loaded_as_the_signal(ready, drugs):
    device, bench = ready()
    measure(bench, drugs["aspirin"])
    scan_id = device.pending()[-1]
    device.link.ask(messages.LOAD_SIGNAL, scan_id=scan_id)
    values = np.frombuffer(device.link.download(messages.READ_SIGNAL), "<i4")
    assert np.array_equal(values / 1e6, device.fetch(scan_id).spectrum.y)
