import numpy as np
import pytest

from specbridge.device.scan import axis_fields, grid_fields
from specbridge_protocol import messages
from specbridge_protocol.codes import Blank, Error
from specbridge_protocol.framing import Frame, FrameReader
from tests.support import fails_with

CONNECTION = 0x03030303


@pytest.fixture
def exchange(device):
    """Sends one raw frame on a connection of its own, and gives the reply's message."""
    port, reader = device.link.port, FrameReader()

    def send(sequence, message, connection=CONNECTION):
        port.write(Frame(connection, sequence, message).encode())
        port.timeout = 5
        while byte := port.read(1):
            # A board that was slow to start may still be answering a repeated greeting.
            for frame in reader.feed(byte):
                if frame[:2] == (connection, sequence):
                    return frame.message
        pytest.fail("no reply")

    send(0, messages.HELLO.build(protocol=1))
    return send


def error_of(reply):
    return Error(messages.FAILURE.parse(reply).error)


def test_the_device_describes_itself(device, rig):
    assert rig.instrument in device.instruments
    assert "Python" in device.runtime


def test_another_protocol_version_is_refused_with_both_numbers(device):
    with fails_with("VERSION", "version 1, the host 2"):
        device.link.ask(messages.HELLO, protocol=2)


def test_garbage_and_ctrl_c_do_no_harm(device):
    before = device.health()
    device.link.port.write(b"\3\3\4>>> \r\n" + np.random.default_rng(1).bytes(3000) + b"\xff" * 900)
    after = device.health()
    assert after["damaged"] > before["damaged"]
    assert after["frames"] > before["frames"]


@pytest.mark.parametrize(
    ("message", "error"),
    [
        (b"\x7e", Error.UNKNOWN_REQUEST),
        (messages.SCAN_FILE.code.to_bytes(), Error.UNKNOWN_REQUEST),
        (messages.FETCH.build(scan_id=1, offset=0)[:-1], Error.MALFORMED),
        (messages.STATUS.build() + b"!", Error.MALFORMED),
        (messages.FETCH.build(scan_id=2**32 - 1, offset=0), Error.NOT_FOUND),
        (messages.RUN_STAGE.build(stage=99, parameter=0), Error.BAD_ARGUMENT),
    ],
)
def test_a_bad_request_gets_a_typed_error(exchange, message, error):
    assert error_of(exchange(1, message)) == error


def test_a_request_from_a_connection_that_was_not_greeted_is_refused(exchange):
    assert error_of(exchange(1, messages.STATUS.build(), connection=7)) == Error.RESTARTED


def test_a_repeated_request_starts_only_one_scan(exchange, rig):
    def counters(sequence):
        return messages.COUNTERS.parse(exchange(sequence, messages.HEALTH.build()))

    before = counters(1)
    grid = grid_fields(*rig.range, 1) | axis_fields()
    start = messages.START_SCAN.build(instrument=rig.instrument, blank=Blank.IGNORE, **grid)
    assert len({exchange(2, start) for _ in range(3)}) == 1
    assert error_of(exchange(3, start)) == Error.BUSY
    exchange(4, messages.ABORT.build())
    after = counters(5)
    assert (after.scans - before.scans, after.repeats - before.repeats) == (1, 2)
