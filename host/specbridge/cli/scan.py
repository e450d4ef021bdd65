"""`scan`."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

import specbridge

from ..errors import InputError
from .files import spectrum_json
from .line import Record, saved_log
from .options import Force, Instrument, Json, MaybeOutput, Port, ScanRange, ScanStep, parse_range
from .output import complain, print_chart, print_json, progress_bar, say, warn
from .standalone import describe_verdict, verdict_json

if TYPE_CHECKING:
    from ..device.scan import Scan

_INTERRUPTED = 130


def scan(
    port: Port = None,
    span: ScanRange = None,
    step: ScanStep = None,
    instrument: Instrument = None,
    blank: Annotated[bool, Option("--blank", help="This scan is the blank.")] = False,
    no_blank: Annotated[bool, Option("--no-blank", help="Do not subtract the blank.")] = False,
    name: Annotated[str | None, Option(help="The spectrum's name. Default: the file's.")] = None,
    output: MaybeOutput = None,
    record: Record = None,
    force: Force = False,
    json: Json = False,
) -> None:
    """Scan a spectrum. Ctrl-C aborts. Without -o the scan stays in the device's log."""
    from ..device.recording import record_scan
    from ..device.standalone import scan_of
    from ..formats import check_output

    if blank and no_blank:
        raise InputError("--blank and --no-blank contradict each other")
    if output:
        check_output(output, force)
    check_distinct(output, record)
    mode = "record" if blank else "ignore" if no_blank else "auto"
    limits = parse_range(span) if span else None
    with saved_log(record, force) as log, specbridge.connect(port) as device:
        measure = partial(record_scan, device, log) if record else device.scan
        try:
            with progress_bar() as show:
                result = measure(
                    *scan_of(device, limits, step),
                    instrument=instrument,
                    blank=mode,
                    keep=True,
                    on_progress=show,
                )
        except KeyboardInterrupt:
            complain("Scan aborted; nothing was written.")
            raise Exit(_INTERRUPTED) from None
        spectrum = result.spectrum.replace(
            name=name or (output.stem if output else f"scan-{result.id}")
        )
        if output:
            specbridge.write(spectrum, output, overwrite=force)
        if output or blank:
            device.release(result.id)
    warn(*scan_warnings(result, expect_blank=mode == "auto"))
    if json:
        print_json(
            [
                {
                    **spectrum_json(spectrum),
                    "over_range": result.over_range,
                    "implausible": result.implausible,
                    **verdict_json(result),
                }
            ]
        )
        return
    print_chart(spectrum)
    if result.verdict:
        say(f"The device's verdict: {describe_verdict(result)}")
    kept = "The blank is stored" if blank else f"Scan {result.id} is in the device's log"
    say(f"Wrote {len(spectrum.x)} points to {output}" if output else kept)


def scan_warnings(result: "Scan", expect_blank: bool) -> list[str]:
    warnings = []
    if over := result.over_range:
        where = f"{over[0]:g} to {over[-1]:g} {result.spectrum.x_unit}"
        warnings.append(f"{len(over)} points from {where} are over-range and left empty")
    if odd := result.implausible:
        where = f"{', '.join(f'{x:g}' for x in odd)} {result.spectrum.x_unit}"
        warnings.append(f"implausible values at {where}; scan again, and check the cable")
    if expect_blank and result.blank == "none":
        warnings.append("no blank was subtracted; `specbridge scan --blank` measures one")
    return warnings


def check_distinct(*outputs: Path | None) -> None:
    paths = [path.resolve() for path in outputs if path]
    if len(set(paths)) < len(paths):
        raise InputError("two outputs have the same name")
