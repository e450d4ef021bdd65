"""What a search found, and whether that is enough to name a substance."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from ..arrays import Span

Verdict = Literal["match", "ambiguous", "unknown"]


@dataclass(frozen=True)
class Hit:
    """One substance, its scores, and the part of the axis on which they rest."""

    name: str
    scores: Mapping[str, float]
    window: Span


@dataclass(frozen=True)
class Identification:
    sample: str
    verdict: Verdict
    reason: str
    method: str
    hits: tuple[Hit, ...]


def judge(hits: Sequence[Hit], limit: float, lead: float) -> tuple[Verdict, str]:
    """A match lies within `limit` degrees, and the next substance `lead` times as far away."""
    if not hits:
        return "unknown", "no reference covers the sample's range"
    best, *others = (hit.scores["angle"] for hit in hits)
    if best > limit:
        return "unknown", f"the nearest reference is {best:.1f}° away; the limit is {limit:.1f}°"
    if others and others[0] <= lead * max(best, 1):
        return "ambiguous", f"{hits[1].name} fits nearly as well: {others[0]:.1f}° to {best:.1f}°"
    return "match", f"{best:.1f}° is within the limit of {limit:.1f}°, and nothing else is close"
