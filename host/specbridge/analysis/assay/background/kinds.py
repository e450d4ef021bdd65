"""Tells from what the analytes leave unexplained whether there is a background, and its kind."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import nnls

from ....arrays import Floats
from .smooth import Whitener, position, tails

# A quartic follows one broad hump, but much of any other shape too, so what it leaves counts more.
_BEYOND_HUMP = 4
# Bands decide the kind from this share of the background, or of the whole sample, in rms.
_SHARE_OF_BACKGROUND = 0.2
_SHARE_OF_SAMPLE = 0.015
# Standards and samples differ by up to this share of the signal with no other substance there,
_MISMATCH = 0.005
# and less than this share is not worth calling a background.
_NEGLIGIBLE = 0.001
# Noise alone seldom leaves more than this many times its standard error in a smoothed spectrum.
_SIGNIFICANT = 1.5


@dataclass(frozen=True, eq=False)
class Finding:
    """`doubt` is how far each amount would move if the bands that show lay along its analyte."""

    kind: str
    doubt: Floats


class Classifier:
    """Looks only at what neither the analytes nor the `known` shapes can explain."""

    def __init__(self, x: Floats, pure: Floats, noise: Floats, known: Floats) -> None:
        powers = np.polynomial.legendre.legvander(2 * position(x) - 1, 4).T
        self._whiten = Whitener(noise, known)
        self._noise = noise
        line = np.vstack([pure, powers[:2]])
        self._spans = pure, line, np.vstack([pure, powers])
        self._tails = self._whiten.unexplained(line, tails(x))
        gains = np.linalg.norm(np.linalg.pinv(line @ self._whiten.matrix), axis=0)
        self._gains = gains[: len(pure)]

    def examine(self, sample: Floats, background: Floats, errors: Floats) -> Finding:
        """`background` is denoised, with standard `errors`; analytes in it make no difference."""
        whole, beyond_line, beyond_hump = (
            self._whiten.unexplained(span, background) for span in self._spans
        )
        size, signal = np.linalg.norm(whole), np.linalg.norm(sample / self._noise)
        noise = _SIGNIFICANT * np.linalg.norm(errors / self._noise)
        beyond_tails = nnls(self._tails.T, beyond_line, maxiter=1000)[1]
        sharp = np.linalg.norm(beyond_hump)
        bands = min(beyond_tails, _BEYOND_HUMP * sharp)
        telling = (
            bands > _SHARE_OF_BACKGROUND * size or min(bands, sharp) > _SHARE_OF_SAMPLE * signal
        )
        if size <= max(noise, _NEGLIGIBLE * signal):
            kind = "none"
        else:
            kind = "banded" if telling and bands > max(noise, _MISMATCH * signal) else "smooth"
        return Finding(kind, self._gains * np.sqrt(max(bands**2 - noise**2, 0)))
