import numpy as np
import pytest

import specbridge
from specbridge.analysis.spikes import spikes
from tests.support import band


@pytest.mark.parametrize("at", [0, 1, 2, 80, 199, 200])
def test_one_wrong_value_is_found_wherever_it_lies(at):
    y = np.random.default_rng(at).normal(band().y, 0.0005)
    assert not spikes(y).any()
    y[at] += 0.1
    assert np.flatnonzero(spikes(y)).tolist() == [at]


@pytest.mark.parametrize("centre", [280, 280.25, 280.5])
def test_a_band_two_points_wide_is_no_spike(centre):
    assert not spikes(band(centre, 0.85).y).any()


def test_measured_spectra_are_rarely_flagged(shared):
    spectra = specbridge.read(*(shared / "data").glob("identify-*/samples.csv"))
    assert np.mean([spikes(spectrum.y).any() for spectrum in spectra]) < 0.03
