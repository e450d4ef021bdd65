import numpy as np
import pytest
from scipy.signal import savgol_filter

from specbridge import InputError, Spectrum, derivative, extrema, smooth
from tests.support import band


@pytest.mark.parametrize(
    "weights",
    [(-3, 12, 17, 12, -3), (-2, 3, 6, 7, 6, 3, -2), (-21, 14, 39, 54, 59, 54, 39, 14, -21)],
)
def test_smoothing_has_the_papers_weights(weights):
    impulse = Spectrum(np.arange(41), np.arange(41) == 20)
    half = len(weights) // 2
    response = smooth(impulse, len(weights)).y[20 - half : 21 + half]
    assert response * sum(weights) == pytest.approx(weights)


def test_smoothing_agrees_with_scipy_to_the_very_ends():
    y = np.random.default_rng(1).normal(size=60)
    assert smooth(Spectrum(np.arange(60), y), 25).y == pytest.approx(savgol_filter(y, 25, 2))


@pytest.mark.parametrize("x", [np.arange(0, 9, 0.5), np.arange(9, 0, -0.5), np.geomspace(1, 9, 20)])
@pytest.mark.parametrize(("order", "factorial"), [(1, 1), (2, 2), (3, 6), (4, 24)])
def test_derivatives_are_per_axis_unit_on_any_grid(x, order, factorial):
    assert derivative(Spectrum(x, x**order), order).y == pytest.approx(factorial, rel=1e-6)


def test_a_missing_value_spoils_only_its_windows():
    y = np.where(np.arange(30) == 15, np.nan, 1.0)
    missing = np.isnan(smooth(Spectrum(np.arange(30), y), 7).y)
    assert np.flatnonzero(missing).tolist() == list(range(12, 19))


@pytest.mark.parametrize(
    ("operation", "argument", "cause"),
    [(smooth, 6, "odd"), (smooth, 301, "too few"), (derivative, 5, "1 to 4")],
)
def test_bad_settings_are_refused(operation, argument, cause):
    with pytest.raises(InputError, match=cause):
        operation(band(), argument)


def test_extrema_fall_between_points_and_ignore_noise():
    y = band(250.3).y + band(330.6, height=0.5).y
    clean = extrema(band().replace(y=y))
    assert [found.kind for found in clean] == ["maximum", "minimum", "maximum"]
    assert [clean[0].x, clean[2].x] == pytest.approx([250.3, 330.6], abs=0.02)
    noisy = band().replace(y=y + np.random.default_rng(1).normal(0, 0.01, len(y)))
    assert len(extrema(noisy)) == 3


def test_a_band_whose_top_is_over_range_has_no_maximum():
    y = band().y
    assert extrema(band().replace(y=np.where(y > 0.9, np.nan, y))) == []
