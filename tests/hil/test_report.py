"""`device report`, and playing one back."""

import shutil

import numpy as np
import pytest

import specbridge
from specbridge import InputError, workflows
from specbridge.device.line.log import HEARD, LineLog
from specbridge_firmware.bridge import instruments
from specbridge_firmware.bridge.rs232.trace import Trace
from specbridge_firmware.bridge.storage.flash import Flash
from tests.support import ROOT, band, fails_with, firmware_with

STORED = ROOT / "tests/stored/1"
SAMPLE = band(400, x=np.arange(200.0, 601.0))
UNATTENDED = [
    name
    for name in instruments.NAMES
    if not any(getattr(instruments.load(name), flag) for flag in ("listens", "needs_blank"))
]


@pytest.mark.parametrize("instrument", [*UNATTENDED, "generic-stepped"])
def test_a_scan_that_followed_others_replays(virtual, workdir, instrument):
    device, bench = virtual(instrument, SAMPLE, noise=0.001)
    device.scan(380, 420, 2)
    scan = device.scan(390, 410, 2)
    commands = len(bench.instrument.commands)
    report = workflows.report_bridge(device, "report.txt")
    assert (report.notes["scan"], len(bench.instrument.commands)) == ("390 410 2 sample", commands)
    device, bench = virtual("replay", log="report.txt")
    assert np.array_equal(device.scan(390, 410, 2).spectrum.y, scan.spectrum.y)
    bench.replay.require_used_up()


def test_a_failure_at_the_buttons_outlasts_the_power_and_fails_alike_in_replay(virtual, workdir):
    device, bench = virtual(sample=SAMPLE)
    specbridge.configure(device, span=(300, 420))
    bench.panel.run_scan("blank")
    bench.instrument.tamper = lambda reply: reply.replace(b"0.0000", b"0.00#0", 1)
    bench.optics.sample = None
    bench.panel.run_scan("measure")
    bench.board.reset()
    assert workflows.report_bridge(device, "report.txt").notes["outcome"].startswith("GARBLED")
    with fails_with("GARBLED", "0.00#0"):
        virtual("replay", log="report.txt")[0].scan(300, 420)


def test_a_printout_that_was_refused_as_old_is_refused_in_replay(virtual, workdir):
    device, bench = virtual("jenway6405", SAMPLE)
    device.scan(390, 410, 2)
    bench.instrument.set_up_for = lambda *_, **__: None
    with fails_with("REFUSED", "same scan"):
        device.scan(390, 410, 2)
    workflows.report_bridge(device, "report.txt")
    with fails_with("REFUSED", "same scan"):
        virtual("replay", log="report.txt")[0].scan(390, 410, 2)


@pytest.mark.parametrize("instrument", ["ultrospec2000", "jenway6705", "spectronic20d"])
def test_readings_replay(virtual, workdir, instrument):
    device, _ = virtual(instrument, SAMPLE)
    device.read(390)
    reading = device.read(390)
    assert workflows.report_bridge(device, "report.txt").notes["readings"] == "390"
    assert virtual("replay", log="report.txt")[0].read(390).absorbance == reading.absorbance


def test_a_time_course_replays_from_what_its_report_says(virtual, workdir):
    device, _ = virtual("genesys20", SAMPLE, decay=0.01, baud=2400)
    specbridge.configure(device, line=specbridge.LineChanges(baud=2400))
    (course,) = device.follow(400, 20, 2.5).spectra
    assert workflows.report_bridge(device, "report.txt").notes["course"] == "20 s, every 2.5 s"
    (again,) = virtual("replay", log="report.txt")[0].follow(400, 20, 2.5).spectra
    assert np.array_equal(again.y, course.y)


def test_of_a_long_scan_the_end_is_kept_and_not_played(virtual, workdir):
    device, _ = virtual(sample=SAMPLE)
    device.scan(330, 400, 0.1)
    with pytest.warns(UserWarning, match="only the end of the traffic"):
        report = workflows.report_bridge(device, "report.txt")
    assert b"1.0000\r\n" in [event.data for event in report.events[-4:]]
    with pytest.raises(InputError, match="is incomplete"):
        virtual("replay", log="report.txt")


def test_a_slow_lines_bytes_join_into_lines(tmp_path):
    trace = Trace(Flash(f"{tmp_path}/"))
    trace.begin({})
    for byte in b"0.1\r\n0.2\r":
        trace.note(HEARD.encode(), bytes([byte]), 8)
    trace.save()
    assert b"<\x08\0\0\0\x050.1\r\n<\x30\0\0\0\x040.2\r" in (tmp_path / "data/trace").read_bytes()


@pytest.mark.parametrize(
    ("module", "code", "doubt", "note"),
    [
        ("app.py", "", "holds no traffic", "drivers"),
        ("app.py", "raise ValueError('planted')", "holds no traffic", "fault_1"),
        ("usb/server.py", "_CAPABILITIES &= 0xFFFF", "too old", "frames"),
    ],
)
def test_a_report_is_written_with_what_there_is(cli, workdir, module, code, doubt, note):
    firmware_with(workdir, module, code)
    command = "device report --port sim://ultrospec2000?firmware=firmware"
    assert doubt in cli(command).err
    assert note in LineLog.load("bridge-report.txt").notes
    assert "--force" in cli(command, code=1).err


def test_the_stored_report_plays_and_a_newer_one_is_refused(virtual, workdir):
    with fails_with("GARBLED", "0.9#"):
        virtual("replay", log=STORED / "report.txt")[0].scan(395, 405)
    text = (STORED / "report.txt").read_text("utf-8")
    (workdir / "newer").write_text(text.replace("report: format 1", "report: format 2"), "utf-8")
    with pytest.raises(InputError, match="report has format 2"):
        virtual("replay", log="newer")


def test_the_stored_trace_gives_the_stored_reports_traffic(virtual, workdir):
    (workdir / "flash/data").mkdir(parents=True)
    shutil.copy(STORED / "trace", "flash/data")
    report = workflows.report_bridge(virtual(flash="flash")[0], "report.txt")
    assert report.events == LineLog.load(STORED / "report.txt").events


def test_a_port_that_will_not_open_is_reported_too(cli, workdir):
    assert "no such port" in cli("device report r.txt --port direct://COM99").err
    text = (workdir / "r.txt").read_text("utf-8")
    assert all(words in text for words in ("COM99", "no such port", "ports", "Python"))
