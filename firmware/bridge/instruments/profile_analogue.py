"""Reads a chart-recorder output, taking the wavelength or position from the time.

A count is 0.8 mV, but an RP2040 has only 8.7 effective bits. Averaging reduces that noise, and not
the nonlinearity.
"""

from ..errors import AdvisedError, BridgeError, require
from ..measure.points import decimal
from ..rs232.steps import Clock, Pause, Voltage
from ..usb.messages import MICRO, Error
from .profile_text import absorbance

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..measure.points import ScanPoints
    from ..rs232.steps import Steps

# Four samples 25 ms apart cancel mains hum of both 50 and 60 Hz.
_SAMPLE_OFFSETS_MS = (-37, -12, 13, 38)
_SHORTEST_POINT_MS = 100
_MARKER_POLL_MS = 10
# This close to either end of the converter's range, the true voltage may lie beyond it.
# An RP2040 reads about 30 mV for an input of zero or less.
_LOWEST_MICROVOLTS, _HIGHEST_MICROVOLTS = 50_000, 3_280_000


def travel_ms(distance: int, axis: "dict[str, Any]") -> int:
    """How long the sweep takes over `distance`, in thousandths of the axis unit."""
    return abs(distance) * MICRO // axis["speed"]


def check_sweep(points: "ScanPoints", axis: "dict[str, Any]") -> None:
    """Raises BAD_ARGUMENT if the points would come too fast to be measured."""
    finest = -(-_SHORTEST_POINT_MS * axis["speed"] // MICRO)
    require(points.step >= finest, "at this speed the step must be at least " + decimal(finest))


def record(
    points: "ScanPoints", axis: "dict[str, Any]", reading: "dict[str, Any]"
) -> "Steps[None]":
    """Add every point from the recorder output, timed by the sweep's speed."""
    if axis["marker"]:
        yield from _await_marker(axis["marker"], axis["patience_ms"])
    began = (yield Clock()) + axis["delay_ms"]
    origin = axis["range"][points.descending] if axis["from_end"] else points.position()
    while points.done < points.count:
        due = began + travel_ms(points.position() - origin, axis)
        samples = []
        for offset in _SAMPLE_OFFSETS_MS:
            yield Pause(due + offset - (yield Clock()))
            if (yield Clock()) - due - offset > travel_ms(points.step, axis) // 2:
                missed = decimal(points.position())
                raise BridgeError(Error.MISSING_POINT, "the device was too late for " + missed)
            samples.append((yield Voltage()))
        value, over_range = absorbance(sum(samples) // len(samples), reading)
        highest = axis["marker"] or _HIGHEST_MICROVOLTS
        points.add(value, over_range or min(samples) < _LOWEST_MICROVOLTS or max(samples) > highest)


def _await_marker(microvolts: int, patience_ms: int) -> "Steps[None]":
    """Wait for the input to rise above the marker's level, and to fall back."""
    deadline = (yield Clock()) + patience_ms
    for high in (True, False):
        while ((yield Voltage()) > microvolts) != high:
            if (yield Clock()) > deadline:
                cause = "no start marker came" if high else "the start marker never ended"
                raise AdvisedError(Error.SILENT, cause + " on the analogue input; use its button")
            yield Pause(_MARKER_POLL_MS)
