"""Readings that a person paces, by setting each wavelength and pressing Print."""

from ..errors import AdvisedError, BridgeError
from ..measure.points import decimal
from ..usb.messages import Activity, Error

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Callable  # noqa: UP035

    from ..measure.points import ScanPoints
    from ..rs232.steps import Steps
    from .base import Instrument

    # Waits for a line. Gives its wavelength in thousandths of a nm, and its value in millionths.
    Printed = Callable[[], Steps[tuple[int, int | None]]]

# A scan by hand takes minutes, so one slip must not end it. This many lines in a row do.
_MOST_SLIPS = 5


def scan_by_hand(driver: "Instrument", points: "ScanPoints", printed: "Printed") -> "Steps[None]":
    """Wait for each point in turn. Damaged lines and other wavelengths are passed over."""
    driver.activity = Activity.SCANNING
    slips = 0
    while points.done < points.count:
        driver.awaited = points.position()
        try:
            at, value = yield from printed()
            if at != driver.awaited:
                raise elsewhere(at, driver.awaited)
        except BridgeError as error:
            slips += 1
            if slips == _MOST_SLIPS or error.args[0] == Error.SILENT:
                raise
        else:
            points.add(value or 0, value is None)
            slips = 0
    driver.awaited = 0


def read_by_hand(
    driver: "Instrument", at: int, wanted: "list[int]", printed: "Printed"
) -> "Steps[int | None]":
    """A line for another of the `wanted` wavelengths is a second press of Print, not a fault."""
    driver.awaited = at
    try:
        for _ in range(2 * len(wanted)):
            printed_at, value = yield from printed()
            if printed_at == at:
                return value
            if printed_at not in wanted:
                break
        raise elsewhere(printed_at, at)
    finally:
        driver.awaited = 0


def elsewhere(at: int, wanted: int) -> BridgeError:
    """The error for a reading at the wrong wavelength."""
    return BridgeError(Error.REFUSED, "it is at %s nm, not %s nm" % (decimal(at), decimal(wanted)))


def nothing_printed() -> BridgeError:
    """The error for a wait in which no line came."""
    return AdvisedError(Error.SILENT, "nothing was printed; press its Print key")
