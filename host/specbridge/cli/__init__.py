"""The command line. It only parses, calls and prints.

Commands import what they need when they run, so that the program starts quickly.
"""

import sys
import warnings
from importlib.metadata import entry_points
from typing import Annotated

import typer

from .. import __version__
from ..errors import SpecbridgeError, SpecbridgeWarning
from . import (
    cluster,
    files,
    identify,
    install,
    library,
    line,
    process,
    qualify,
    quantify,
    scan,
    similarity,
    standalone,
    tlc,
    validate,
)
from .output import complain, warn


def build_app() -> typer.Typer:
    app = typer.Typer(
        name="specbridge",
        callback=_options,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    for command in (
        scan.scan,
        files.show,
        files.convert,
        process.process,
        identify.identify,
        quantify.quantify,
        similarity.similarity,
        cluster.cluster,
        qualify.qualify,
        validate.validate,
    ):
        app.command()(command)
    app.add_typer(tlc.app)
    app.add_typer(library.app, name="library")
    device = typer.Typer(help="Install, set up and troubleshoot a bridge.", no_args_is_help=True)
    for commands in (install, standalone, line):
        device.add_typer(commands.app)
    app.add_typer(device, name="device")
    for plug_in in entry_points(group="specbridge.commands"):
        app.command(plug_in.name)(plug_in.load())
    return app


def main(arguments: list[str] | None = None) -> None:
    try:
        with warnings.catch_warnings(action="always", category=SpecbridgeWarning):
            warnings.showwarning = lambda message, *_: warn(str(message))
            build_app()(arguments, prog_name="specbridge")
    except SpecbridgeError as error:
        complain(f"error: {error}")
        sys.exit(1)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"specbridge {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """A second life for RS-232 spectrophotometers and TLC scanners."""
