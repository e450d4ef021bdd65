"""`direct://` over a serial line, with a simulator at its other end."""

import os
import shutil
import threading
import time
from types import SimpleNamespace

import numpy as np
import pytest
import serial

import specbridge
from specbridge import DeviceError, InputError
from specbridge.device.direct import kept_blank, pc_board
from specbridge.device.direct.protocol_direct import flash_folder
from specbridge.device.health.selftest import selftest
from specbridge_hil.instruments import simulator
from specbridge_hil.optics import Optics
from specbridge_hil.wire import LineSettings, carry
from tests.serial_lines import line_for_direct
from tests.support import ROOT, band, fails_with, posix_only

SAMPLE = band(420, x=np.arange(380.0, 461.0))


class Cable:
    """Plays the clock too: simulated time passes whenever the firmware sleeps."""

    def __init__(self, instrument, line):
        self.line, self.port = line, line.port
        self.url = f"direct://{self.port}"
        self.optics = Optics(None, 0, 0.3, np.random.default_rng(1))
        self.instrument = simulator(instrument)(self.optics)
        self.outward = self.inward = lambda data: data
        self.now = 0.0

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        if received := self.line.read():
            self.instrument.receive(self.outward(received), self.now)
        self.now += seconds
        if sent := self.instrument.take_output(self.now):
            self.line.write(self.inward(sent))


@pytest.fixture
def cable_to(monkeypatch, tmp_path):
    monkeypatch.setenv("SPECBRIDGE_HOME", str(tmp_path / "home"))
    cables = []

    def plug(instrument, real_time=False):
        cables.append(cable := Cable(instrument, line_for_direct(monkeypatch)))
        if not real_time:
            monkeypatch.setattr(pc_board, "time", cable)
        return cable

    yield plug
    for cable in cables:
        cable.line.close()


def scan(cable, instrument="ultrospec2000", **options):
    with specbridge.connect(cable.url) as device:
        return device.scan(410, 430, instrument=instrument, **options)


@pytest.mark.parametrize(
    "instrument",
    ["ultrospec2000", "uvmini1240", "uv1601", "genesys20", "jenway6305", "spectronic1001"],
)
def test_blank_and_sample_in_separate_commands(cli, cable_to, instrument):
    cable = cable_to(instrument)
    command = f"scan --port {cable.url} --instrument {instrument} --range 410:430 --json"
    cli(command, "--blank")
    cable.optics.sample = SAMPLE
    outcome = cli(command)
    assert outcome.json[0]["y"] == pytest.approx(SAMPLE.at(np.arange(410, 431)), abs=0.002)
    assert "no blank" not in outcome.err
    with specbridge.connect(cable.url) as device:
        assert device.pending() == [2]


@pytest.mark.parametrize("instrument", ["mapada1200", "ecros5300", "secomam", "uv1800"])
def test_a_blanks_gain_or_zero_lasts_to_the_next_command(cli, cable_to, instrument):
    cable = cable_to(instrument)
    command = f"measure --port {cable.url} --instrument {instrument} --at 420"
    cli(command, "--blank")
    cable.optics.sample = SAMPLE
    assert "A420  1.000" in cli(command).out


@pytest.mark.parametrize("instrument", ["jenway6405", "spectronic20d"])
def test_a_scan_that_a_person_makes(cable_to, instrument):
    cable = cable_to(instrument)
    cable.optics.sample, cable.optics.baseline = SAMPLE, 0
    cable.instrument.set_up_for(range(410, 431), one_by_one=False)
    truth = SAMPLE.at(np.arange(410, 431))
    assert scan(cable, instrument).spectrum.y == pytest.approx(truth, abs=0.0005)


def test_a_jenway_6405s_old_scan_does_not_pass_in_the_next_command(cable_to):
    cable = cable_to("jenway6405")
    for _ in range(2):
        cable.instrument.set_up_for(range(410, 431), one_by_one=False)
        scan(cable, "jenway6405")
    with fails_with("REFUSED", "same scan as before"):
        scan(cable, "jenway6405")
    (flash_folder(cable.port) / "printout").write_text("[")
    assert len(scan(cable, "jenway6405").spectrum.y) == 21


def test_the_stored_mark_of_a_printout_is_still_known(cable_to):
    cable = cable_to("jenway6405")
    cable.instrument.set_up_for(range(410, 431), one_by_one=False)
    flash_folder(cable.port).mkdir(parents=True)
    shutil.copy(ROOT / "tests/stored/1/printout", flash_folder(cable.port))
    with fails_with("REFUSED", "same scan as before"):
        scan(cable, "jenway6405")


def loopback_on(cable, instrument):
    with specbridge.connect(cable.url) as device:
        specbridge.configure(device, instrument, (400, 410))
        return list(selftest(device, lambda request: True))[-1]


def test_the_selftest_sends_nothing_to_an_instruments_own_usb_port(cable_to):
    cable = cable_to("jenway6705")
    assert loopback_on(cable, "jenway6705").outcome == "skipped"
    assert not cable.instrument.commands


def test_a_cables_failed_loopback_blames_no_part_of_a_board(cable_to):
    check = loopback_on(cable_to("ultrospec2000"), "ultrospec2000")
    assert check.outcome == "failed"
    assert "MAX3232" not in check.advice


def test_the_jenway_6705_is_read_within_one_connection(cable_to):
    cable = cable_to("jenway6705")
    cable.instrument.set_up_for([420], one_by_one=True)
    with specbridge.connect(cable.url) as device:
        device.read(420, instrument="jenway6705", blank="record")
        cable.optics.sample = SAMPLE
        assert device.read(420, instrument="jenway6705").absorbance == (1,)
    with specbridge.connect(cable.url) as device, fails_with("REFUSED", "start a new batch"):
        device.read(420, instrument="jenway6705")


def test_changes_to_the_line_are_kept_for_the_next_command(cli, cable_to):
    cable = cable_to("genesys20")
    cable.instrument.command_end, cable.instrument.lag_s = b"\0", 2
    cable.optics.sample, cable.optics.baseline = SAMPLE, 0
    scan = "--instrument genesys20 --range 410:430 --step 10"
    cli(f"device configure --port {cable.url} {scan} --end NUL --settle 2")
    (scan,) = cli(f"scan --port {cable.url} --json").json
    assert scan["y"] == pytest.approx(SAMPLE.at([410, 420, 430]), abs=0.0001)


def test_a_scan_in_real_time(cable_to):
    cable, done = cable_to("ultrospec2000", real_time=True), threading.Event()

    def serve():
        while not done.wait(0.002):
            cable.sleep(0.02)

    (thread := threading.Thread(target=serve)).start()
    try:
        assert scan(cable).spectrum.y.min() > 0.01
    finally:
        done.set()
        thread.join()


@pytest.mark.parametrize("age", [kept_blank.LIFETIME_S + 1, -60])
def test_an_old_blank_is_dropped_and_the_user_is_told(cli, cable_to, monkeypatch, age):
    cable = cable_to("ultrospec2000")
    with specbridge.connect(cable.url) as device:
        device.scan(410, 430, instrument="ultrospec2000", blank="record")
        monkeypatch.setattr(kept_blank, "time", SimpleNamespace(time=lambda: time.time() + age))
        with fails_with("NO_BLANK"):
            device.scan(410, 430, instrument="ultrospec2000", blank="require")
    outcome = cli(f"scan --port {cable.url} --instrument ultrospec2000 --range 410:430")
    assert "no blank was subtracted" in outcome.err


def test_a_failed_blank_does_not_bring_back_the_one_before(cable_to):
    scan(cable := cable_to("ultrospec2000"), blank="record")
    cable.inward = lambda data: b""
    with fails_with("SILENT"):
        scan(cable, blank="record")
    with fails_with("NO_BLANK"):
        scan(cable, blank="require")


def test_a_blank_serves_neither_another_port_nor_once_damaged(cable_to):
    scan(cable := cable_to("ultrospec2000"), blank="record")
    file = flash_folder(cable.port) / "blank"
    assert scan(cable).blank == "subtracted"
    file.write_bytes(file.read_bytes().replace(b"410000", b"409000"))
    assert scan(cable).blank == "none"
    scan(cable, blank="record")
    assert scan(cable_to("ultrospec2000")).blank == "none"


@posix_only("a pseudo-terminal")
def test_on_a_real_wire_dtr_is_raised_and_parity_is_sent_and_checked(cable_to, monkeypatch):
    cable, raised = cable_to("jenway6305"), []
    monkeypatch.setattr(serial.Serial, "cts", True)
    monkeypatch.setattr(serial.Serial, "_update_dtr_state", lambda port: raised.append(port.dtr))
    ours, theirs = LineSettings(1200), cable.instrument.line
    cable.outward = lambda data: carry(data, ours, theirs, strict=True)
    cable.inward = inward = lambda data: carry(data, theirs, ours, strict=False)
    assert scan(cable, "jenway6305").spectrum.y.min() > 0.01
    assert raised == [True, True]
    zero, one_with_its_parity = inward(b"0."), b"\xb1" + inward(b".")
    cable.inward = lambda data: inward(data).replace(zero, one_with_its_parity)
    with fails_with("GARBLED"):
        scan(cable, "jenway6305")


@posix_only("a pseudo-terminal")
def test_a_pulled_cable_is_named(cable_to):
    cable = cable_to("ultrospec2000")

    def pull(_):
        with open(os.devnull, "rb") as nothing:  # noqa: PTH123
            os.dup2(nothing.fileno(), cable.line.master)

    with fails_with("PORT", "lost direct://"):
        scan(cable, on_progress=pull)


def test_the_recorder_output_needs_a_pico(cable_to):
    with pytest.raises(DeviceError, match="no analogue input"):
        scan(cable_to("ultrospec2000"), "generic-recorder")


def test_a_missing_port_or_an_unusable_home_is_named(cable_to, tmp_path):
    cable = cable_to("ultrospec2000")
    with pytest.raises(InputError, match="needs a port"):
        specbridge.connect("direct://")
    with fails_with("PORT", "no such port"):
        specbridge.connect(f"direct://{tmp_path}/absent")
    (tmp_path / "home").write_text("a file")
    with pytest.raises(InputError, match="SPECBRIDGE_HOME"):
        specbridge.connect(cable.url)


def test_a_kept_blank_ages_between_commands(cable_to, monkeypatch):
    scan(cable := cable_to("ultrospec2000"), blank="record")
    monkeypatch.setattr(kept_blank, "time", SimpleNamespace(time=lambda: time.time() + 600))
    with specbridge.connect(cable.url) as device:
        cable.now += 600
        assert device.blank.age == pytest.approx(600, abs=30)


@pytest.mark.parametrize("instrument", ["ultrospec2000", "uvmini1240", "jenway6305"])
def test_a_readings_blank_is_kept_ages_and_expires(cable_to, monkeypatch, instrument):
    cable = cable_to(instrument)

    def read(later=0, **options):
        monkeypatch.setattr(kept_blank, "time", SimpleNamespace(time=lambda: later))
        with specbridge.connect(cable.url) as device:
            return device.read(420, instrument=instrument, **options)

    read(blank="record")
    cable.optics.sample = SAMPLE
    reading = read(600)
    assert (reading.absorbance[0], reading.blank_age) == (pytest.approx(1, abs=0.002), 600)
    assert read(kept_blank.LIFETIME_S + 1).blank == "none"


def test_a_time_course(cable_to):
    with specbridge.connect(cable_to("ultrospec2000").url) as device:
        (course,) = device.follow(420, 10, 2, instrument="ultrospec2000").spectra
    assert course.x == pytest.approx([0, 2, 4, 6, 8, 10], abs=0.05)
