import pickle

import numpy as np
import pytest

from specbridge import InputError, Spectrum


def test_a_descending_axis_is_turned_round():
    spectrum = Spectrum([3, 2, 1], [30, 20, 10])
    assert (spectrum.x.tolist(), spectrum.y.tolist()) == ([1, 2, 3], [10, 20, 30])


@pytest.mark.parametrize(
    ("x", "y", "cause"),
    [
        ([1, 2], [1], "one length"),
        ([], [], "not empty"),
        ([1, np.nan], [1, 2], "missing or infinite"),
        ([1, 2, 1], [1, 2, 3], "x = 1 occurs more than once"),
        (["a"], [1], "must be numbers"),
    ],
)
def test_bad_data_is_refused(x, y, cause):
    with pytest.raises(InputError, match=cause):
        Spectrum(x, y)


def test_it_cannot_be_changed_in_place():
    with pytest.raises(ValueError, match="read-only"):
        Spectrum([1, 2], [3, 4]).y[0] = 0


def test_values_are_not_invented_outside_the_axis_or_across_a_gap():
    spectrum = Spectrum([1, 2, 3, 4], [10, 20, np.nan, 40])
    assert spectrum.at([0, 1.5, 2.5, 5]) == pytest.approx([np.nan, 15, np.nan, np.nan], nan_ok=True)


def test_it_survives_pickling():
    copy = pickle.loads(pickle.dumps(Spectrum([1, 2], [3, 4], "a", metadata={"k": "v"})))
    assert (copy.name, copy.y.tolist(), copy.metadata) == ("a", [3, 4], {"k": "v"})
