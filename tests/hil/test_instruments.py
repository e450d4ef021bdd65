"""Every driver against its simulator, through the whole bridge."""

import re
from typing import NamedTuple

import numpy as np
import pytest

import specbridge
from specbridge import DeviceError
from tests.support import band, fails_with

SPAN = 340, 360
SAMPLE = band(349, 6, 1.5, x=np.arange(300.0, 401.0))
TRUTH = SAMPLE.at(np.arange(340, 361))


class Model(NamedTuple):
    resolution: float
    ceiling: float
    # Matches the reply that holds the value at 350 nm, which is the pattern's group.
    point: bytes


MODELS = {
    "ultrospec2000": Model(0.0001, 4, rb"(1\.4793)\r\n"),
    "uvmini1240": Model(0.001, 4, rb"350\.0  (1\.479)\0"),
    "uv1601": Model(0.001, 4, rb"350\.0  (1\.479)\0"),
    "uv1800": Model(0.001, 4, rb"350\.0  (1\.479)\0"),
    "genesys20": Model(0.0001, 2.5, rb"(1\.4793)\r\n"),
    "jenway6305": Model(0.001, 3, rb"(1\.479)\t350\r\n"),
    "spectronic1001": Model(0.000147, 4, rb" 3500, (10063)\r\n"),
}
FAULTS = {
    "missing": lambda reply, at: b"",
    "repeated": lambda reply, at: reply * 2,
    "garbled": lambda reply, at: reply[:at] + b"#" + reply[at + 1 :],
    "first digit lost": lambda reply, at: reply[:at] + reply[at + 1 :],
    "third digit doubled": lambda reply, at: reply[: at + 4] + reply[at + 3 :],
    "end lost": lambda reply, at: reply.rstrip(b"\r\n\0"),
}
# The Ultrospec and the Spectronic cannot be asked for a point again.
OUTCOMES = {
    "ultrospec2000": dict.fromkeys(FAULTS, "GARBLED")
    | {"missing": "MISSING_POINT", "repeated": "EXTRA_POINT"},
    "uvmini1240": {"repeated": "EXTRA_POINT"},
    "uv1601": {"repeated": "EXTRA_POINT"},
    "uv1800": {"repeated": "EXTRA_POINT"},
}
OUTCOMES["spectronic1001"] = OUTCOMES["ultrospec2000"]


@pytest.fixture(params=MODELS)
def name(request):
    return request.param


def assert_true(scan, name):
    assert scan.spectrum.y == pytest.approx(TRUTH, abs=0.51 * MODELS[name].resolution)


def damage(bench, name, fault, times):
    """Tampers with the point at 350 nm. Gives the list of replies that were hit."""
    hit = []

    def tamper(reply):
        if len(hit) < times and (point := re.fullmatch(MODELS[name].point, reply)):
            hit.append(reply)
            return FAULTS[fault](reply, point.start(1))
        return reply

    bench.instrument.tamper = tamper
    return hit


def test_the_command_line_returns_the_files_values(cli, name):
    specbridge.write(SAMPLE, "sample.csv")
    start = 345 if name in ("genesys20", "jenway6305") else 225
    cli(f"scan --port sim://{name}?sample=sample.csv --range {start}:400 --step 1 -o scan.csv")
    (scan,) = specbridge.read("scan.csv")
    assert scan.x.tolist() == list(range(start, 401))
    truth = np.interp(scan.x, SAMPLE.x, SAMPLE.y)
    assert scan.y == pytest.approx(truth, abs=0.52 * MODELS[name].resolution)


def test_a_blank_takes_the_cuvette_away(virtual, name):
    device, bench = virtual(name, baseline=0.9)
    assert device.scan(*SPAN).spectrum.y.min() > 0.25
    device.scan(338, 362, blank="record")
    bench.optics.sample = SAMPLE
    spectrum = device.scan(*SPAN, 2, blank="require").spectrum
    assert spectrum.y == pytest.approx(TRUTH[::2], abs=1.01 * MODELS[name].resolution)


def test_over_range_is_flagged_even_when_a_blank_would_bring_it_into_range(virtual, name):
    device, bench = virtual(name, sample=band(350, 1000, 0.5))
    device.scan(*SPAN, blank="record")
    bench.optics.sample = sample = band(350, 4, 9)
    scan = device.scan(*SPAN)
    assert scan.over_range == tuple(sample.x[sample.y > MODELS[name].ceiling])
    assert np.isnan(scan.spectrum.y).sum() == len(scan.over_range)


@pytest.mark.parametrize("polls", [1, 4])
def test_the_scan_after_an_abort_is_of_the_new_sample(virtual, name, polls):
    device, bench = virtual(name, sample=band(355))
    scanning = []

    def press_ctrl_c(progress):
        scanning.append(progress.activity == "scanning" and (polls == 1 or progress.done > 0))
        if sum(scanning) == polls:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        device.scan(*SPAN, on_progress=press_ctrl_c)
    bench.optics.sample = SAMPLE
    assert_true(device.scan(*SPAN), name)


def test_silence_is_named_and_the_scan_works_once_the_cable_is_back(virtual, name):
    device, bench = virtual(name, sample=SAMPLE)
    bench.instrument.tamper = lambda reply: b""
    with fails_with("SILENT"):
        device.scan(*SPAN)
    bench.instrument.tamper = lambda reply: reply
    assert_true(device.scan(*SPAN), name)


def test_a_damaged_point_is_read_again_or_fails_by_name(virtual, name):
    device, bench = virtual(name, sample=SAMPLE)
    failures = {}
    for fault in FAULTS:
        hit = damage(bench, name, fault, times=1)
        try:
            assert_true(device.scan(*SPAN), name)
        except DeviceError as error:
            failures[fault] = error.code
        assert hit, fault
    assert failures == OUTCOMES.get(name, {})


def test_a_point_that_stays_garbled_fails_the_scan(virtual, name):
    device, bench = virtual(name, sample=SAMPLE)
    damage(bench, name, "garbled", times=100)
    with fails_with("GARBLED"):
        device.scan(*SPAN)
    assert device.pending() == []


@pytest.mark.parametrize("name", ["uvmini1240", "uv1601", "spectronic1001"])
def test_a_fine_step(virtual, name):
    spectrum = virtual(name, sample=SAMPLE)[0].scan(348, 351, 0.5).spectrum
    assert spectrum.y == pytest.approx(SAMPLE.at(np.arange(348, 351.5, 0.5)), abs=0.00051)


@pytest.mark.parametrize(
    ("name", "seconds_per_point"),
    # The move, the wait for a fresh reading, the reading, and each byte of commands and replies.
    [("genesys20", 0.21 + 1.5 + 0.1 + 44 / 960), ("jenway6305", 0.11 + 1.2 + 13 / 120)],
)
def test_a_stepped_scan_waits_no_longer_than_it_has_to(virtual, name, seconds_per_point):
    device, bench = virtual(name)
    device.scan(399, 400)
    began = bench.now
    device.scan(400, 429)
    assert bench.now - began == pytest.approx(30 * seconds_per_point, rel=0.05)


@pytest.mark.parametrize("name", ["genesys20", "jenway6305", "ultrospec2000"])
def test_a_reading_is_of_the_new_wavelength_only_because_the_driver_waits(virtual, name):
    device, _ = virtual(name, sample=SAMPLE)
    assert device.read([350, 340]).absorbance == pytest.approx(TRUTH[[10, 0]], abs=0.001)
    specbridge.configure(device, line=specbridge.LineChanges(settle=0))
    assert np.abs(device.read([350, 340, 345]).absorbance - TRUTH[[10, 0, 5]]).max() > 0.1


def test_a_jenway_that_moves_slowly_still_settles(virtual):
    device, bench = virtual("jenway6305", sample=SAMPLE)
    bench.instrument.seconds_per_nm = 0.05
    assert_true(device.scan(*SPAN), "jenway6305")


def test_a_genesys_with_its_echo_off(virtual):
    device, bench = virtual("genesys20", sample=SAMPLE)
    bench.instrument.echoes = False
    assert_true(device.scan(*SPAN), "genesys20")


def test_a_genesys_blank_below_the_panels_zero_is_subtracted(virtual):
    device, bench = virtual("genesys20", sample=band(350, 1000, -0.18))
    device.scan(349, 351, blank="record")
    bench.optics.sample = None
    assert device.scan(349, 351).spectrum.y == pytest.approx(0.18, abs=0.0001)


def test_an_ultrospec_that_missed_a_move_is_not_read_where_it_stands(virtual):
    device, bench = virtual("ultrospec2000", sample=SAMPLE)
    obey, missed = bench.instrument.on_command, ["WAVE 340"]
    bench.instrument.on_command = lambda text: missed.pop() if text in missed else obey(text)
    assert device.read([350, 340]).absorbance == pytest.approx(TRUTH[[10, 0]], abs=0.001)
    assert not missed


def test_an_ultrospec_may_halt_in_mid_scan(virtual):
    device, bench = virtual("ultrospec2000", sample=SAMPLE)
    send = bench.instrument.send

    def halt_at_350(text):
        bench.instrument.work(20 if text.startswith("1.4793") else 0)
        send(text)

    bench.instrument.send = halt_at_350
    assert_true(device.scan(*SPAN), "ultrospec2000")


@pytest.mark.parametrize("name", ["ultrospec2000", "genesys20", "spectronic1001"])
def test_dtr_is_on_as_in_the_sources(virtual, name):
    device, bench = virtual(name)
    bench.instrument.needs_dtr = True
    assert device.scan(400, 401).spectrum.y.tolist() == [0, 0]


def test_the_drivers_run_on_a_32_bit_micropython(virtual, name):
    assert_true(virtual(name, sample=SAMPLE, runtime="wasm")[0].scan(*SPAN), name)
