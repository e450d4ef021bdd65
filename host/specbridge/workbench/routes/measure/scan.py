"""Scans a spectrum."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import specbridge

from .... import workflows
from ....errors import InputError
from ....files import file_stem
from ....text import printable
from ...core import Workbench
from ...fields import Fields
from ...jobs import RunningJob
from ...results import Kept
from ...routing import Routes
from ...wording import for_the_page
from .shared import blank_or_sample, show_readout, span_of

if TYPE_CHECKING:
    from ....device.connection import Device
    from ....formats.lists.samples import ListedSample

routes = Routes()

_KIND = "scan"


@routes.post("measure/scan")
def scan(workbench: Workbench, sent: Fields) -> None:
    span, step = span_of(sent, "from", "to"), sent.number("step")

    def blank(job: RunningJob, device: "Device") -> None:
        job.x_range = span
        workflows.scan_sample(device, span, step, blank="record", name="blank", on=job)
        show_readout(workbench, _KIND, "Blank", "stored", warnings=len(job.warnings))

    def sample(job: RunningJob, device: "Device", listed: "ListedSample") -> None:
        from ....report.scan.text import describe_verdict, highest_maxima

        job.x_range = span
        found = workflows.scan_sample(device, span, step, name=listed.name, leave=False, on=job)
        maxima = highest_maxima(found.spectrum)
        blanked = "blank subtracted" if found.blank == "subtracted" else "no blank"
        key = workbench.results.add(
            _KIND,
            printable(listed.name),
            spectra=[found.spectrum],
            maxima=[figure.label for figure in maxima],
            settings={"range": "{:g} to {:g} nm".format(*span), "step": f"{step:g} nm"},
            blank=found.blank,
            is_simulated=device.is_simulated,
            warnings=[f"{listed.name}: {for_the_page(text)}" for text in job.warnings],
        )
        verdict = [f"the board's library: {describe_verdict(found)}"] if found.verdict else []
        remark = ", ".join(["highest maxima" if maxima else "no maximum", blanked, *verdict])
        link = "Identify", f"#answer/identify/{key}"
        show_readout(workbench, _KIND, listed.name, remark, maxima, len(job.warnings), link)

    blank_or_sample(workbench, _KIND, sent, blank, sample)


@routes.get("measure/scan/download")
def download(workbench: Workbench, sent: Fields) -> Path:
    """Several scans in one file, or in one report."""
    kept = [workbench.results[key] for key in sent.text("ids", "").split()]
    if not kept:
        raise InputError("tick the scans that you want to download")
    name = kept[0].listed["title"][:80] if len(kept) == 1 else "scans"
    ending = sent.choice("format", ("csv", "xlsx", "jdx", "html"))
    path = workbench.uploads.new_path(f"{file_stem(name)}.{ending}")
    spectra = [spectrum for each in kept for spectrum in each.spectra]
    if ending == "html":
        from ....report.publication import Publication

        warnings = [text for each in kept for text in each.listed.get("warnings", ())]
        workbench.results.write_page(Publication.of(spectra, warnings, _settings(kept)), path)
    else:
        specbridge.write(spectra, path)
    return path


def _settings(scans: Sequence[Kept]) -> dict[str, str]:
    """Where the scans differ, each value is given once."""
    stated = [each.listed.get("settings", {}) for each in scans]
    return {
        name: "; ".join(dict.fromkeys(each[name] for each in stated if name in each))
        for name in stated[0]
    }
