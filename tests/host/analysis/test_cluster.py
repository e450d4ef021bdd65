import numpy as np
import pytest
from sklearn.metrics import adjusted_rand_score

from benchmarks.accuracy.clustering import METHODS, agreement, labelled
from specbridge import InputError, cluster
from tests.fingerprints import MARKERS, X, gaussian, herbs, infrared, matrix

PAPERS_BANDS = [(1560, 1502), (1460, 1421), (1319, 1260)]
SPECTRA, GROUPS = herbs([9, 7, 5, 3])
IN_ORDER = (GROUPS + 1).tolist()


def labels(result):
    return [member.cluster for member in result.members]


@pytest.mark.parametrize("sizes", [(4, 3), (20, 4), (8, 8, 8), (15, 10, 6, 4)])
def test_finds_modelled_groups_and_their_number(sizes):
    spectra, groups = herbs(sizes, seed=sum(sizes))
    result = cluster(spectra)
    assert result.k == result.suggested_k == len(sizes)
    assert adjusted_rand_score(groups, labels(result)) == 1
    assert not result.warnings


@pytest.mark.parametrize("seed", range(4))
def test_says_when_there_is_no_grouping(seed):
    result = cluster(herbs([30], seed)[0])
    assert set(labels(result)) == {1}
    assert "no real grouping" in result.warnings[0]


def test_a_steady_gradient_is_split_on_request_but_is_no_grouping():
    spectra = [infrared(matrix() + n / 100 * gaussian(1440), str(n)) for n in range(20)]
    result = cluster(spectra, 2)
    assert (result.suggested_k, set(labels(result))) == (1, {1, 2})


@pytest.mark.parametrize("method", ["default", "xu"])
def test_repeats_exactly_whatever_the_order_and_names(method):
    spectra = herbs([16])[0]
    order = np.random.default_rng(1).permutation(16)
    shuffled = [spectra[index].replace(name=f"n{n}") for n, index in enumerate(order)]
    first, second = (cluster(some, 4, method=method) for some in (spectra, shuffled))
    assert first.bands == second.bands
    for index, member in zip(order, second.members, strict=True):
        assert vars(member) == {**vars(first.members[index]), "sample": member.sample}


@pytest.mark.parametrize("method", ["default", "xu"])
def test_proposed_bands_hold_the_markers(method):
    result = cluster(SPECTRA, 4, method=method)
    for (low, high), marker in zip(sorted(result.bands), MARKERS, strict=True):
        assert low <= marker <= high
    assert labels(result) == IN_ORDER


def test_no_band_is_proposed_in_which_a_spectrum_is_flat():
    clipped = SPECTRA[0].replace(y=np.where(abs(X - 1290) < 50, 0.5, SPECTRA[0].y))
    result = cluster([clipped, *SPECTRA[1:]], 4, method="xu")
    assert np.isfinite([member.correlations for member in result.members]).all()


def test_the_papers_method_correlates_each_band_with_the_reference():
    result = cluster(SPECTRA, 4, method="xu", bands=PAPERS_BANDS, reference="h0")
    bands = [(low <= X) & (high >= X) for high, low in PAPERS_BANDS]
    for spectrum, member in zip(SPECTRA, result.members, strict=True):
        expected = [np.corrcoef(spectrum.y[band], SPECTRA[0].y[band])[0, 1] for band in bands]
        assert member.correlations == pytest.approx(expected)
    assert labels(result) == IN_ORDER


def test_given_bands_alone_decide():
    assert labels(cluster(SPECTRA, 2, bands=[(1400, 1480)])) == (1 + (GROUPS == 2)).tolist()


def test_units_scale_direction_grids_and_gaps_do_not_change_the_groups():
    spectra = list(SPECTRA)
    fine = np.arange(1750.0, 950.0, -1.5)
    spectra[0] = spectra[0].replace(y=100 * 10 ** -spectra[0].y, y_unit="percent_transmittance")
    spectra[1] = spectra[1].replace(y=1e3 * spectra[1].y + 1e6)
    spectra[10] = spectra[10].replace(x=fine, y=spectra[10].at(fine))
    spectra[11] = spectra[11].replace(y=np.where(abs(X - 1100) < 20, np.nan, spectra[11].y))
    spectra[12] = spectra[12].replace(y=np.where(X == 1440, np.nan, spectra[12].y))
    result = cluster(spectra, 4)
    assert labels(result) == IN_ORDER
    assert "950.5-1750 cm-1 is common" in result.warnings[0]
    assert "'h11' lacks most" in result.warnings[1]


def test_an_outlier_is_named():
    odd = infrared(matrix() + gaussian(980), "odd")
    assert "'odd' is alone" in cluster([*herbs([12])[0], odd], 2).warnings[-1]


def copies(spectrum, count):
    return [spectrum.replace(y=(n + 1) * spectrum.y + n, name=f"copy {n}") for n in range(count)]


@pytest.mark.parametrize(
    ("spectra", "options", "message"),
    [
        (SPECTRA[:1], {}, "at least 2 spectra"),
        (SPECTRA[:3], {"k": 4}, "3 spectra cannot form 4 groups"),
        (SPECTRA, {"k": 0}, "k must be from 1"),
        (SPECTRA, {"method": "ward"}, "default, xu"),
        (SPECTRA, {"reference": "x"}, "no spectrum is named 'x'"),
        (SPECTRA, {"bands": [(2000, 2100)]}, "2000-2100 holds fewer than 3"),
        (SPECTRA[:2] * 2, {}, "2 spectra are named 'h0'"),
        (copies(SPECTRA[0], 5), {"k": 2}, "identical"),
        (copies(SPECTRA[0], 5), {"k": 2, "method": "xu"}, "identical"),
        ([*copies(SPECTRA[0], 4), SPECTRA[1]], {"k": 3}, "only 2 of the spectra differ"),
        ([SPECTRA[0].crop(800, 900), SPECTRA[1].crop(950, 1800)], {}, "no common range"),
        ([*SPECTRA, infrared(0 * X + 0.1, "flat")], {}, "'flat' is a straight line"),
        ([*SPECTRA, infrared(X / 1e3, "ramp")], {}, "'ramp' is a straight line"),
        (
            [*SPECTRA, infrared(matrix().clip(0.2), "cut")],
            {"method": "xu", "bands": [(1000, 1100), (1720, 1800)]},
            "'cut' is flat from 1720 to 1800",
        ),
    ],
)
def test_bad_input_is_named(spectra, options, message):
    with pytest.raises(InputError, match=message):
        cluster(spectra, **options)


@pytest.mark.parametrize(("folder", "least"), [("coffee", 0.95), ("olive-oil", 0.74)])
def test_measured_classes_are_recovered(shared, folder, least):
    assert agreement(METHODS["default"], labelled(shared / f"data/cluster-{folder}")) >= least
