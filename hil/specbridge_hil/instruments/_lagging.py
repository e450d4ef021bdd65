"""An instrument that answers a move before its reading has followed."""

import numpy as np

from .base import Simulator


class LaggingSimulator(Simulator):
    """For `lag_s` after a move, the reading slides from the old wavelength to the new."""

    lag_s: float
    nm = 530
    # When the last move ended, and the wavelength that the reading was of until then.
    _arrived_at, _lagging_nm = 0.0, 530.0

    def move(self, nm: int, seconds: float) -> None:
        """Take `seconds` to go to `nm`."""
        self._lagging_nm = self.nm_read()
        self.work(seconds)
        self.nm, self._arrived_at = nm, self.busy_until
        self.worked += self.lag_s

    def nm_read(self) -> float:
        """The wavelength that a reading taken now is of."""
        since = max(self.now, self.busy_until) - self._arrived_at
        return float(np.interp(since, (0, self.lag_s), (self._lagging_nm, self.nm)))
