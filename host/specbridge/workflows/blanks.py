"""Advice on a blank that does not fit."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..errors import DeviceError

if TYPE_CHECKING:
    from ..device.connection import Device


@contextmanager
def offering_no_blank(device: "Device", instrument: str | None, blank: str) -> Iterator[None]:
    """Adds the flag to a refusal, unless the instrument or the mode `blank` requires a blank."""
    try:
        yield
    except DeviceError as error:
        if error.code != "NO_BLANK" or blank != "auto" or device.needs_blank(instrument):
            raise
        advice = "to subtract no blank, give --no-blank"
        raise DeviceError(error.code, f"{error.cause}; {advice}") from None
