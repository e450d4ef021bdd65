"""The operator and the serial number that a measurement would now be marked with."""

from typing import TYPE_CHECKING

from ..errors import InputError
from ..storage.who import read_names

if TYPE_CHECKING:
    from ..device.connection import Device


def who_now(device: "Device | None", instrument: str) -> dict[str, str | None]:
    """The serial number is None with no instrument. `problem` says why the names are unknown."""
    try:
        names = read_names()
    except InputError as error:
        return {"operator": "", "serial_number": None, "problem": str(error)}
    number = None
    if device and instrument:
        from ..workflows.who import listed_as

        number = names.serial_numbers.get(listed_as(device, instrument), "")
    return {"operator": names.operator_in_force, "serial_number": number, "problem": None}
