import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from specbridge import InputError, Spectrum, similarity
from tests.fingerprints import X, gaussian, infrared, matrix

seeds = st.integers(0, 2**32 - 1)
half_widths = st.floats(3, 150)
REFERENCE = infrared(matrix(), "reference")


def direct(x, one, other, half_width):
    windows = [np.abs(x - centre) <= half_width for centre in x]
    return [np.corrcoef(one[w], other[w])[0, 1] if w.sum() >= 3 else np.nan for w in windows]


def random_pair(seed):
    """Two random walks on an uneven axis with a hole in it."""
    random = np.random.default_rng(seed)
    steps = random.uniform(0.2, 3, 70)
    steps[random.integers(70)] = 30
    return steps.cumsum(), *random.normal(size=(2, 70)).cumsum(axis=1)


def r_of(x, one, other, half_width):
    return similarity([Spectrum(x, one)], Spectrum(x, other), half_width=half_width)[0].r


def assert_same(found, expected, tolerance=1e-10):
    np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance)


@given(seeds, half_widths)
def test_equals_a_direct_windowed_pearson_r(seed, half_width):
    case = (*random_pair(seed), half_width)
    assert_same(r_of(*case), direct(*case))


@given(seeds, half_widths, st.floats(-9, 9), st.floats(-1e3, 1e3), st.sampled_from([-1, 1]))
def test_scale_and_offset_change_only_the_sign(seed, half_width, power, offset, sign):
    x, one, other = random_pair(seed)
    changed = sign * 10**power * (one + offset)
    assert_same(r_of(x, changed, other, half_width), sign * r_of(x, one, other, half_width), 1e-8)


@given(seeds, half_widths)
def test_scan_direction_and_order_of_the_pair_do_not_matter(seed, half_width):
    x, one, other = random_pair(seed)
    r = r_of(x, one, other, half_width)
    assert_same(r_of(x[::-1], other[::-1], one[::-1], half_width), r)
    assert_same(r_of(-x, one, other, half_width)[::-1], r)


@pytest.mark.parametrize("offset", [1e9, 1e9 * (np.arange(70) < 30)], ids=["level", "step"])
def test_a_large_offset_does_not_cancel(offset):
    x, one, other = random_pair(1)
    case = x, one + offset, other + offset, 8
    assert_same(r_of(*case), direct(*case), 1e-9)


def test_a_batch_gives_what_its_spectra_give_alone():
    rows = np.random.default_rng(0).normal(size=(300, len(X)))
    samples = [infrared(y, str(number)) for number, y in enumerate(rows)]
    together = similarity(samples, REFERENCE, half_width=600)
    for index in (0, 150, 299):
        assert_same(together[index].r, direct(X, rows[index], REFERENCE.y, 600))


def test_the_window_includes_its_edges_despite_rounding():
    _, one, other = random_pair(2)
    points = np.arange(70.0)
    assert_same(r_of(200 + 0.1 * points, one, other, 0.3), direct(points, one, other, 3))


def test_flat_windows_and_those_with_a_missing_value_have_no_r():
    x = np.arange(70.0)
    _, one, other = random_pair(3)
    one[10:21], one[15], one[50] = 0.3, 0.1 + 0.2, np.nan
    assert x[np.isnan(r_of(x, one, other, 3))].tolist() == [*range(13, 18), *range(47, 54)]


def test_another_grid_and_range_is_read_on_the_references_axis():
    x = np.arange(1000.0, 1601.0, 0.5)
    (result,) = similarity([infrared(matrix(x), "fine", x)], REFERENCE)
    assert_same(result.r, np.where((X >= 1000) & (X <= 1600), 1, np.nan))
    assert result.overall_r == pytest.approx(1)


def test_transmittance_is_compared_as_absorbance():
    percent = Spectrum(X, 100 * 10 ** -matrix(), "T", "cm-1", "percent_transmittance")
    assert similarity([percent], REFERENCE)[0].overall_r == pytest.approx(1)
    assert similarity([REFERENCE], percent)[0].overall_r == pytest.approx(1)


@pytest.mark.parametrize("seed", range(5))
def test_added_bands_are_listed_and_noisy_empty_stretches_are_not(seed):
    noise = np.random.default_rng(seed).normal(0, 0.002, (2, len(X)))
    added = 0.2 * gaussian(1340, 8) + 0.08 * gaussian(1090, 8)
    samples = [infrared(2 * matrix() + noise[0], "same"), infrared(matrix() + added, "other")]
    same, other = similarity(samples, infrared(matrix() + noise[1], "reference"))
    assert np.nanmin(same.r) < 0.3
    assert same.differences() == []
    first, *rest = other.differences()
    assert first.span[0] <= 1340 <= first.span[1]
    assert any(low <= 1090 <= high for low, high in (found.span for found in rest))


def test_a_band_opposite_a_flat_reference_is_listed_without_r():
    flat_end = np.where(X > 1680, 0, matrix())
    sample = infrared(flat_end + gaussian(1760, 6), "extra")
    (found,) = similarity([sample], infrared(flat_end, "reference"))[0].differences(top=1)
    assert found.span[0] <= 1760 <= found.span[1]
    assert np.isnan(found.r)


@pytest.mark.parametrize(
    ("sample", "reference", "half_width", "message"),
    [
        (infrared(X, "a"), "referense", 20, "no spectrum is named 'referense'.* 'reference'"),
        (REFERENCE, "reference", 20, "2 spectra are named 'reference'"),
        (infrared(X, "a", X + 2000), "reference", 20, "no common range.*'a' covers 2800-3800"),
        (Spectrum(X, X), "reference", 20, "cm-1 and nm"),
        (infrared(X, "a"), Spectrum(X, X), 20, "one in nm"),
        (infrared(X, "a"), "reference", 3, "fewer than 3 points"),
        (infrared(X, "a"), "reference", np.nan, "above zero"),
        (infrared(0 * X, "a"), "a", 20, "'a' is flat"),
        (infrared(np.nan * X, "a"), "reference", 20, "'a' has no values"),
    ],
)
def test_bad_input_is_named(sample, reference, half_width, message):
    with pytest.raises(InputError, match=message):
        similarity([REFERENCE, sample], reference, half_width=half_width)
