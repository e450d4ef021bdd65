"""Line settings that differ from a driver's, from the command line to the instrument."""

import numpy as np
import pytest

import specbridge
from specbridge import InputError, LineChanges
from specbridge.device.standalone import read_settings
from specbridge_firmware.bridge.instruments import NAMES
from specbridge_hil.parts.gpio import DTR_PIN
from specbridge_protocol.codes import Capability
from tests.support import band, fails_with

SAMPLE = band(401, 6, x=np.arange(380.0, 421.0))
TRUTH = pytest.approx(SAMPLE.at([400, 401, 402]), abs=0.001)
# These send bytes that need all eight bits.
BINARY = ("secomam", "mapada1200", "jenway6705")


def change(device, **changes):
    return specbridge.configure(device, span=(400, 402), step=1, line=LineChanges(**changes))


@pytest.mark.parametrize("name", [*NAMES, "generic-stepped"])
def test_any_driver_takes_another_line_and_keeps_it_through_a_restart(virtual, name):
    device, bench = virtual(name, baud=2400, frame=(frame := "8E2" if name in BINARY else "7E2"))
    change(device, baud=2400, frame=frame.lower(), pace=0.05)
    bench.board.reset()
    device.status()
    if name == "jenway6705":
        bench.optics.sample = SAMPLE
        assert device.read(401).absorbance == (1,)
        return
    device.scan(400, 402, blank="record")
    bench.optics.sample = SAMPLE
    assert device.scan(400, 402).spectrum.y == TRUTH


def test_a_change_applies_at_once_and_can_be_undone(virtual):
    device, bench = virtual("genesys20", sample=SAMPLE)
    device.scan(400, 402)
    bench.instrument.command_end, bench.instrument.needs_dtr = b"\r", True
    sent, receive = bytearray(), bench.instrument.receive
    bench.instrument.receive = lambda data, now: (sent.extend(data), receive(data, now))
    change(device, end="CR")
    assert device.scan(400, 402).spectrum.y == TRUTH
    assert sent.startswith(b"GTO 400\rSND\rGTO")
    assert change(device, dtr=False).line == LineChanges(end="CR", dtr=False)
    with fails_with("SILENT"):
        device.scan(400, 402)
    assert bench.pins[DTR_PIN] == 1
    assert not specbridge.configure(device, usual_line=True).line
    assert device.scan(400, 402).spectrum.y == TRUTH


def test_the_pace_parts_each_command_from_the_last(virtual):
    device, bench = virtual("spectronic1001", sample=SAMPLE)
    times, receive = [], bench.instrument.receive
    bench.instrument.receive = lambda data, now: (times.append(now), receive(data, now))
    change(device, pace=0.25)
    assert device.scan(400, 402).spectrum.y == TRUTH
    assert len(times) == 20
    assert np.diff(times).min() > 0.249


def test_a_longer_settling_time_suits_a_slower_instrument(virtual):
    device, bench = virtual("genesys20", sample=SAMPLE)
    bench.instrument.lag_s = 3
    assert device.scan(400, 402).spectrum.y != TRUTH
    change(device, settle=3)
    assert device.scan(400, 402).spectrum.y == TRUTH


def test_changes_belong_to_one_instrument_and_outlast_other_settings(virtual):
    device, _ = virtual("genesys20", sample=SAMPLE)
    specbridge.configure(device, "jenway6305", line=LineChanges(baud=300))
    assert specbridge.configure(device, step=5, shift=3).line == LineChanges(baud=300)
    assert device.scan(400, 402, instrument="genesys20").spectrum.y == TRUTH
    specbridge.configure(device, "generic-stepped", line=LineChanges(pace=1))
    assert read_settings(device).line == LineChanges(pace=1)
    assert not specbridge.configure(device, "generic-printer").line


def test_the_command_line_sets_and_shows_them_and_a_recording_replays(cli):
    port = "--port sim://genesys20?flash=board&baud=1200&frame=7E1"
    said = cli(f"device configure {port} --baud 1200 --frame 7E1 --no-dtr --settle 2s").out
    assert "line: 1200 baud, 7E1, DTR off, 2 s to settle" in said
    line = {"baud": 1200, "frame": "7E1", "end": None, "dtr": False, "pace": None, "settle": 2}
    assert cli(f"device info {port} --json").json["settings"]["line"] == line
    cli(f"scan {port} --range 400:402 --record a.log -o a.csv")
    cli("scan --port sim://replay?log=a.log&flash=board --range 400:402 -o b.csv")
    assert specbridge.read("b.csv")[0].y.tolist() == [0, 0, 0]
    assert "line:" not in cli(f"device configure {port} --usual-line").out


@pytest.mark.parametrize("end", ["CRLF", "cr lf", "CR+LF", "\r\n", r"\r\n"])
def test_a_line_ending_as_people_write_it(end):
    assert LineChanges(end=end).stored("any")["end"] == "\r\n"


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"baud": 0}, "50 to 115200 baud"),
        ({"baud": "fast"}, "50 to 115200 baud"),
        ({"frame": "9N1"}, "like 8N1"),
        ({"end": ""}, "one of CR, LF"),
        ({"dtr": "off"}, "True or False"),
        ({"pace": -1}, "0 to 60 seconds"),
        ({"pace": 100}, "0 to 60 seconds"),
        ({"settle": float("nan")}, "0 to 60 seconds"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(virtual, changes, cause):
    device, _ = virtual()
    before = read_settings(device)
    with pytest.raises(InputError, match=cause):
        change(device, **changes)
    assert read_settings(device) == before


def test_an_instrument_that_says_when_it_is_ready_has_no_time_to_settle(virtual):
    with pytest.raises(InputError, match="uv1601 has no time to settle"):
        change(virtual("uv1601")[0], settle=1)


def test_a_binary_protocol_has_no_line_ending(virtual):
    with pytest.raises(InputError, match="no ending to change"):
        change(virtual("secomam")[0], end="CR")


def test_firmware_that_would_ignore_them_is_not_sent_them(virtual):
    device, _ = virtual()
    device.link.welcome.capabilities &= ~Capability.LINE_CHANGES
    with fails_with("UNKNOWN_REQUEST", "too old .* `specbridge device install`"):
        change(device, baud=1200)
