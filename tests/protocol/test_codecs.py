"""The firmware's small codec against the host's `construct` one."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from specbridge_firmware.bridge.usb import link, wire
from specbridge_firmware.bridge.usb import messages as generated
from specbridge_protocol.codes import MAX_CHUNK
from specbridge_protocol.framing import Frame, FrameReader
from specbridge_protocol.messages import FILES, REPLIES, REQUESTS
from tests.support import require_ruff
from tools.generate import generated_files

VALUES = {
    "u8": st.integers(0, 2**8 - 1),
    "u16": st.integers(0, 2**16 - 1),
    "u32": st.integers(0, 2**32 - 1),
    "i32": st.integers(-(2**31), 2**31 - 1),
    "text": st.text(max_size=40),
    "blob": st.binary(max_size=MAX_CHUNK),
}
# Runs of about 254 bytes without a zero are where COBS coders go wrong.
RUNS = st.integers(240, 260).map(lambda size: b"\7" * size)
MESSAGES = st.lists(st.binary(min_size=1, max_size=60) | RUNS, min_size=1, max_size=3).map(b"".join)
FRAMES = st.builds(Frame, VALUES["u32"], VALUES["u16"], MESSAGES.map(lambda data: data[:490]))


def fields_of(message):
    return st.fixed_dictionaries({field.name: VALUES[field.kind.label] for field in message.fields})


def content_of(frame):
    header = frame.connection.to_bytes(4, "little") + frame.sequence.to_bytes(2, "little")
    return header + frame.message


@pytest.mark.parametrize("message", [*REQUESTS, *FILES], ids=repr)
@given(st.data())
def test_the_firmware_reads_what_the_host_builds(message, data):
    fields = data.draw(fields_of(message))
    built = message.build(**fields)
    name, layout = generated.INCOMING[built[0]]
    assert name == message.name
    assert wire.unpack(layout, built) == ([fields[f.name] for f in message.fields], len(built))


@pytest.mark.parametrize("message", [*REPLIES, *FILES], ids=repr)
@given(st.data())
def test_the_firmware_builds_the_same_bytes_as_the_host(message, data):
    fields = data.draw(fields_of(message))
    assert getattr(generated, message.name)(**fields) == message.build(**fields)


@given(FRAMES)
def test_each_side_reads_the_frames_of_the_other(frame):
    assert link.decode_frame(frame.encode().strip(b"\0")) == content_of(frame)
    assert FrameReader().feed(link.encode_frame(content_of(frame))) == [frame]


@given(FRAMES, st.data())
def test_neither_side_accepts_a_frame_with_a_changed_byte(frame, data):
    damaged = bytearray(frame.encode().strip(b"\0"))
    damaged[data.draw(st.integers(0, len(damaged) - 1))] ^= data.draw(st.integers(1, 255))
    assert FrameReader().feed(bytes(damaged) + b"\0") == []
    assert not any(map(link.decode_frame, bytes(damaged).split(b"\0")))


@given(FRAMES, st.binary(max_size=700), st.integers(1, 64))
def test_a_frame_survives_garbage_before_it_and_any_chunking(frame, garbage, size):
    stream, reader = garbage + frame.encode(), FrameReader()
    found = [f for at in range(0, len(stream), size) for f in reader.feed(stream[at : at + size])]
    assert found == [frame]


def test_generated_files_are_current():
    require_ruff()
    files = generated_files().items()
    stale = [path.name for path, text in files if path.read_text(encoding="utf-8") != text]
    assert not stale, "run `make generate`"
