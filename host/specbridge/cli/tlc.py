"""`tlc`."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Context, Option, Typer

import specbridge

from ..errors import InputError
from .files import counted, spectrum_json
from .identify import (
    NORMALIZATIONS,
    RfWindow,
    Shift,
    identification_json,
    print_identification,
    warn_about,
)
from .options import Force, Instrument, Json, Plot, Port, XUnit, YUnit, parse_range
from .output import complain, print_json, print_table, progress_bar, say, warn
from .reporting import Inputs, Report, Reporter, profile_path, same_file
from .spot_naming import SpotNaming, add_spots, check_adding

if TYPE_CHECKING:
    from ..analysis.search.verdict import Identification
    from ..analysis.tracks.densitogram import Densitogram
    from ..spectrum import Spectrum

app = Typer()

_FOR_SCANS = (
    *("port", "instrument", "track", "step", "wavelength", "span", "spectra", "empty_at"),
    *("library", "method", "shift", "rf_window", "add_to", "name"),
)


@app.command()
def tlc(
    context: Context,
    files: Annotated[
        list[Path] | None, Argument(metavar="[FILE]...", help="Densitograms. Default: scan one.")
    ] = None,
    origin: Annotated[float | None, Option(help="Where the sample was applied.")] = None,
    front: Annotated[float | None, Option(help="Where the solvent stopped.")] = None,
    dips: Annotated[bool, Option("--dips", help="Spots lower the signal.")] = False,
    port: Port = None,
    instrument: Instrument = None,
    track: Annotated[str, Option(metavar="LOW:HIGH", help="The stretch to scan, in mm.")] = "0:100",
    step: Annotated[float, Option(help="The distance between points, in mm.")] = 0.2,
    wavelength: Annotated[float, Option(help="For the track, in nm.")] = 254,
    span: Annotated[
        str, Option("--range", metavar="LOW:HIGH", help="For the spots' spectra, in nm.")
    ] = "225:400",
    spectra: Annotated[bool, Option(help="Take each spot's spectrum.")] = True,
    empty_at: Annotated[
        float | None, Option(help="Where the plate is empty. Default: beside each spot.")
    ] = None,
    output: Annotated[Path | None, Option("--output", "-o", help="Write the spectra.")] = None,
    save_track: Annotated[Path | None, Option(help="Write the track as scanned.")] = None,
    library: Annotated[Path | None, Option(help="Name the spots from this library.")] = None,
    method: Annotated[str, Option(help=f"default, {NORMALIZATIONS}.")] = "default",
    shift: Shift = None,
    rf_window: RfWindow = None,
    add_to: Annotated[
        Path | None, Option(metavar="LIBRARY", help="Keep the spots as references, with their Rf.")
    ] = None,
    name: Annotated[
        list[str] | None, Option(help="For --add-to: once for each spot; - leaves one out.")
    ] = None,
    plot: Plot = None,
    report: Report = None,
    x_unit: XUnit = None,
    y_unit: YUnit = None,
    force: Force = False,
    json: Json = False,
) -> None:
    """Find the spots on a TLC track: Rf, height, area, spectrum and name."""
    from ..analysis.tracks.densitogram import check_development, find_spots
    from ..device.scan import grid_fields
    from ..device.tlc import spot_spectra

    check_development(origin, front)
    if files and (port or instrument or output or save_track or empty_at is not None):
        raise InputError(
            "--port, --instrument, --empty-at, --save-track and -o need a scan, not files"
        )
    if (library or add_to) and files:
        raise InputError(
            "--library and --add-to need a scan, since a densitogram holds no spectra; "
            "name saved spectra with `specbridge identify --reflectance`"
        )
    if (output or library or add_to) and not spectra:
        raise InputError("-o, --library and --add-to contradict --no-spectra")
    if not library and (method != "default" or shift is not None or rf_window is not None):
        raise InputError("--method, --shift and --rf-window need --library")
    if rf_window is not None and (origin is None or front is None):
        raise InputError("--rf-window needs --origin and --front")
    inputs: Inputs = {"track": files, "library": library, "profile": profile_path(instrument)}
    # One library may both name the spots and take them.
    outputs = (
        output,
        save_track,
        None if library and add_to and same_file(library, add_to) else add_to,
    )
    unused = _FOR_SCANS if files else ("x_unit", "y_unit")
    reporter = Reporter(
        context, report, force, inputs, plots=[plot], outputs=outputs, unused=unused
    )
    _check_outputs(output, save_track, force)
    if files:
        tracks = specbridge.read(*files, x_unit=x_unit, y_unit=y_unit)
        _check_plotted(plot, len(tracks))
        found = [find_spots(one, origin, front, dips) for one in tracks]
        _report(found, [], [], None, plot, force, json)
        reporter.write(found)
        return
    stretch, wavelengths = parse_range(track), parse_range(span)
    grid_fields(*wavelengths, 1)
    naming = SpotNaming(library, method, shift, rf_window) if library else None
    check_adding(add_to, name)
    with specbridge.connect(port) as device:
        with progress_bar() as show:
            scanned = device.scan(
                *stretch,
                step,
                wavelength=wavelength,
                blank="ignore",
                instrument=instrument,
                on_progress=show,
            ).spectrum.replace(name=f"track at {wavelength:g} nm")
        if save_track:
            specbridge.write(scanned, save_track, overwrite=force)
        densitogram = find_spots(scanned, origin, front, dips)
        taken: list[Spectrum] = []
        named: list[Identification] = []
        # Whatever was measured is reported, even if a later spectrum fails.
        try:
            with progress_bar() as show:
                coming = spot_spectra(
                    device,
                    densitogram,
                    wavelengths,
                    empty_at=empty_at,
                    instrument=instrument,
                    on_progress=show,
                )
                taken.extend(coming if spectra else ())
        finally:
            try:
                named.extend(map(naming, taken) if naming else ())
            finally:
                _report([densitogram], taken, named, output, plot, force, json)
                searched = naming.references if naming else None
                reporter.write(
                    [densitogram, *named], spectra=taken, references=searched, device=device
                )
    if add_to and name:
        add_spots(add_to, taken, name)


def _check_outputs(output: Path | None, track: Path | None, force: bool) -> None:
    from ..formats import check_output

    for path in filter(None, (output, track)):
        check_output(path, force)


def _check_plotted(plot: Path | None, tracks: int) -> None:
    if plot:
        from ..report.densitogram_plot import check_track_count

        check_track_count(tracks)


def _report(
    tracks: list["Densitogram"],
    spectra: list["Spectrum"],
    named: list["Identification"],
    output: Path | None,
    plot: Path | None,
    force: bool,
    json: bool,
) -> None:
    for found in tracks:
        warn(*(f"{found.track.name}: {warning}" for warning in found.warnings))
        if not json:
            _print_spots(found)
    if named and not json:
        say()
    for result in named:
        warn_about(result)
        if not json:
            print_identification(result)
    if json:
        print_json([_as_json(found, spectra, named) for found in tracks])
    if output and spectra:
        specbridge.write(spectra, output, overwrite=force)
        complain(f"Wrote {counted(len(spectra))} to {output}")
    elif output:
        warn(f"there are no spectra, so {output} was not written")
    if plot:
        specbridge.write_plot([*tracks, *named], plot, spectra=spectra, overwrite=force)


def _print_spots(found: "Densitogram") -> None:
    from ..report.densitogram_text import spots_found, spots_table

    say(spots_found(found))
    if found.spots:
        print_table(*spots_table(found), indent=2)


def _as_json(
    found: "Densitogram", spectra: list["Spectrum"], named: list["Identification"]
) -> dict[str, Any]:
    spots = [
        {
            **asdict(spot),
            "spectrum": spectrum_json(spectra[i]) if i < len(spectra) else None,
            "identification": identification_json(named[i]) if i < len(named) else None,
        }
        for i, spot in enumerate(found.spots)
    ]
    return {
        "sample": found.track.name,
        "x_unit": found.track.x_unit,
        "origin": found.origin,
        "front": found.front,
        "detection_limit": found.detection_limit,
        "spots": spots,
        "warnings": found.warnings,
    }
