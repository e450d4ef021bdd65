"""Enzyme activity from a rate."""

import math
from dataclasses import dataclass

from ...errors import InputError
from ...results import Result
from ..cuvette import doubts_about_cuvette
from ..estimate import Estimate

# In L/(mol cm). A smaller figure is most likely per mmol, as NADH's 6.22 is.
_LEAST_USUAL_EPSILON = 40
_MICROMOL_PER_ML_IN_MOLAR = 1000


@dataclass(frozen=True)
class EnzymeAssay(Result):
    """What turns a rate into an activity. One unit, U, converts 1 µmol a minute.

    Without volumes the activity is in U/mL of the mixture in the cuvette. With `volume` it is in U,
    and with both volumes in U/mL of the enzyme sample. Raises InputError for a figure that is not
    above zero, or volumes that do not fit together.

    Attributes:
        epsilon: The molar absorption coefficient in L/(mol cm), such as 6220 for NADH at 340 nm.
        path_length: In cm.
        volume: The whole volume in the cuvette, in mL.
        sample_volume: The volume of enzyme sample in it, in mL.
    """

    epsilon: float
    path_length: float = 1.0
    volume: float | None = None
    sample_volume: float | None = None

    def __post_init__(self) -> None:
        for name, figure in vars(self).items():
            if figure is None and name.endswith("volume"):
                continue
            if not (isinstance(figure, int | float) and 0 < figure < math.inf):
                raise InputError(f"the {name.replace('_', ' ')} must be a number above zero")
        if self.sample_volume and self.sample_volume > (self.volume or 0):
            raise InputError(
                "the sample volume needs the whole volume in the cuvette (--volume), "
                "and cannot be larger; both are in mL"
            )


def activity_of(rate: Estimate, assay: EnzymeAssay) -> Estimate:
    """The activity for a rate in A/min. It is positive whether the absorbance rises or falls."""
    factor = _MICROMOL_PER_ML_IN_MOLAR / (assay.epsilon * assay.path_length)
    factor *= math.copysign((assay.volume or 1) / (assay.sample_volume or 1), rate.value or 0)
    limits = (rate.low, rate.high) if factor > 0 else (rate.high, rate.low)
    value, low, high = (None if x is None else x * factor for x in (rate.value, *limits))
    return Estimate(value, low, high, "U" if assay.volume and not assay.sample_volume else "U/mL")


def doubts_about_assay(assay: EnzymeAssay) -> list[str]:
    """Warnings of figures that seem to be in the wrong unit."""
    doubts = doubts_about_cuvette(assay.path_length, assay.volume)
    if assay.epsilon < _LEAST_USUAL_EPSILON:
        doubts.append(
            f"epsilon is taken as {assay.epsilon:g} L/(mol cm); "
            f"if your figure is per mmol, give {1000 * assay.epsilon:g}"
        )
    return doubts
