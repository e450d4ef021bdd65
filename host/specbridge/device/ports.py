"""Opens a serial port or a pyserial URL."""

from importlib.metadata import entry_points

import serial
from serial.tools import list_ports

from ..errors import DeviceError, SpecbridgeError

# USB ignores the rate, except that closing at 1200 baud starts some boards' bootloaders.
_USB_BAUD = 115200
_RASPBERRY_PI = 0x2E8A


def open_port(url: str) -> serial.Serial:
    for plug_in in entry_points(group="specbridge.ports"):
        if plug_in.module not in serial.protocol_handler_packages:
            serial.protocol_handler_packages.append(plug_in.module)
    try:
        # Exclusive, because a second reader would steal bytes.
        return serial.serial_for_url(url, _USB_BAUD, write_timeout=2, exclusive=True)
    except (OSError, ValueError) as error:
        if isinstance(error, SpecbridgeError):
            raise
        raise DeviceError("PORT", f"cannot open {url}: {error}") from None


def find_board() -> str:
    """The port of the one board that is plugged in."""
    boards = [port.device for port in list_ports.comports() if port.vid == _RASPBERRY_PI]
    if len(boards) != 1:
        found = f"several boards: {', '.join(boards)}" if boards else "no board"
        raise DeviceError("PORT", f"found {found}; name the port with --port")
    return boards[0]
