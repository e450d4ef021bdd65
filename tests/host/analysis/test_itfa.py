import numpy as np
import pytest

from benchmarks.accuracy.quantitation import Method, problem, score
from specbridge.analysis.assay import itfa as module
from specbridge.analysis.assay.itfa import itfa
from tests.backgrounds import PURE, TRUTH, X, band, noise

CLEAN = TRUTH @ PURE


@pytest.mark.parametrize("added", [0 * X, noise(0)], ids=["exact", "noisy"])
def test_uses_least_squares_when_only_noise_is_left(added):
    fit = itfa(PURE, CLEAN + added)
    assert (fit.stopped, fit.iterations) == ("no background", 0)
    assert fit.values == pytest.approx(np.linalg.lstsq(PURE.T, CLEAN + added)[0])
    assert not fit.background.any()


def test_recovers_a_background_that_falls_to_zero_under_the_analytes():
    fit = itfa(PURE, CLEAN + band(300, 8))
    assert fit.stopped == "converged"
    assert fit.values == pytest.approx(TRUTH, rel=1e-3)
    assert fit.background == pytest.approx(band(300, 8), abs=1e-3)


def test_reads_high_under_a_background_that_does_not():
    fit = itfa(PURE, CLEAN + 0.1)
    assert (fit.values > 1.02 * TRUTH).all()
    assert fit.values @ PURE + fit.background == pytest.approx(CLEAN + 0.1)
    assert fit.background.min() > -1e-6


def test_says_when_the_cap_ended_it(monkeypatch):
    monkeypatch.setattr(module, "MAX_ITERATIONS", 3)
    fit = itfa(PURE, CLEAN + band(300, 8))
    assert (fit.stopped, fit.iterations) == ("cap", 3)


@pytest.mark.parametrize(
    ("folder", "left_out", "rms", "median"),
    [("quantify-drugs", None, 0.098, 0.077), ("quantify-metals", "Co", 0.32, 0.178)],
)
def test_scores_as_another_implementation_does(shared, folder, left_out, rms, median):
    found = score(Method("itfa"), problem(shared / "data" / folder, left_out))
    assert (found.rms, found.median) == pytest.approx((rms, median), rel=0.03)
