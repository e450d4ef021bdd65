"""`library` and its subcommands."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

import specbridge

from .files import counted, print_spectra
from .options import Files, Force, Json, Output
from .output import print_json, say

app = Typer(help="Keep a library of reference spectra.", no_args_is_help=True)

LibraryPath = Annotated[Path, Argument(metavar="LIBRARY", help="The library's file.")]


@app.command()
def add(
    path: LibraryPath,
    files: Files,
    replace: Annotated[
        bool, Option("--replace", help="Drop earlier entries of the same names.")
    ] = False,
) -> None:
    """Add spectra, making the library if need be. A name used twice gives replicates."""
    spectra = specbridge.read(*files)
    with specbridge.Library(path, create=True) as library:
        added = library.add(spectra, replace=replace)
        copies = f", skipped {len(spectra) - added} already there" if added < len(spectra) else ""
        say(f"Added {counted(added)}{copies}; {path} now holds {len(library)}")


@app.command("list")
def list_entries(path: LibraryPath, json: Json = False) -> None:
    """List the entries."""
    with specbridge.Library(path) as library:
        spectra = library.spectra()
    if json:
        print_json(
            [
                {"name": s.name, "range": s.span, "x_unit": s.x_unit, "metadata": dict(s.metadata)}
                for s in spectra
            ]
        )
    else:
        print_spectra(spectra)


@app.command()
def remove(path: LibraryPath, names: Annotated[list[str], Argument(metavar="NAME...")]) -> None:
    """Remove substances, with all their replicates."""
    with specbridge.Library(path) as library:
        say(f"Removed {counted(library.remove(*names))}")


@app.command()
def export(
    path: LibraryPath,
    output: Output,
    names: Annotated[list[str] | None, Argument(metavar="[NAME]...", help="Default: all.")] = None,
    force: Force = False,
) -> None:
    """Write entries to a file."""
    with specbridge.Library(path) as library:
        spectra = library.spectra(*names or ())
    specbridge.write(spectra, output, overwrite=force)
    say(f"Wrote {counted(len(spectra))} to {output}")
