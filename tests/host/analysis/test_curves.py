"""Standard curves, against published values and other people's arithmetic."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from benchmarks.accuracy.curves import SCATTERS, TRUTHS, Assay, addition_coverage, coverage
from specbridge import InputError, fit_curve, standard_addition
from specbridge.analysis.assay.line import fit_line

# Massart et al., Handbook of Chemometrics and Qualimetrics (1997), example 8.
MASSART = [0, 10, 20, 30, 40, 50], [0.04, 0.212, 0.446, 0.618, 0.78, 1.052]
X, Y = [0, 10, 20, 30, 40, 50], [0.002, 0.101, 0.199, 0.303, 0.398, 0.501]


def noisy(shape, scatter=None):
    assay = Assay(shape, scatter)
    return assay.amounts, assay.read(assay.amounts, np.random.default_rng(1))


def said(result):
    return " ".join(result.warnings)


@pytest.mark.parametrize(("reading", "amount", "half"), [(0.15, 6.094, 4.907), (0.9, 43.94, 4.908)])
def test_the_textbook_example(reading, amount, half):
    found = fit_curve(*MASSART).amount_of([reading])
    expected = amount - half, amount, amount + half
    assert (found.low, found.value, found.high) == pytest.approx(expected, abs=1e-3)


def test_replicates_narrow_the_interval_and_a_dilution_scales_it():
    x, y = map(np.array, MASSART)
    line = stats.linregress(x, y)
    squares = np.sum((x - x.mean()) ** 2)
    sd, amount = line.stderr * math.sqrt(squares), (0.9 - line.intercept) / line.slope
    error = sd / line.slope * math.sqrt(1 / 5 + 1 / 6 + (amount - x.mean()) ** 2 / squares)
    found = fit_curve(x, y).amount_of([0.9] * 5, dilution=10)
    assert found.high == pytest.approx(10 * (amount + stats.t.ppf(0.975, 4) * error))


MODELS = {
    "linear": (lambda x, a, b: a + b * x, (0, 0.01)),
    "origin": (lambda x, b: b * x, (0.01,)),
    "quadratic": (lambda x, a, b, c: a + b * x + c * x**2, (0, 0.01, 0)),
    "4pl": (lambda x, a, d, c, b: d + (a - d) / (1 + (x / c) ** b), (0, 1.5, 30, 1)),
}


@pytest.mark.parametrize(("weights", "power"), [(None, 0), ("1/x", 1), ("1/x²", 2)])
@pytest.mark.parametrize("fit", MODELS)
def test_terms_and_their_intervals_are_those_of_scipy(fit, weights, power):
    (model, start), (x, y) = MODELS[fit], noisy(fit)
    sigma = np.maximum(x, 5) ** (power / 2)
    terms, covariance = optimize.curve_fit(model, x, y, start, sigma, xtol=1e-13, ftol=1e-13)
    halves = stats.t.ppf(0.975, len(x) - len(terms)) * np.sqrt(np.diag(covariance))
    curve = fit_curve(x, y, fit=fit, weights=weights)
    assert [term.value for term in curve.terms.values()] == pytest.approx(terms, rel=1e-4)
    assert [term.high - term.value for term in curve.terms.values()] == pytest.approx(
        halves, rel=1e-3
    )
    assert curve.residuals == pytest.approx(y - model(x, *terms), abs=1e-5)
    assert curve.amount_of([model(33, *terms)]).value == pytest.approx(33, rel=1e-4)


@pytest.mark.parametrize("fit", MODELS)
@pytest.mark.parametrize(("scale", "sign"), [(1e-9, 1), (1e7, 1), (1, -1)])
def test_the_unit_and_the_direction_do_not_matter(fit, scale, sign):
    x, y = noisy(fit)
    plain = fit_curve(x, y, fit=fit).amount_of([0.7])
    other = fit_curve(x * scale, y * sign, fit=fit).amount_of([0.7 * sign])
    assert (other.low / scale, other.high / scale) == pytest.approx(
        (plain.low, plain.high), rel=1e-4
    )


@pytest.mark.parametrize("weights", SCATTERS)
@pytest.mark.parametrize("fit", TRUTHS)
def test_intervals_hold_95_in_100(fit, weights):
    held, doubted = coverage(Assay(fit, weights), weights, runs=40 if fit == "4pl" else 120)
    assert 0.9 <= held.mean() < 0.995
    assert doubted <= 0.1


@pytest.mark.parametrize("blanks", [0, 2])
def test_intervals_of_standard_addition_hold(blanks):
    assert 0.92 <= addition_coverage(200, blanks) <= 0.985


def test_lack_of_fit_is_the_analysis_of_variance():
    x, y = noisy("linear")
    pure = np.sum(np.diff(y.reshape(-1, 2)) ** 2) / 2
    total = np.polyfit(x, y, 1, full=True)[1][0]
    ratio = (total - pure) / 5 / (pure / 7)
    test = fit_curve(x, y).lack_of_fit
    assert (test.f, *test.freedom, test.p) == pytest.approx((ratio, 5, 7, stats.f.sf(ratio, 5, 7)))
    assert fit_curve(X, Y).lack_of_fit is None


def test_tables_and_spectra_share_one_rule_for_the_limits():
    x, y = map(np.array, MASSART)
    slope, intercept = np.polyfit(x, y, 1)
    sigma = np.std(y - intercept - slope * x, ddof=2)
    for found in (fit_curve(x, y), fit_line(x, y, tuple("abcdef"), "", "absorbance", None)):
        limits = found.detection_limit, found.quantitation_limit
        assert limits == pytest.approx((3.3 * sigma / slope, 10 * sigma / slope))


@pytest.mark.parametrize("fit", ["quadratic", "4pl"])
def test_the_limit_of_a_bent_curve_lies_as_many_deviations_from_zero(fit):
    curve = fit_curve(*noisy(fit), fit=fit)
    model, terms = MODELS[fit][0], [term.value for term in curve.terms.values()]
    assert model(curve.detection_limit, *terms) - model(0, *terms) == pytest.approx(
        3.3 * curve.model.sd
    )


@pytest.mark.parametrize(
    ("readings", "doubt"),
    [
        ([0.6], "above the highest standard (50 in the cuvette)"),
        ([-0.02], "below the lowest standard"),
        ([0.004], "below the detection limit"),
        ([0.015], "below the quantitation limit"),
        ([0.25, 0.52, 0.251], "the replicates disagree"),
        ([0.25, math.nan], "1 of 2 readings gave no number"),
        ([math.nan], "there is no reading"),
    ],
)
def test_a_doubtful_sample_is_warned_about(readings, doubt):
    curve = fit_curve(X, Y)
    assert doubt in said(curve.quantify(readings))
    assert curve.quantify([0.25, 0.252]).warnings == ()


@pytest.mark.parametrize(("fit", "end"), [("quadratic", "turning point"), ("4pl", "plateau")])
def test_no_amount_is_given_beyond_the_end_of_a_curve(fit, end):
    found = fit_curve(*noisy(fit), fit=fit).quantify([1.8])
    assert found.amount.value is None
    assert f"beyond the curve's {end}" in said(found)


@pytest.mark.parametrize(
    ("shape", "fit", "doubt"),
    [("quadratic", "linear", "the response bends"), ("linear", "origin", "--fit linear")],
)
def test_each_sample_carries_the_doubt_about_a_wrong_shape(shape, fit, doubt):
    curve = fit_curve(*noisy(shape), fit=fit)
    assert doubt in said(curve.quantify([0.7]))
    assert curve.suspects == ()


@pytest.mark.parametrize(
    ("row", "amount", "reading"),
    [(3, 30, 3.03), (3, 300, 0.303), (3, 3, 0.303), (5, 50, 0.051), (5, 50, 0.601), (0, 0, 0.2)],
)
def test_a_mistyped_standard_is_named_and_kept(row, amount, reading):
    x, y = list(X), list(Y)
    x[row], y[row] = amount, reading
    curve = fit_curve(x, y, names=list("abcdef"))
    assert f"'{'abcdef'[row]}' looks mistyped" in said(curve)
    assert curve.terms["slope"].value == pytest.approx(np.polyfit(x, y, 1)[0])
    would_be = said(curve.quantify([0.25], dilution=2)).partition("the amount would be ")[2]
    assert float(would_be) == pytest.approx(50, abs=0.2)


def test_scatter_that_grows_asks_for_weights():
    x, y = noisy("linear", "1/x2")
    assert "--weights 1/x" in said(fit_curve(x, y))
    assert fit_curve(x, y, weights="1/x2").warnings == ()
    assert fit_curve(*MASSART).warnings == ()


def test_two_swapped_standards_are_named():
    curve = fit_curve(X, [*Y[:2], Y[3], Y[2], *Y[4:]], names=list("abcdef"))
    assert "'c'" in said(curve)
    assert "'d'" in said(curve)


def test_an_over_range_standard_is_named():
    curve = fit_curve(X, [*Y[:5], math.nan], names=list("abcdef"))
    assert curve.amounts == tuple(X[:5])
    assert "'f' is over-range" in said(curve)


def test_standards_exactly_on_the_line_claim_no_more_than_four_figures():
    curve = fit_curve([0, 10, 20, 40], [0, 0.1, 0.2, 0.4])
    assert curve.detection_limit == pytest.approx(3.3 * 0.0001 / math.sqrt(12) / 0.01)
    assert curve.warnings == ()


def test_no_standard_to_spare_gives_no_interval():
    found = fit_curve([10], [0.1], fit="origin").quantify([0.05])
    assert (found.amount.low, found.amount.value, found.amount.high) == (
        None,
        pytest.approx(5),
        None,
    )
    assert "no intervals" in said(found)


@pytest.mark.parametrize(
    ("x", "y", "options", "message"),
    [
        ([10], [0.1], {}, "--fit origin"),
        (X[:3], Y[:3], {"fit": "4pl"}, "at least 4 different"),
        ([0, -1], [0, 0.1], {}, "give 0 or more"),
        (X, [0.1] * 6, {}, "every standard reads 0.1"),
        (X, Y[:5], {}, "one amount, one response"),
        (X, Y, {"fit": "cubic"}, "no fit 'cubic'"),
        (X, Y, {"weights": "1/y"}, "no weights '1/y'"),
    ],
)
def test_standards_that_give_no_curve_are_refused(x, y, options, message):
    with pytest.raises(InputError, match=message):
        fit_curve(x, y, **options)


def test_standard_addition_follows_the_textbook_formula():
    x, y = np.arange(0, 31, 5), np.array([0.32, 0.41, 0.52, 0.60, 0.70, 0.77, 0.89])
    line, squares = stats.linregress(x, y), np.sum((x - x.mean()) ** 2)
    sd = line.stderr * math.sqrt(squares)
    error = sd / line.slope * math.sqrt(1 / 7 + y.mean() ** 2 / (line.slope**2 * squares))
    found = standard_addition(x, y, dilution=2).amount
    assert found.value == pytest.approx(2 * line.intercept / line.slope)
    assert found.high - found.value == pytest.approx(2 * stats.t.ppf(0.975, 5) * error)
    over_blank = standard_addition(x, y + 0.05, blanks=[0.049, 0.051], dilution=2).amount
    assert over_blank.value == pytest.approx(found.value)
    assert over_blank.high > found.high


def test_additions_that_are_too_small_are_warned_about():
    assert "add more" in said(standard_addition([0, 1, 2], [0.5, 0.511, 0.52]))


@pytest.mark.parametrize(
    "readings", [[0, 0.0001, 0.0002, 0.0003], [0.3004, 0.2996, 0.3002, 0.3001]]
)
def test_a_nearly_flat_curve_says_so_and_blames_no_typing(readings):
    curve = fit_curve([0, 10, 20, 30], readings)
    (warning,) = curve.warnings
    assert "nearly flat" in warning
    assert warning in curve.quantify([readings[2]]).warnings


def test_only_absorbances_are_judged_flat_by_their_size():
    assert not fit_curve([0, 10, 20, 30], [0, 0.0001, 0.0002, 0.0003], response="area").warnings


@pytest.mark.parametrize("fit", ["linear", "michaelis-menten"])
@pytest.mark.parametrize(("wrong", "factor"), [(1, 0.1), (2, 0.1), (1, 10), (2, 10)])
def test_among_few_standards_the_first_to_check_is_the_mistyped_one(fit, wrong, factor):
    x = np.array([100.0, 200, 300, 400])
    y = x / (x + 900) + [0.002, -0.001, 0.002, -0.001]
    x[wrong] *= factor
    warning = said(fit_curve(x, y, fit=fit, weights="1/x", names=list("abcd")))
    assert any(f"{words} '{'abcd'[wrong]}'" in warning for words in ("starting with", "standard"))


def test_of_three_standards_none_is_blamed():
    assert "check each of them" in said(fit_curve([1, 2, 3], [0.1, 0.5, 0.3]))
