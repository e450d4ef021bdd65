"""Rates, activities and first-order fits, on modelled and on measured courses."""

import numpy as np
import pytest

from benchmarks.accuracy.kinetics import MODELLED, TIMES, against_known, scores
from specbridge import EnzymeAssay, InputError, Spectrum, first_order, linear_rate


def course(y, noise=0.001):
    y = y + np.random.default_rng(1).normal(0, noise, len(TIMES))
    return Spectrum(TIMES, y, "run", "s", "absorbance")


def test_the_instruments_slopes_and_the_certified_fit(shared):
    for name, (found, known) in against_known(shared / "data/time-courses").items():
        assert found == pytest.approx(known, abs=2e-4 if "lysozyme" in name else 1e-6), name


@pytest.mark.parametrize("case", MODELLED)
def test_the_intervals_hold(case):
    assert scores(case, 100)[0] >= 0.88


def test_the_proposal_leaves_out_lag_and_depletion():
    found = linear_rate(course(np.clip(0.004 * (TIMES - 60), 0, 0.56)))
    assert 55 <= found.window[0] < found.window[1] <= 205
    assert found.rate.value == pytest.approx(0.24, rel=0.01)
    assert "proposed" in found.choice


@pytest.mark.parametrize("mark", [10, 9.999, 3])
def test_over_range_marks_are_not_data(mark):
    found = linear_rate(course(np.where(TIMES % 100 == 50, mark, 0.001 * TIMES), noise=0))
    assert found.rate.value == pytest.approx(0.06)
    assert "50, 150, 250 s" in found.warnings[0]


@pytest.mark.parametrize(
    ("volumes", "value", "unit"), [((), 0.01, "U/mL"), ((3,), 0.03, "U"), ((3, 0.1), 0.3, "U/mL")]
)
def test_activity(volumes, value, unit):
    falling = course(1 - 0.0311 * TIMES / 60)
    found = linear_rate(falling, assay=EnzymeAssay(6220, 0.5, *volumes)).activity
    assert (found.value, found.unit) == (pytest.approx(value, rel=0.01), unit)
    assert found.low < found.value < found.high


@pytest.mark.parametrize(
    ("figures", "advice"),
    [
        ((6220, 1, 3), []),
        ((6.22, 1, 3), ["per mmol, give 6220"]),
        ((6220, 10, 1000), ["in mm, give 1", "in µL, give 1"]),
    ],
)
def test_a_figure_that_seems_to_be_in_another_unit_is_doubted(figures, advice):
    found = linear_rate(course(1 - 0.0311 * TIMES / 60), assay=EnzymeAssay(*figures))
    assert [warning.split("if your figure is ")[1] for warning in found.warnings] == advice


@pytest.mark.parametrize(
    ("fit", "y", "doubt"),
    [
        (linear_rate, np.exp(-0.005 * TIMES), "curved"),
        (linear_rate, 0.001 * TIMES + 0.2 * (TIMES > 100), "jump at 105 s"),
        (first_order, 1 / (1 + 0.03 * TIMES), "not simply first-order"),
        (first_order, np.exp(-0.002 * TIMES), "too short"),
        (first_order, 1e-5 * TIMES**2, "does not level off"),
        (first_order, 0.5 + 0 * TIMES, "changes too little"),
    ],
)
def test_doubts_are_named(fit, y, doubt):
    assert doubt in " ".join(fit(course(y), (0, 300)).warnings)


def test_a_rising_course_in_minutes_and_percent():
    light = 100 * 10 ** -course(0.8 - 0.7 * np.exp(-0.02 * TIMES)).y
    found = first_order(Spectrum(TIMES / 60, light, "run", "min", "percent_transmittance"))
    assert [e.value for e in found.estimates.values()] == pytest.approx([0.02, 34.66, 0.8], 0.01)
    assert not found.warnings


def test_a_window_beyond_the_run_is_refused():
    with pytest.raises(InputError, match="runs from 0 to 300 s"):
        linear_rate(course(0 * TIMES), (400, 500))
