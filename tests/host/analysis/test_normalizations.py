import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import curve_fit, minimize
from scipy.stats import linregress

from specbridge.analysis.spots import normalizations as n
from specbridge.analysis.spots.scores import contrast, pearson, r_da, relsdev, two_way_misfit
from tests.support import band

seeds = st.integers(0, 10_000)
LIGHT = band(260, 20).y + band(330, 15, 0.5).y + 0.1
DARK = np.log1p(3 * LIGHT) + np.random.default_rng(0).normal(0, 0.01, len(LIGHT))


def random_pair(seed):
    random = np.random.default_rng(seed)
    x = random.uniform(0.1, 1.5, 40)
    return x, np.polyval(random.normal(size=(3, 3, 1)), x) + random.normal(8, 0.1, (3, 40))


def test_point_meets_the_reference_at_its_maximum_and_area_has_its_area():
    x, y = np.array([1.0, 2, 5]), np.array([[1.0, 6, 5]])
    assert n.point(x, y).tolist() == [[3, 6, 15]]
    assert n.area(x, y).tolist() == [[1.5, 3, 7.5]]


@pytest.mark.parametrize(("normalize", "degree"), [(n.linear, 1), (n.parabola, 2)])
@given(seed=seeds)
def test_polynomials_equal_polyfit(normalize, degree, seed):
    x, rows = random_pair(seed)
    expected = [np.polyval(np.polyfit(x, y, degree), x) for y in rows]
    np.testing.assert_allclose(normalize(x, rows), expected, atol=1e-9)


@pytest.mark.parametrize(
    ("x", "y", "start"), [(LIGHT, DARK, (0, 2, 1)), (DARK, LIGHT, (0, -1, -3))]
)
def test_michaelis_menten_equals_curve_fit_whichever_way_it_bends(x, y, start):
    def curve(x, a0, a1, a2):
        return a0 + a1 * x / (a2 + x)

    expected = curve(x, *curve_fit(curve, x, y, start)[0])
    np.testing.assert_allclose(n.michaelis_menten(x, y[None])[0], expected, atol=2e-4)


@given(seeds)
def test_the_rising_parabola_is_the_best_that_a_constrained_solver_finds(seed):
    x, (y, *_) = random_pair(seed)
    rising = {"type": "ineq", "fun": lambda a: 2 * a[0] * np.array([x.min(), x.max()]) + a[1]}
    solved = minimize(
        lambda a: np.mean((np.polyval(a, x) - y) ** 2), (0, 0, 8), constraints=rising, tol=1e-13
    )
    np.testing.assert_allclose(n.rising_parabola(x, y), np.polyval(solved.x, x), atol=1e-3)


def test_only_a_free_parabola_fits_a_spectrum_upside_down():
    inverted = 1.3 - LIGHT
    assert r_da(n.parabola(inverted, LIGHT[None]), LIGHT) < 1e-9
    assert r_da(n.rising_parabola(inverted, LIGHT), LIGHT) == pytest.approx(contrast(LIGHT))


@given(seeds)
def test_scores_equal_their_definitions(seed):
    x, (y, *_) = random_pair(seed)
    line = linregress(x, y)
    residuals = y - line.intercept - line.slope * x
    assert pearson(x, y) == pytest.approx(line.rvalue)
    assert relsdev(x, y) == pytest.approx(100 * residuals.std(ddof=2) / y.mean())
    assert r_da(x, y) == pytest.approx(100 * abs(x - y).sum() / (x.sum() + y.sum()))


@pytest.mark.parametrize("points", [50, 400])
def test_relsdev_goes_with_r_as_in_the_papers_table_ii_for_any_number_of_points(points):
    """The table's first row fixes the reference's spread; the fourth must then follow."""
    angle = np.linspace(0, 2 * np.pi, points, endpoint=False)
    y = 1 + 0.0880 / np.sqrt(1 - 0.9946**2) * np.sqrt(2) * np.sin(angle)
    for r, printed in ((0.9946, 8.80), (0.9989, 3.97)):
        x = r * np.sin(angle) + np.sqrt(1 - r * r) * np.cos(angle)
        assert pearson(x, y) == pytest.approx(r)
        assert relsdev(x, y) == pytest.approx(printed, rel=0.025)


def test_as_in_table_ii_only_curves_improve_r_and_relsdev():
    fitted = {name: normalize(LIGHT, DARK[None])[0] for name, normalize in n.PUBLISHED.items()}
    straight = [relsdev(fitted[name], DARK) for name in ("point", "area", "linear")]
    assert straight == pytest.approx([straight[0]] * 3)
    assert relsdev(fitted["michaelis-menten"], DARK) < relsdev(fitted["parabola"], DARK)
    assert relsdev(fitted["parabola"], DARK) < straight[0] / 2


@given(seeds, st.floats(1e-3, 1e3))
def test_the_two_way_misfit_is_symmetric_and_ignores_scale(seed, scale):
    x, rows = random_pair(seed)
    rows = np.abs(rows)
    np.testing.assert_allclose(two_way_misfit(x, rows), two_way_misfit(rows, scale * x))
