"""`validate`."""

from dataclasses import asdict
from typing import TYPE_CHECKING

from typer import Exit

import specbridge

from .options import Json, Port
from .output import print_json, print_table, progress_bar, say

if TYPE_CHECKING:
    from ..device.validation import Validation


def validate(port: Port = None, json: Json = False) -> None:
    """Check the device's arithmetic against an integer model and SciPy."""
    with specbridge.connect(port) as device, progress_bar() as show:
        result = specbridge.validate(device, show)
    if json:
        totals = {key: getattr(result, key) for key in ("passed", "values", "mismatches")}
        print_json({**totals, **asdict(result)})
    else:
        _print_validation(result)
    if not result.passed:
        raise Exit(1)


def _print_validation(result: "Validation") -> None:
    rows = []
    for stage in dict.fromkeys(check.stage for check in result.checks):
        checks = [check for check in result.checks if check.stage == stage]
        worst = max(checks, key=lambda check: check.error)
        rows.append(
            (
                stage,
                sum(check.values for check in checks),
                sum(check.mismatches for check in checks),
                f"{worst.error:.1e}",
                f"{worst.bound:.1e}",
                min((round(c.snr_db, 1) for c in checks if c.snr_db is not None), default=None),
                "passed" if all(check.passed for check in checks) else "FAILED",
            )
        )
    say(result.runtime)
    print_table(("stage", "values", "mismatches", "error (A)", "bound (A)", "SNR (dB)", ""), rows)
    outcome = "Passed" if result.passed else "FAILED"
    say(f"{outcome}: {result.values} values compared, {result.mismatches} mismatches")
