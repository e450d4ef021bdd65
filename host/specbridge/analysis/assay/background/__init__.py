"""Amounts under a background that the standards do not hold; docs/backgrounds.md has the method."""

from .fit import KINDS, BackgroundFit, fit_with_background

__all__ = ["KINDS", "BackgroundFit", "fit_with_background"]
