"""`identify`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

import specbridge

from .options import Files, Json, Window, parse_range
from .output import print_json, print_table, say

if TYPE_CHECKING:
    from ..analysis.verdict import Identification


def identify(
    files: Files,
    library: Annotated[Path, Option(help="The library to search.")],
    method: Annotated[str, Option(help="default, or hartley-0 to hartley-3.")] = "default",
    window: Window = None,
    top: Annotated[int, Option(min=1, help="How many hits to show.")] = 5,
    json: Json = False,
) -> None:
    """Name each sample: match, ambiguous or unknown."""
    samples = specbridge.read(*files)
    if window:
        samples = [sample.crop(*parse_range(window)) for sample in samples]
    with specbridge.Library(library) as opened:
        references = opened.references()
    results = [specbridge.identify(sample, references, method, top) for sample in samples]
    if json:
        print_json([identification_json(result) for result in results])
        return
    for result in results:
        print_identification(result)


def identification_json(result: "Identification") -> dict[str, Any]:
    hits = [{"name": hit.name, **hit.scores, "range": hit.window} for hit in result.hits]
    contaminant = result.contaminant and vars(result.contaminant)
    return {**vars(result), "hits": hits, "contaminant": contaminant}


def print_identification(result: "Identification") -> None:
    named = f", {result.hits[0].name}" if result.verdict == "match" else ""
    say(f"{result.sample}: {result.verdict}{named}", f"  {result.reason}")
    if result.hits:
        rows = [
            (hit.name, *(round(s, 4) for s in hit.scores.values()), "{:g}-{:g}".format(*hit.window))
            for hit in result.hits
        ]
        print_table(("reference", *result.hits[0].scores, "range"), rows, indent=2)
    say()
