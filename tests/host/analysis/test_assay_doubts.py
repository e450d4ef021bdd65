"""Mistyped standards, and the mean of replicates."""

import numpy as np
import pytest

from specbridge import Amount, calibrate
from specbridge.analysis.assay.precision import mean_of
from tests.assays import MIXTURES, SERIES, solution, standards_for

THREE_LEVELS = {name: SERIES[name] for name in ("a4", "a12", "a20", "b4", "b12", "b20")}


def blamed(true, typed):
    warnings = calibrate(standards_for(true), true | typed).warnings
    return [warning for warning in warnings if "mistyped" in warning]


@pytest.mark.parametrize("design", [THREE_LEVELS, SERIES, MIXTURES])
@pytest.mark.parametrize("factor", [0.1, 0.5, 10])
def test_a_mistyped_standard_is_named_with_what_it_held(design, factor):
    for name, row in design.items():
        analyte, amount = next(iter(row.items()))
        (warning,) = blamed(design, {name: row | {analyte: factor * amount}})
        assert f"'{name}'" in warning
        assert f"held {amount} of {analyte}, not {factor * amount:g}" in warning


def test_two_standards_that_contradict_only_each_other_are_both_named():
    design = {name: row for name, row in SERIES.items() if name not in ("a8", "a12", "a16")}
    assert [warning.split("'")[1] for warning in blamed(design, {"a4": {"a": 8}})] == ["a4", "a20"]


@pytest.mark.parametrize("design", [THREE_LEVELS, SERIES, MIXTURES])
def test_ordinary_pipetting_is_not_blamed(design):
    random = np.random.default_rng(1)
    for _ in range(30):
        typed = {
            name: {analyte: amount * random.normal(1, 0.02) for analyte, amount in row.items()}
            for name, row in design.items()
        }
        assert not blamed(design, typed)


def test_a_standard_of_the_right_amounts_is_not_called_mistyped_for_its_noise():
    standards = [*standards_for(SERIES)[1:], solution(4, name="a4", noise=0.01)]
    assert not any("mistyped" in warning for warning in calibrate(standards, SERIES).warnings)


def replicates(*values, half):
    return [Amount(value, value - half, value + half, "mg/L", None) for value in values]


def test_the_mean_keeps_the_error_that_replicates_share():
    mean = mean_of(replicates(11.999, 12, 12.001, half=0.3))
    assert (mean.value, mean.low, mean.high) == pytest.approx((12, 11.7, 12.3))


def test_the_mean_of_replicates_that_scatter_more_has_the_interval_of_their_scatter():
    mean = mean_of(replicates(9.9, 10, 10.1, half=0.01))
    assert (mean.low, mean.high) == pytest.approx((9.7516, 10.2484), abs=1e-4)


def test_the_mean_has_no_interval_if_a_replicate_has_none():
    mean = mean_of([*replicates(10, 10, half=0.1), Amount(13, None, None, "mg/L", None)])
    assert (mean.value, mean.low, mean.high) == (11, None, None)
