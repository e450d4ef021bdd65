"""What the commands that scan say of a scan, besides its spectrum."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..device.scan import Scan


def scan_json(scan: "Scan") -> dict[str, Any]:
    return {
        "over_range": scan.over_range,
        "implausible": scan.implausible,
        "verdict": scan.verdict,
        "nearest": scan.nearest,
        "angle": scan.angle,
    }


def doubts_about(scan: "Scan") -> Iterator[str]:
    unit = scan.spectrum.x_unit
    if over := scan.over_range:
        where = f"{over[0]:g} to {over[-1]:g} {unit}"
        yield f"{len(over)} points from {where} are over-range and left empty"
    if odd := scan.implausible:
        where = f"{', '.join(f'{x:g}' for x in odd)} {unit}"
        yield f"implausible values at {where}; scan again, and check the cable"
