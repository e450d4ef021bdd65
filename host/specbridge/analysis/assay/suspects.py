"""Finds a standard whose spectrum contradicts its amounts. It is named, and never left out."""

from collections.abc import Iterator

import numpy as np

from ...arrays import Floats
from .model import BeerLawModel, fit_model, scaled_inverse
from .standards import Standards

# Without a suspect, less than this share of the standards' squared residuals is left.
_LEFT_WITHOUT = 0.02
# It misses an amount by this share of the larger of that amount and the one that it seems to hold.
_LEAST_MISS = 0.1
# It also misses by this share of the highest standard, which noise alone does not.
_LEAST_OF_HIGHEST = 0.05
# With fewer degrees of freedom left, the others' agreement could be chance.
_LEAST_FREEDOM = 2
# Above this leverage the others say nothing about a standard.
_ALONE = 0.999


def mistyped_warnings(standards: Standards) -> Iterator[str]:
    """Where two standards contradict only each other, either could be wrong, and both are named."""
    model = standards.model
    if model.freedom - 1 < _LEAST_FREEDOM:
        return
    squares = np.nansum(model.residuals**2, axis=1)
    gains = squares / (1 - model.leverage(model.amounts).clip(max=_ALONE))
    for row in np.flatnonzero(gains > (1 - _LEFT_WITHOUT) * squares.sum()):
        stated, found = model.amounts[row], _by_the_others(model, int(row))
        tolerated = np.maximum(
            _LEAST_MISS * np.maximum(stated, found), _LEAST_OF_HIGHEST * model.highest
        )
        if misses := [
            f"{f'{found[i]:z.3g} {standards.units[i]}'.strip()} of {standards.analytes[i]}, "
            f"not {stated[i]:g}"
            for i in np.flatnonzero(np.abs(found - stated) > tolerated)
        ]:
            yield (
                f"the standard '{standards.names[row]}' may be mistyped: by the others, its "
                f"cuvette held {', and '.join(misses)}. It is still in the fit; check its row in "
                "the amounts, and how it was made up"
            )


def _by_the_others(model: BeerLawModel, row: int) -> Floats:
    """The amounts in one standard, if it were a sample."""
    rows, amounts = (np.delete(each, row, axis=0) for each in (model.rows, model.amounts))
    others, used = fit_model(model.x, rows, amounts), model.usable
    found = scaled_inverse(others.pure[:, used].T) @ (model.rows[row] - others.blank)[used]
    return np.asarray(found.clip(0))
