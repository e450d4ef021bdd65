"""`--report` and `--plot`: their paths are checked before the work, and written after it."""

import os
import sys
import warnings
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Context, Option

from ..errors import InputError, SpecbridgeError, SpecbridgeWarning
from ..files import files_in
from .invocation import command_line, settings_of

if TYPE_CHECKING:
    from ..analysis.search.references import References
    from ..device.client import Device
    from ..spectrum import Spectrum

Report = Annotated[
    Path | None, Option(metavar="FILE.html", help="Write a report: one page that prints well.")
]
Inputs = Mapping[str, Sequence[Path] | Path | None]

# These change what is written, and no result.
_NOT_SETTINGS = (
    *("report", "plot", "plot_calibration", "force", "json"),
    *("output", "save_track", "save_calibration", "save_background"),
)


class Reporter:
    """Made before the work starts. `inputs` has the files and folders to be read, by role.

    `outputs` are the command's other files, and `unused` the options that play no part this time.
    """

    def __init__(
        self,
        context: Context,
        path: Path | None,
        force: bool,
        inputs: Inputs,
        *,
        plots: Iterable[Path | None] = (),
        outputs: Iterable[Path | None] = (),
        unused: Collection[str] = (),
    ) -> None:
        self._context, self._path, self._force, self._unused = context, path, force, unused
        self._warnings: list[str] = []
        plots = list(filter(None, plots))
        pictures = list(filter(None, (path, *plots)))
        written = [*pictures, *filter(None, outputs)]
        self._inputs = _files(inputs, pictures) if written else []
        _check_distinct(written, self._inputs)
        for plot in filter(None, plots):
            from ..report.figures import check_plot_path

            check_plot_path(plot, force)
        if path:
            from ..report.pages import check_report_path

            check_report_path(path, force)
            self._collect_warnings()

    def write(
        self,
        results: object,
        *,
        spectra: Iterable["Spectrum"] = (),
        references: "References | None" = None,
        plate: "Spectrum | None" = None,
        replicates: bool = False,
        device: "Device | None" = None,
    ) -> None:
        """Write the page, if one was asked for. While an error is handled, the page tells of it."""
        if not self._path:
            return
        from ..report.evidence import Evidence
        from ..report.pages import write_page
        from ..report.pages.provenance import Run

        if stopped := sys.exception():
            cause = stopped if isinstance(stopped, SpecbridgeError) else "it was interrupted"
            self._warnings.insert(0, f"the run stopped early, so this page is incomplete: {cause}")
        run = Run(
            command=command_line(self._context),
            inputs=self._inputs,
            settings=settings_of(self._context, {*_NOT_SETTINGS, *self._unused}),
            device=device,
            warnings=self._warnings,
        )
        evidence = Evidence.of(results, spectra, references, plate)
        write_page(evidence, run, self._path, self._force, replicates)

    def _collect_warnings(self) -> None:
        """A skipped file or an assumed unit belongs on the page as much as in the terminal."""
        self._context.with_resource(warnings.catch_warnings())
        show = warnings.showwarning

        def show_and_keep(message: Warning | str, *details: Any) -> None:
            if isinstance(message, SpecbridgeWarning):
                self._warnings.append(str(message))
            show(message, *details)

        warnings.showwarning = show_and_keep  # type: ignore[assignment]


def profile_path(instrument: str | None) -> Path | None:
    """The file that `--instrument` names, if it is not a driver's name."""
    from ..device.profiles import shipped_profiles

    if not instrument or instrument in shipped_profiles():
        return None
    return Path(instrument) if Path(instrument).is_file() else None


def _files(inputs: Inputs, pictures: Sequence[Path]) -> list[tuple[str, Path]]:
    """Folders expanded. An earlier run's page or plot that lies in one is no input."""
    return [
        (role, file)
        for role, given in inputs.items()
        for path in ([given] if isinstance(given, Path) else given or ())
        for file in files_in([path])
        if file == path or not any(same_file(file, picture) for picture in pictures)
    ]


def _check_distinct(outputs: Sequence[Path], inputs: Sequence[tuple[str, Path]]) -> None:
    for one, other in combinations(outputs, 2):
        if same_file(one, other):
            raise InputError(f"two outputs have the same name, {one}; give each its own")
    for output in outputs:
        for role, file in inputs:
            if same_file(output, file):
                raise InputError(f"cannot write {output}: it is also an input ({role})")


def same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)
