"""Looks for two references that together explain a sample."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from .blocks import Block
from .query import Query
from .rules import TIE

# The heights of the minor part's bands, over those of the major's.
_SHARES = 0.03, 0.5
# A library offers so many pairs that one always helps a little. It must cut the misfit to this.
_GAIN = 0.6
# To name the minor part, it must cut it to this.
_NAMING_GAIN = 0.4
# To oust the nearest single reference, a pair must cut the misfit of that one's pair to this.
_OUSTING_GAIN = 0.8
# Another minor part is as likely while its misfit is within this factor.
_ALIKE = 1.3
_MOST_MINORS = 3
_SHORTLIST = 1500


class Pair(NamedTuple):
    """`minors` names the best minor part, then those that fit about as well, if any is clear."""

    misfit: float
    major: int
    minors: tuple[str, ...]
    share: float


def best_pair(query: Query, block: Block, majors: Sequence[int], single: float) -> Pair | None:
    """The best pair whose major part is in the rows `majors`, if it is clearly better.

    `single` is the misfit of the first of them alone.
    """
    if single * _GAIN < query.noise + TIE:
        return None
    rows = block.nearest(_unexplained(query, block, majors[0]), _SHORTLIST)
    rows = np.concatenate([majors, rows])
    whitened = query.whiten(block.shapes[rows])
    lengths = np.maximum(np.linalg.norm(whitened, axis=1), 1e-12)
    whitened /= lengths[:, None]
    heights, cosines = block.heights[rows] / lengths, whitened @ query.directions.T

    # Axes: major, minor, shift.
    overlap = (whitened[: len(majors)] @ whitened.T)[..., None]
    of_major = cosines[: len(majors), None]
    minor = (cosines - overlap * of_major) / np.maximum(1 - overlap**2, 1e-6)
    major = np.maximum(of_major - overlap * minor, 1e-12)
    shares = minor * heights[:, None] / (major * heights[: len(majors), None, None] + 1e-300)
    misfits = 1 - major * of_major - minor * cosines + query.shift_costs
    misfits[(shares < _SHARES[0]) | (shares > _SHARES[1])] = np.inf
    for index, row in enumerate(majors):
        misfits[index, np.isin(rows, block.rows_named(block.names[row]))] = np.inf

    handicap = np.where(np.arange(len(majors)) > 0, _OUSTING_GAIN, 1)[:, None, None]
    best = np.unravel_index((misfits / handicap).argmin(), misfits.shape)
    if misfits[best] > _GAIN * single:
        return None
    by_minor = misfits[best[0]].min(axis=1)
    alike = np.flatnonzero(by_minor <= _ALIKE * misfits[best])
    names = dict.fromkeys(block.names[row] for row in rows[alike[by_minor[alike].argsort()]])
    clear = misfits[best] <= _NAMING_GAIN * single and len(names) <= _MOST_MINORS
    return Pair(
        float(misfits[best]), majors[best[0]], (*names,) if clear else (), float(shares[best])
    )


def _unexplained(query: Query, block: Block, row: int) -> Floats:
    """A probe for what is left of the sample once that reference is taken out."""
    (reference,) = query.whiten(block.shapes[[row]])
    sample = query.directions[0]
    return query.probe(sample - reference * (sample @ reference) / (reference @ reference + 1e-300))
