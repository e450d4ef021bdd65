"""The generic driver. It runs a profile that the host has checked and compiled to JSON."""

import json

from ..errors import BridgeError, require
from ..messages import MILLI, NOT_HELD, Activity, Axis, Error
from ..points import decimal
from .base import Instrument, garbled
from .profile_analogue import check_sweep, record, travel_ms
from .profile_talk import Talk
from .profile_text import Pattern, absorbance, fill
from .steps import Pause, Send, Settle

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..points import Points
    from .steps import Steps

_FORMAT = 1
_STRAGGLER_MS = 300


class Driver(Instrument):
    """An axis goes by its unit, `nm` or `mm`. A scan runs along one, and may hold the other."""

    def __init__(self, body: bytes) -> None:
        self._profile = json.loads(body.decode())
        require(self._profile["format"] == _FORMAT, "the profile needs newer firmware")
        self._talk = Talk(self._profile["line"])
        self.line = self._talk.line

    def check(self, points: "Points") -> None:
        along, held = _units(points)
        axis = self._profile[along]
        uses_stage = along == "mm" or points.held != NOT_HELD
        require(self._profile["mm"] or not uses_stage, "the instrument has no stage for TLC plates")
        require(axis["method"], "the profile has no method to scan in " + along)
        self._check_range(along, points.start, points.stop)
        steps = ", ".join(decimal(step) for step in axis["steps"])
        allowed = not steps or points.step in axis["steps"]
        require(allowed, "the step must be one of %s %s" % (steps, along))
        if axis["method"] == "analogue":
            check_sweep(points, axis)
        commands = axis["start"] + (axis["move"] if axis["method"] == "step" else [])
        if points.held != NOT_HELD:
            self._check_range(held, points.held, points.held)
            commands += self._profile[held]["move"]
        # If the first two points can be written, so can all.
        for at in (points.start, points.start + points.step):
            for parts in [command[0] for command in commands] + [axis["ask"] or []]:
                fill(parts, _values(points, at))

    def scan(self, points: "Points") -> "Steps[None]":
        profile, talk = self._profile, self._talk
        along, held = _units(points)
        axis = profile[along]
        points.descending = axis["descending"]
        talk.readings = [Pattern(reply) for reply in axis["replies"]]
        values = _values(points, points.position())
        if profile["serial"]:
            yield Settle(_STRAGGLER_MS)
        yield from talk.run(profile["before"], values)
        if points.held != NOT_HELD:
            yield from self._move(profile[held], values)
        self.activity = Activity.SCANNING
        yield from talk.run(axis["start"], values, starts_scan=True)
        if axis["method"] == "step":
            yield from self._step_through(points, axis)
        elif axis["method"] == "analogue":
            yield from record(points, axis, profile["reading"])
        else:
            yield from self._collect(points, axis)
        yield from talk.run(profile["after"], values)

    def recover(self) -> "Steps[None]":
        """A running scan plays out. What `after` answers in an unknown state means nothing."""
        if self._profile["serial"]:
            yield Settle(1000)
        for command in self._profile["after"]:
            yield Send(fill(command[0], {}) + self.line.end)
            yield Pause(_STRAGGLER_MS + command[3])
            yield Settle(_STRAGGLER_MS)

    def _check_range(self, unit: str, start: int, stop: int) -> None:
        low, high = self._profile[unit]["range"]
        covered = "the instrument covers %s to %s %s" % (decimal(low), decimal(high), unit)
        require(low <= start and stop <= high, covered)

    def _move(self, axis: "dict[str, Any]", values: "dict[str, int]", by: int = 0) -> "Steps[None]":
        """Unless `by` says how far, the move may cross the whole range."""
        yield from self._talk.run(axis["move"], values)
        if axis["move"] and axis["speed"]:
            low, high = axis["range"]
            yield from self._talk.expect_silence(travel_ms(by or high - low, axis))

    def _step_through(self, points: "Points", axis: "dict[str, Any]") -> "Steps[None]":
        talk = self._talk
        while points.done < points.count:
            values = _values(points, points.position())
            yield from self._move(axis, values, points.step if points.done else 0)
            question = fill(axis["ask"], values)
            yield from talk.send(question)
            reply = yield from talk.answer(question, talk.timeout_ms, talk.readings[0])
            self._add(points, self._numbers(reply))
        yield from talk.expect_silence(_STRAGGLER_MS)

    def _collect(self, points: "Points", axis: "dict[str, Any]") -> "Steps[None]":
        """Read to the very end: a surplus reading means that the others are shifted."""
        talk, along = self._talk, _units(points)[0]
        done = Pattern(axis["done"]) if axis["done"] else None
        reply = yield from talk.listen(axis["patience_ms"], talk.readings[0])
        if reply is None:
            raise BridgeError(Error.SILENT, "no reading came")
        while reply is not None and not (done and done.fits(reply)):
            numbers = self._numbers(reply)
            if along not in numbers or points.start <= numbers[along] // MILLI <= points.stop:
                self._add(points, numbers)
            reply = yield from talk.listen(talk.timeout_ms, done)
        points.require_complete()
        if done and reply is None:
            raise BridgeError(Error.SILENT, "the line that ends the scan never came")

    def _numbers(self, reply: bytes) -> "dict[str, int]":
        numbers = self._talk.reading(reply)
        if numbers is None:
            raise garbled(reply)
        return numbers

    def _add(self, points: "Points", numbers: "dict[str, int]") -> None:
        along, held = _units(points)
        if points.held != NOT_HELD and held in numbers and numbers[held] != points.held * MILLI:
            places = (decimal(numbers[held] // MILLI), held, decimal(points.held))
            raise BridgeError(Error.REFUSED, "it is at %s %s, not %s" % places)
        value, over_range = absorbance(numbers.get("value"), self._profile["reading"])
        points.add(value, over_range, numbers[along] // MILLI if along in numbers else None)


def _units(points: "Points") -> "tuple[str, str]":
    """The axis that is scanned, and the other."""
    return ("nm", "mm") if points.axis == Axis.WAVELENGTH else ("mm", "nm")


def _values(points: "Points", at: int) -> "dict[str, int]":
    """What the fields of a command stand for."""
    along, held = _units(points)
    values = {"low": points.start, "high": points.stop, "step": points.step, along: at}
    if points.held != NOT_HELD:
        values[held] = points.held
    return values
