"""Names a sample by comparing it with references."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from ..arrays import Floats, Span
from ..errors import InputError
from ..spectrum import Spectrum
from .angles import angle
from .hartley import hartley_angles
from .references import Group, References
from .signature import signature_matrix, term_count
from .verdict import Hit, Identification, judge

_LEAD = 1.3


def _signature_angles(sample: Spectrum, group: Group) -> tuple[Floats, Span]:
    window = sample.span
    measured = sample.crop(*window)
    matrix = signature_matrix(measured.x, window, term_count(window))
    return angle(measured.y @ matrix, group.at(measured.x) @ matrix), window


# How each method measures angles, and the widest that it accepts.
METHODS: dict[str, tuple[Callable[[Spectrum, Group], tuple[Floats, Span]], float]] = {
    "default": (_signature_angles, 12),
    "hartley-0": (partial(hartley_angles, order=0), 3),
    "hartley-1": (partial(hartley_angles, order=1), 10),
    "hartley-2": (partial(hartley_angles, order=2), 25),
    "hartley-3": (partial(hartley_angles, order=3), 35),
}


def identify(
    sample: Spectrum,
    references: References | Iterable[Spectrum],
    method: str = "default",
    top: int = 5,
) -> Identification:
    """Rank the references, and say `match`, `ambiguous` or `unknown`."""
    if method not in METHODS:
        raise InputError(f"there is no method '{method}'; choose from {', '.join(METHODS)}")
    if not isinstance(references, References):
        references = References(references)
    measure, limit = METHODS[method]
    hits: dict[str, Hit] = {}
    for group in references.groups:
        angles, window = measure(sample, group)
        for row in np.flatnonzero(~np.isnan(angles)).tolist():
            name = group.names[row]
            if name not in hits or angles[row] < hits[name].scores["angle"]:
                hits[name] = Hit(name, {"angle": float(angles[row])}, window)
    ranked = sorted(hits.values(), key=lambda hit: hit.scores["angle"])
    return Identification(sample.name, *judge(ranked[:2], limit, _LEAD), method, (*ranked[:top],))
