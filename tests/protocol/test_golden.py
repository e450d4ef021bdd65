"""These bytes are protocol version 1. Lines may be added to golden.txt, but never changed."""

from pathlib import Path

import pytest

from specbridge_protocol.codes import ENUMERATIONS
from specbridge_protocol.framing import Frame
from specbridge_protocol.messages import MESSAGES

GOLDEN = dict(map(str.split, Path(__file__).with_name("golden.txt").read_text().splitlines()))


def example_frame(message):
    """Each field gets a value made from its name, so that swapping two of them shows."""
    fields = {}
    for field in message.fields:
        number = sum(field.name.encode())
        fields[field.name] = {
            "u8": number % 256,
            "i32": -number,
            "text": field.name + "µ",
            "blob": b"\0\3" + field.name.encode(),
        }.get(field.kind.label, number)
    return Frame(0x04030201, 0x0005, message.build(**fields)).encode().hex()


def current():
    codes = {f"{e.__name__}.{code.name}": str(code.value) for e in ENUMERATIONS for code in e}
    return {**{message.name: example_frame(message) for message in MESSAGES}, **codes}


@pytest.mark.parametrize("name", GOLDEN)
def test_released_bytes_have_not_changed(name):
    assert current()[name] == GOLDEN[name]


def test_every_message_and_code_is_pinned():
    unpinned = [f"{name} {value}" for name, value in current().items() if name not in GOLDEN]
    assert not unpinned, "add to golden.txt:\n" + "\n".join(unpinned)
