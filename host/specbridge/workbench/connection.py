"""The workbench's one connection.

It keeps the keys `connection`, `blank` and `who` of the state, and `last_connected`, which
outlasts a disconnection.
"""

import threading
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

import specbridge

from .. import workflows
from ..errors import DeviceError, InputError
from .state import State
from .who import who_now

if TYPE_CHECKING:
    from ..device.connection import Device
    from .blanks import BlankWitness

_WATCH_S = 1


class Connection:
    """Its `status` is `none`, `connecting`, `connected` or `lost`.

    The bridge is asked how it is once a second, unless `is_in_use` says that a job is doing so.
    """

    def __init__(self, state: State, is_in_use: Callable[[], bool]) -> None:
        self._state, self._is_in_use = state, is_in_use
        self._device: Device | None = None
        self._blanks: BlankWitness | None = None
        self._facts: dict[str, object] = {}
        self._lock = threading.RLock()
        self._closed = threading.Event()
        state.set("last_connected", {})
        self._publish("none")
        threading.Thread(target=self._watch, daemon=True).start()

    @property
    def device(self) -> "Device":
        """Raises InputError if there is none."""
        if not self._device:
            raise InputError("no instrument is connected; choose one under Connect")
        return self._device

    def open(self, port: str, set_up: Callable[["Device"], object] = lambda _: None) -> None:
        """Raises DeviceError, or InputError for a URL or a `set_up` that will not do."""
        with self._lock:
            self.disconnect()
            self._facts = {"port": port}
            self._publish("connecting")
            try:
                self._device = device = specbridge.connect(port)
                from .blanks import BlankWitness

                device.witness = self._blanks = BlankWitness(device)
                set_up(device)
                self._facts |= _facts_of(device)
            except BaseException:
                self.disconnect()
                raise
            plate = workflows.practice_plate(port)
            self._state.set(
                "last_connected", {"instrument": self._facts["instrument"], "plate": plate}
            )
            self.refresh()

    def reread_settings(self) -> None:
        with self._lock:
            self._facts |= _facts_of(self.device)

    def disconnect(self) -> None:
        with self._lock:
            device, self._device, self._blanks, self._facts = self._device, None, None, {}
            if device:
                with suppress(OSError):
                    device.close()
            self._publish("none")

    def cancel(self) -> None:
        if device := self._device:
            device.cancel()

    def close(self) -> None:
        self._closed.set()
        self.disconnect()

    def refresh(self) -> None:
        """Ask the bridge how it is. That also finds it again after it was unplugged."""
        with self._lock:
            if self._device and self._blanks:
                if not self._device.connected:
                    self._publish("lost")  # At once, since finding a silent board takes seconds.
                try:
                    self._blanks.check()
                    self._device.status()
                except DeviceError:
                    self._publish("lost")
                else:
                    self._publish("connected")
            else:
                self._publish_who()

    def _publish(self, status: str) -> None:
        rack = self._device and self._device.surroundings.rack
        offered = {"cuvettes": rack.cuvettes, "chosen": rack.chosen} if rack else None
        self._publish_who()
        self._state.set("connection", {"status": status, "rack": offered, **self._facts})
        self._publish_blank()

    def _publish_who(self) -> None:
        self._state.set("who", who_now(self._device, str(self._facts.get("instrument", ""))))

    def _publish_blank(self) -> None:
        device, blanks = self._device, self._blanks
        self._state.set(
            "blank", blanks.newest() if device and device.connected and blanks else None
        )

    def _watch(self) -> None:
        while not self._closed.wait(_WATCH_S):
            if self._is_in_use():
                self._publish_blank()
            else:
                self.refresh()


def _facts_of(device: "Device") -> dict[str, object]:
    from ..device.drivers import describe
    from ..device.guides import guides
    from ..device.standalone import scan_of

    name = describe(device.link, device.instrument)[0].partition("#")[0]
    guide = guides().get(name)
    return {
        "instrument": name,
        "title": guide.title if guide else name,
        "guide": guide and vars(guide),
        "scan": scan_of(device),
        "firmware": device.firmware,
        "runtime": device.runtime,
        "is_practice": device.is_simulated,
    }
