"""The analytes, the noise and the known backgrounds of one batch, ready to fit its samples."""

from dataclasses import dataclass

import numpy as np

from ....arrays import Floats, Mask
from .banded import feasible_range
from .kinds import Classifier
from .noise import denoise, noise_profile
from .smooth import LENGTHS, SmoothModel, Whitener
from .standards import calibration_variance, unlisted_shapes, without_noise

# Two standard errors and a little more, since they are themselves estimates.
_COVERAGE_FACTOR = 2.1
# Real backgrounds stray further than a Gaussian process of the best-fitting size would.
_PRIOR_DOUBT = 1.5
# The standard deviation of an offset or a slope, as a share of the samples' peak: all but free.
_BASELINE = 1.0


@dataclass(frozen=True, eq=False)
class Ranges:
    """Amounts and their 95% limits, a row for each sample."""

    values: Floats
    low: Floats
    high: Floats

    def with_rows(self, rows: Mask, other: "Ranges") -> "Ranges":
        """A copy in which `other` stands in for the chosen rows."""
        merged = np.array([self.values, self.low, self.high])
        merged[:, rows] = other.values, other.low, other.high
        return Ranges(*merged)


class Model:
    """Amounts are in units that give each pure spectrum a peak of 1; `heights` converts."""

    def __init__(
        self, x: Floats, standards: Floats, amounts: Floats, samples: Floats, placebo: Floats
    ) -> None:
        largest = np.abs(amounts).max(axis=0)
        pure = np.linalg.lstsq(amounts / largest, standards)[0]
        self.heights: Floats = np.abs(pure).max(axis=1) / largest
        pure /= np.abs(pure).max(axis=1)[:, None]
        self._amounts = amounts * self.heights
        residuals = standards - self._amounts @ pure
        peak = float(np.median(np.abs(samples).max(axis=1)) or np.abs(standards).max())

        self.x = x
        self.noise = noise_profile(x, samples - samples @ np.linalg.pinv(pure) @ pure, peak)
        self.pure = without_noise(x, pure, samples, self.noise)
        along = (x - x.mean()) / (np.ptp(x) or 1)
        line = _BASELINE * peak * np.array([np.ones_like(x), along])
        self.unlisted = unlisted_shapes(pure, standards, residuals, Whitener(self.noise, line))
        self._known = np.vstack([self.unlisted, placebo])
        if len(self._known):
            self._known = self.denoised(self._known)[0]
        shapes = np.vstack([line, self._known])

        self.drift = Whitener(self.noise, shapes)
        self._misses = self.drift.solve(pure, residuals)
        self._smooth = SmoothModel(x, self.pure, self.noise, shapes, LENGTHS)
        self._classifier = Classifier(x, self.pure, self.noise, self._known)

    def denoised(self, rows: Floats) -> tuple[Floats, Floats]:
        return denoise(self.x, rows, self.noise)

    def backgrounds(self, samples: Floats, values: Floats) -> tuple[Floats, Floats]:
        """What `values` leave of the samples, denoised, and its standard errors."""
        return self.denoised(samples - values @ self.pure)

    def kinds(self, samples: Floats, values: Floats) -> list[str]:
        """The kind of background that each sample has beside the known ones."""
        rows = zip(samples, *self.backgrounds(samples, values), strict=True)
        return [self._classifier.kind(*row) for row in rows]

    def without_background(self, samples: Floats) -> Ranges:
        return self._ranges(SmoothModel(self.x, self.pure, self.noise, self._known, ()), samples)

    def under_smooth(self, samples: Floats) -> Ranges:
        return self._ranges(self._smooth, samples)

    def under_bands(self, samples: Floats, start: Floats) -> Ranges:
        """`start` are rough amounts, so that only the background has to be denoised."""
        backgrounds, errors = self.backgrounds(samples, start)
        rows = zip(start @ self.pure + backgrounds, errors, strict=True)
        found = np.array([feasible_range(self.pure, *row) for row in rows])
        values, least, most = found.swapaxes(0, 1)
        margin = self._margin(values, np.median(errors, axis=1)[:, None])
        return Ranges(values, least - margin, most + margin)

    def _ranges(self, model: SmoothModel, samples: Floats) -> Ranges:
        found = model.fit(samples)
        margin = self._margin(found.values, _PRIOR_DOUBT * found.errors)
        return Ranges(found.values, found.values - margin, found.values + margin)

    def _margin(self, values: Floats, errors: Floats) -> Floats:
        freedom = len(self._amounts) - len(self.pure) - len(self.unlisted)
        calibration = calibration_variance(values, self._amounts, self._misses, freedom)
        margin: Floats = _COVERAGE_FACTOR * np.sqrt(errors**2 + calibration)
        return margin
