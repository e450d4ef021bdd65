import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from specbridge import derivative, identify, smooth
from specbridge.analysis.angles import angle
from specbridge.analysis.signature import hartley_transform
from tests.support import band

METHODS = [f"hartley-{order}" for order in range(4)]


@given(arrays(float, 128, elements=st.floats(-4, 4, width=32)))
def test_the_transform_is_the_papers_sum_and_obeys_parseval(x):
    phase = 2 * np.pi * np.outer(np.arange(128), np.arange(128)) / 128
    transformed = hartley_transform(x)
    assert transformed == pytest.approx((np.cos(phase) + np.sin(phase)) @ x / 128, abs=1e-12)
    assert 128 * transformed @ transformed == pytest.approx(x @ x)


@pytest.mark.parametrize("order", range(4))
def test_the_angle_is_the_one_between_the_derivative_spectra(drugs, order):
    def prepared(spectrum):
        smoothed = smooth(spectrum, 7)
        return (derivative(smoothed, order) if order else smoothed).crop(220, 347).y

    pair = drugs["caffeine"], drugs["nicotinamide"]
    (hit,) = identify(pair[0], [pair[1]], f"hartley-{order}").hits
    assert hit.window == (220, 347)
    assert hit.scores["angle"] == pytest.approx(angle(*map(prepared, pair)))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("factor", [0.5, 2])
def test_concentration_changes_nothing(drugs, method, factor):
    sample = drugs["caffeine"].replace(y=factor * drugs["caffeine"].y)
    result = identify(sample, drugs.values(), method)
    assert (result.verdict, result.hits[0].name) == ("match", "caffeine (modelled)")
    assert result.hits[0].scores["angle"] < 1e-6


@pytest.mark.parametrize("method", METHODS)
def test_over_range_points_do_not_vote(drugs, method):
    y = drugs["caffeine"].y
    sample = drugs["caffeine"].replace(y=np.where(y > 0.95, np.nan, y))
    assert identify(sample, drugs.values(), method).hits[0].scores["angle"] < 1e-6


def test_a_flat_reference_is_at_right_angles():
    flat = band().replace(y=np.full(201, 0.3))
    assert identify(band(), [flat], "hartley-1").hits[0].scores["angle"] == pytest.approx(90)


def test_a_tiny_angle_keeps_its_precision():
    assert angle(np.array([1, 0]), np.array([1, 1e-10])) == pytest.approx(np.degrees(1e-10))
