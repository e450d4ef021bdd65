"""Measures a standard curve, and then samples against it. It keeps the key `curve`."""

from pathlib import Path
from typing import TYPE_CHECKING

import specbridge

from .... import workflows
from ....errors import InputError
from ....events import Event, Request
from ....files import file_stem
from ....text import printable
from ...core import Workbench, is_for_practice
from ...fields import Fields
from ...jobs import RunningJob
from ...routing import Routes
from .series import read_next, show_measurement
from .shared import is_blank, listed_numbers, show_readout, start

if TYPE_CHECKING:
    from ....analysis.curves.curve import StandardCurve
    from ....device.connection import Device
    from ....report.publication import Publication

routes = Routes()

_KIND = "curve"


@routes.post("measure/curve")
def measure(workbench: Workbench, sent: Fields) -> None:
    if curve := workbench.curve:
        options = workflows.MeasureOptions(
            curve=curve,
            values={"dilution": sent.number("dilution", 1)},
            repeats=sent.whole_number("repeats", 1),
        )
        read_next(workbench, _KIND, sent, options)
    elif is_blank(sent):
        _read_standards(workbench, sent)
    else:
        raise InputError("there is no curve yet; put in the blank and press Blank")


@routes.post("measure/curve/open")
def open_curve(workbench: Workbench, sent: Fields) -> None:
    """Takes a saved curve, or a table of standards that were read before."""
    from ....report.publication import Publication
    from ....storage.curve import is_curve

    path = workbench.uploads.path(sent.text("file"))
    if is_curve(path):
        curve = specbridge.read_curve(path)
    else:
        curve = specbridge.quantify_table(path, fit=sent.text("fit", "linear")).curves[0]
    if not curve.wavelength:
        raise InputError(
            f"{path.name} does not say at which wavelength it was read; "
            "head its column of readings as in A595"
        )
    _adopt(workbench, curve, Publication.of(curve, settings={"opened from": path.name}))


@routes.post("measure/curve/close")
def close_curve(workbench: Workbench, _: Fields) -> None:
    workbench.forget_curve()


@routes.get("measure/curve/download")
def download(workbench: Workbench, _: Fields) -> Path:
    if not (curve := workbench.curve):
        raise InputError("there is no curve to save; read the standards first")
    path = workbench.uploads.new_path(f"{file_stem(curve.analyte)[:80]} curve.json")
    specbridge.write_curve(curve, path)
    return path


def _read_standards(workbench: Workbench, sent: Fields) -> None:
    standards = workflows.Standards(
        amounts=sent.numbers("standards"),
        at=sent.number("wavelength"),
        analyte=sent.text("analyte", ""),
        unit=sent.text("unit", ""),
        fit=sent.text("fit", "linear"),
        weights=sent.text("weights", "") or None,
        repeats=sent.whole_number("repeats", 1),
    )
    settings = {
        "wavelength": f"{standards.at:g} nm",
        "standards": listed_numbers(standards.amounts, standards.unit),
        "repeats": str(standards.repeats),
    }

    def work(job: RunningJob, device: "Device") -> None:
        def listen(event: Event) -> None:
            if isinstance(event, Request) and event.cuvette is None:
                event.confirm()  # Blank has just been pressed.
            else:
                job(event)

        def show(result: object) -> None:
            if isinstance(result, specbridge.Measurement):
                show_measurement(workbench, _KIND, result)
                for warning in result.warnings:
                    job.notify("warning", f"{result.sample}: {warning}")

        if rack := device.surroundings.rack:
            amounts = {standards.name_of(amount): amount for amount in standards.amounts}
            rack.make_standards(standards.at, amounts)
        job.on_outcome = show
        published: list[Publication] = []
        outputs = workflows.Outputs(settings=settings, receiver=published.append)
        curve = workflows.measure_standards(device, standards, outputs=outputs, on=listen)
        _adopt(workbench, curve, published[0])
        show_readout(workbench, _KIND, "Curve", "ready for samples")

    start(workbench, _KIND, "Standards", work)


def _adopt(workbench: Workbench, curve: "StandardCurve", publication: "Publication") -> None:
    from ....report.curve.text import curve_title

    title = printable(curve_title(curve)) + " (simulated)" * is_for_practice(curve)
    workbench.curve = curve
    key = workbench.results.add(_KIND, "standard curve", publication=publication)
    workbench.state.set("curve", {"title": title, "nm": curve.wavelength, "result": key})
