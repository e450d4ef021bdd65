"""The virtual bench. Internal: users reach it as the port `sim://`."""

_SCANNER = "sim://generic-tlc?speed=20&noise=0.001"

# What the workbench offers when nothing is plugged in. A scan there takes about 13 seconds.
PRACTICE_PORTS = {
    "sim://jenway6305?speed=20&noise=0.0004&baseline=0.08": (
        "Practice bench",
        "A quick simulated instrument, with modelled cuvettes",
    ),
    _SCANNER: ("Practice TLC scanner", "A modelled plate, with standards and two samples"),
}


def practice_plate(port: str) -> dict[str, object] | None:
    """What a user must know of the plate that lies on this port's scanner, if it has one."""
    if port != _SCANNER:
        return None
    from .plate import worksheet

    return worksheet()
