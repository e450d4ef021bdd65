"""The command line. It only parses, calls and prints.

Commands import what they need when they run, so that the program starts quickly.
"""

import atexit
import gc
import sys
import warnings
from importlib import import_module
from typing import Annotated

import typer

from .. import __version__
from ..errors import SpecbridgeError, SpecbridgeWarning
from .output import INTERRUPTED, complain, warn

# Each command, and the module of this package that defines it.
_COMMANDS = {
    "workbench": "workbench",
    "scan": "scan",
    "measure": "measure",
    "methods": "methods",
    "show": "files",
    "convert": "files",
    "process": "process",
    "identify": "identify",
    "quantify": "quantify",
    "curve": "curve",
    "kinetics": "kinetics",
    "similarity": "similarity",
    "cluster": "cluster",
    "tlc": "tlc",
    "qualify": "qualify",
    "validate": "validate",
    "history": "history",
    "who": "who",
    "library": "library",
    "device": "device",
}
# Python's own 700 sets off many searches for garbage while NumPy and Matplotlib load.
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


def build_app(wanted: str = "") -> typer.Typer:
    """With the name of a command, the others are left out, which halves the time to start."""
    app = typer.Typer(
        name="specbridge",
        callback=_options,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    for name in [wanted] if wanted in _COMMANDS else _COMMANDS:
        command = getattr(import_module(f".commands.{_COMMANDS[name]}", __name__), name)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command()(command)
    if wanted not in _COMMANDS:
        from importlib.metadata import entry_points

        for plug_in in entry_points(group="specbridge.commands"):
            app.command(plug_in.name)(plug_in.load())
    return app


def main(arguments: list[str] | None = None) -> None:
    if arguments is None:  # The process is ours, and not a caller's.
        _collect_less_garbage()
    wanted = (sys.argv[1:] if arguments is None else arguments)[:1]
    try:
        with warnings.catch_warnings(action="always", category=SpecbridgeWarning):
            warnings.showwarning = lambda message, *_: warn(str(message))
            build_app(*wanted)(arguments, prog_name="specbridge")
    except SpecbridgeError as error:
        complain(f"error: {error}")
        sys.exit(1)
    except OSError as error:
        # Even asking whether a file exists fails, for a name that is too long or a locked folder.
        where = f"{error.filename}: " if error.filename else ""
        complain(f"error: {where}{error.strerror or error}")
        sys.exit(1)
    except UnicodeEncodeError as error:
        complain(f"error: '{error.object[:80]}' is not in this system's encoding; rename it")
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)


def _collect_less_garbage() -> None:
    """It takes a fifth of a short command's time, much of that at the exit, where it is no use."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS, 2, 2)
    atexit.register(gc.freeze)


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
