"""Tells from what the analytes leave unexplained whether a background is there, and of what kind."""

import numpy as np
from scipy.optimize import nnls

from ....arrays import Floats
from .smooth import Whitener

# Decay lengths, as shares of the range, of the tails that scatter and far-UV bands leave.
_TAILS = np.array([0.03, 0.06, 0.12, 0.25, 0.5, 1.0])
# A background is smooth if a line with tails leaves less than this share of it, in rms,
_BEYOND_TAILS = 0.2
# or if a quartic, which follows one broad hump, leaves less than this share.
_BEYOND_HUMP = 0.05
# Standards and samples never match more closely than this share of the signal.
_MISMATCH = 0.005
# Noise alone seldom leaves more than this many times its standard error in a smoothed spectrum.
_SIGNIFICANT = 1.5


class Classifier:
    def __init__(self, x: Floats, pure: Floats, noise: Floats, shapes: Floats) -> None:
        along = (x - x[0]) / (np.ptp(x) or 1)
        powers = np.polynomial.legendre.legvander(2 * along - 1, 4).T
        self._whiten = Whitener(noise, shapes)
        self._noise = noise
        self._pure = pure
        self._line = np.vstack([pure, powers[:2]])
        self._hump = np.vstack([pure, powers])
        self._tails = self._whiten.unexplained(self._line, np.exp(-along / _TAILS[:, None]))

    def kind(self, sample: Floats, background: Floats, errors: Floats) -> str:
        """`background` is denoised, with standard `errors`; analytes in it make no difference."""
        whole, beyond_line, beyond_hump = (
            self._whiten.unexplained(known, background)
            for known in (self._pure, self._line, self._hump)
        )
        size = np.linalg.norm(whole)
        noise = _SIGNIFICANT * np.linalg.norm(errors / self._noise)
        mismatch = _MISMATCH * np.linalg.norm(sample / self._noise)
        if size <= max(noise, mismatch / 5):
            return "none"
        bands = nnls(self._tails.T, beyond_line, maxiter=1000)[1]
        is_hump = np.linalg.norm(beyond_hump) < _BEYOND_HUMP * size
        is_smooth = is_hump or bands <= max(_BEYOND_TAILS * size, noise, mismatch)
        return "smooth" if is_smooth else "banded"
