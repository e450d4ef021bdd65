"""Evaluates a TLC plate's tracks, and does so again as its limits are adjusted.

Its result lists the `form` that it was evaluated with, so that any tab can carry on from it.
"""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from ... import workflows
from ...errors import InputError
from ..chosen import Answer, Chosen, chosen
from ..core import Workbench
from ..fields import Fields
from ..routing import Routes
from .look import curve_json

if TYPE_CHECKING:
    from ...analysis.tracks.integration import Adjustment
    from ...report.tlc.findings import Findings
    from ...workflows.tlc.method import PlateMethod

routes = Routes()

KIND = "plate"
_TYPED = ("origin", "front", "substances", "amounts", "by", "fit")


@routes.post("plate/evaluate")
def evaluate(workbench: Workbench, sent: Fields) -> str:
    """The `tracks` that are ticked, or else those of the plate `id` once more."""
    if sent.has("id"):
        earlier = workbench.results[sent.text("id")]
        title, doubts = earlier.listed["title"], earlier.listed.get("doubts", [])
        tracks = Chosen(list(earlier.spectra), [title], doubts)
        # A scan's own result stays, since only it has the spots' names and purity.
        replaces = None if earlier.listed.get("is_scan") else earlier.listed["id"]
    else:
        tracks, replaces = chosen(workbench, sent, "tracks"), None
    answer, method = Answer(workbench, {"tracks": tracks}, {}), plate_method(workbench, sent)
    found = workflows.evaluate_tracks(
        tracks.spectra, method, name=tracks.title, outputs=answer.outputs, on=answer.doubts
    )
    facts = plate_facts(sent, found) | {"doubts": tracks.doubts}
    return answer.keep(KIND, tracks.title, tracks.spectra, replaces, **facts)


@routes.get("plate/tracks")
def tracks(workbench: Workbench, sent: Fields) -> object:
    """The tracks with their baselines and spots, and the table to set beside them."""
    from ...report.html.rendering import block_json
    from ...report.tlc import text
    from ...report.tlc.findings import Findings

    if not (publication := workbench.results[sent.text("id")].publication):
        raise InputError("that result is not a plate")
    found = Findings.of(publication.evidence)
    table = text.amounts_overview(found) if found.calibrated else text.bands_table(found)
    return {
        "tracks": [
            curve_json(each.track)
            | {"baseline": each.baseline.y.tolist(), "spots": list(map(vars, each.spots))}
            for each in found.plate.tracks
        ],
        "bands": [
            {"name": band.substance, "position": band.position} for band in found.plate.bands
        ],
        "run": [found.plate.tracks[0].origin, found.plate.tracks[0].front],
        "is_calibrated": bool(found.calibrated),
        "table": block_json(table),
    }


def plate_facts(sent: Fields, found: "Findings") -> dict[str, Any]:
    from ...workflows.recording import is_simulated

    form = {name: sent.text(name, "", longest=None) for name in _TYPED}
    return {
        "form": form | {"dips": sent.flag("dips")},
        "adjustments": list(map(asdict, found.plate.adjustments)),
        "is_simulated": any(is_simulated(each.track) for each in found.plate.tracks),
    }


def plate_method(workbench: Workbench, sent: Fields) -> "PlateMethod":
    substances, amounts = (
        workbench.uploads.keep(name.capitalize(), sent.text(name, longest=None).encode())
        if sent.has(name)
        else None
        for name in ("substances", "amounts")
    )
    return workflows.PlateMethod(
        origin=sent.maybe_number("origin"),
        front=sent.maybe_number("front"),
        dips=sent.flag("dips"),
        substances=[substances] if substances else [],
        amounts=amounts,
        fit=(sent.text("fit", "") or None) if amounts else None,
        by=(sent.text("by", "") or None) if amounts else None,
        adjustments=list(map(_adjustment, sent.groups("adjustments"))),
    )


def _adjustment(sent: Fields) -> "Adjustment":
    from ...analysis.tracks.integration import Adjustment

    start, end = sent.number("start"), sent.number("end")
    if start >= end:
        raise InputError("a band's start must lie before its end")
    return Adjustment(sent.text("track", "") or None, sent.text("substance"), start, end)
