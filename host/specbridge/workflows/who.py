"""Sets the operator and the serial number, and gives them to each measurement."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from typing import TYPE_CHECKING

from ..errors import InputError, warn
from ..events import Listener
from ..storage.origin import origin_of
from ..storage.who import OPERATOR_VARIABLE, read_names, usable_names, write_names
from ..text import printable
from .job import Bridge, Job, connected

if TYPE_CHECKING:
    from ..device.connection import Device

_LONGEST = 80


@dataclass(frozen=True)
class Who:
    """What measurements are marked with from now on. `serial_numbers` is by instrument."""

    operator: str
    serial_numbers: Mapping[str, str]


def set_who(
    bridge: Bridge = None,
    *,
    operator: str | None = None,
    serial_number: str | None = None,
    instrument: str | None = None,
    on: Listener | None = None,
) -> Who:
    """None leaves a value as it is, and empty text clears it.

    Only a `serial_number` needs the `bridge`, which says whose it is. Raises InputError and
    DeviceError.
    """
    with Job(on):
        names = saved = read_names()
        if operator is not None:
            names = replace(names, operator=_one_line(operator, "operator's name"))
        if serial_number is not None:
            number = _one_line(serial_number, "serial number")
            with connected(bridge) as device:
                owner = listed_as(device, label_of(device, instrument))
            names = replace(names, serial_numbers={**names.serial_numbers, owner: number})
        if names != saved:
            write_names(names)
        if operator and names.operator not in ("", names.operator_in_force):
            warn(f"{OPERATOR_VARIABLE} is set, so the operator stays {names.operator_in_force}")
    numbers = {name: number for name, number in names.serial_numbers.items() if number}
    return Who(names.operator_in_force, numbers)


def origin_now(
    device: "Device",
    instrument: str,
    blank: str | None = None,
    blank_age: float | None = None,
    began: datetime | None = None,
) -> dict[str, str]:
    """The metadata of what has just been measured. `instrument` is as results call it.

    A long run gives the time when it `began`, which is when its blank had that age.
    """
    names = usable_names()
    return origin_of(
        began or datetime.now().astimezone(),
        operator=names.operator_in_force,
        instrument=instrument,
        serial_number=names.serial_numbers.get(listed_as(device, instrument), ""),
        blank=blank,
        blank_age=blank_age,
    )


def label_of(device: "Device", instrument: str | None = None) -> str:
    """What results will call the instrument. Raises InputError if there is none."""
    from ..device.drivers import describe

    return describe(device.link, device.driver(instrument)).label


def listed_as(device: "Device", label: str) -> str:
    """A profile keeps its number when it is edited, and a simulator never gets a real one's."""
    return label.partition("#")[0] + " (simulated)" * device.is_simulated


def _one_line(text: str, what: str) -> str:
    if len(line := printable(" ".join(text.split()))) > _LONGEST:
        raise InputError(f"the {what} is longer than {_LONGEST} characters; shorten it")
    return line
