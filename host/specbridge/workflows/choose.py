"""What there is to connect to, and tells a bridge which instrument it is wired to."""

from importlib.metadata import entry_points
from types import ModuleType

from ..device.guides import Guide, guides
from ..device.ports import FoundPort, find_ports
from ..device.standalone import Settings, scan_of
from ..events import Listener
from .job import Bridge, connected
from .set_up import configure_bridge

# In nm. The scan for an instrument that covers too little of the one that was set.
_FIRST_SCAN = 175


def list_ports() -> list[FoundPort]:
    """Boards, then serial ports, then each plug-in's practice bench. None is opened."""
    practice = [p for each in _plug_ins() for p in getattr(each, "PRACTICE_PORTS", {}).items()]
    return [*find_ports(), *(FoundPort(url, "practice", *words) for url, words in practice)]


def practice_plate(port: str) -> dict[str, object] | None:
    """How to scan and evaluate the plate of a practice port, or None if it has no plate."""
    found = (each.practice_plate(port) for each in _plug_ins() if hasattr(each, "practice_plate"))
    return next(filter(None, found), None)


def list_instruments() -> dict[str, Guide]:
    return guides()


def choose_instrument(bridge: Bridge, instrument: str, *, on: Listener | None = None) -> Settings:
    """`instrument` is a driver or a profile. The scan that is set is moved into its range."""
    with connected(bridge) as device:
        start, stop, _ = scan_of(device)
        low, high = device.wavelength_range(instrument) or (start, stop)
        if not low <= start < stop <= high:
            start = min(max(start, low), max(high - _FIRST_SCAN, low))
            stop = min(start + _FIRST_SCAN, high)
        return configure_bridge(device, instrument, (start, stop), on=on)


def _plug_ins() -> list[ModuleType]:
    return [plug_in.load() for plug_in in entry_points(group="specbridge.ports")]
