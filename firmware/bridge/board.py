"""The only module that touches the hardware."""

import gc
import select
import sys
import time

import machine
import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .instruments.base import Line

# UART number, then the GPIO numbers of TX, RX and DTR.
_UART, _TX, _RX, _DTR = (2, 17, 16, 4) if sys.platform == "esp32" else (0, 0, 1, 2)
_WATCHDOG_MS = 8000
_UART_BUFFER = 4096
_LONGEST_READ = 256


class Board:
    flash = ""

    def __init__(self) -> None:
        micropython.kbd_intr(-1)  # Byte 03 is data here, not Ctrl-C.
        python = sys.implementation
        name = "MicroPython" if python.name == "micropython" else "CPython"
        self.runtime = "%s %s, %s" % (name, "%d.%d.%d" % python.version[:3], python._machine)
        self._uart: "machine.UART | None" = None
        self._dtr = machine.Pin(_DTR, machine.Pin.OUT, value=1)
        self._usb = select.poll()
        self._usb.register(sys.stdin, select.POLLIN)
        self._inputs = select.poll()
        self._inputs.register(sys.stdin, select.POLLIN)
        self._ticks = time.ticks_ms()
        self._watchdog = machine.WDT(timeout=_WATCHDOG_MS)

    def wait(self, longest_ms: int) -> int:
        """Feed the watchdog and sleep until there is input. Returns the ms since the last call."""
        self._watchdog.feed()
        self._inputs.poll(longest_ms)
        before, self._ticks = self._ticks, time.ticks_ms()
        return time.ticks_diff(self._ticks, before)

    def read_usb(self) -> bytes:
        data = bytearray()
        while len(data) < _LONGEST_READ and self._usb.poll(0):
            data.extend(sys.stdin.buffer.read(1))
        return bytes(data)

    def write_usb(self, data: bytes) -> None:
        sys.stdout.buffer.write(data)

    def open_line(self, line: "Line") -> None:
        if self._uart:
            self._inputs.unregister(self._uart)
        self._uart = machine.UART(
            _UART,
            baudrate=line.baud,
            bits=line.bits,
            parity={"N": None, "E": 0, "O": 1}[line.parity],
            stop=line.stop_bits,
            tx=machine.Pin(_TX),
            rx=machine.Pin(_RX),
            rxbuf=_UART_BUFFER,
        )
        self._inputs.register(self._uart, select.POLLIN)
        self._dtr.value(0 if line.needs_dtr else 1)  # The MAX3232 inverts.

    def read_line(self) -> bytes:
        if not self._uart or not self._uart.any():
            return b""
        return self._uart.read(_LONGEST_READ) or b""

    def write_line(self, data: bytes) -> None:
        if self._uart:
            self._uart.write(data)

    def heap_free(self) -> int:
        gc.collect()
        return gc.mem_free()
