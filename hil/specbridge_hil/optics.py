"""What a simulated instrument sees."""

from dataclasses import dataclass, field

import numpy as np

from specbridge import Spectrum


@dataclass
class Optics:
    """A sample in the beam, or none. `noise` and `baseline` are in absorbance."""

    sample: Spectrum | None = None
    noise: float = 0
    baseline: float = 0
    random: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))

    def absorbance(self, nm: float) -> float:
        """Past the sample's ends its last value holds. Where it has none, it is opaque."""
        true = np.interp(nm, self.sample.x, self.sample.y) if self.sample else 0.0
        cuvette = self.baseline * (200 / nm) ** 2
        return float(
            (99.0 if np.isnan(true) else true) + cuvette + self.noise * self.random.normal()
        )
