"""The default search, on modelled and on measured spectra."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import specbridge
from benchmarks.accuracy.search import IdentifySet, harmed
from benchmarks.bench.measure import modelled_rows, spectra_of, with_noise
from specbridge import InputError, References, Spectrum, identify, lookalikes
from tests.support import band


@pytest.fixture(scope="module")
def library(drugs):
    return References(drugs.values())


@pytest.fixture(scope="module", params=["same", "cross"])
def measured(shared, request):
    return IdentifySet.load(shared / "data", request.param)


def noisy(spectrum, noise=0.001, seed=0):
    return spectrum.replace(y=np.random.default_rng(seed).normal(spectrum.y, noise))


def named(result):
    return result.verdict, result.hits[0].name


def test_measured_samples_are_named_and_absent_ones_are_not(measured):
    first, matched, matched_if_absent = np.divide(measured.counts(identify), len(measured.samples))
    assert first >= 0.97
    assert matched >= 0.85
    assert matched_if_absent <= 0.05


@pytest.mark.parametrize(("share", "target"), [(0.1, 0.95), (0.2, 0.92)])
def test_the_major_part_of_a_measured_mixture_is_first(measured, share, target):
    results = [identify(mixture, measured.library) for mixture, _ in measured.mixtures(share)]
    assert np.mean([measured.is_first(result) for result in results]) >= target


def test_measured_samples_with_wide_saturated_gaps_still_rank_first(measured):
    samples = [harmed(sample, "4 A with 0.1% stray light") for sample in measured.samples]
    assert np.mean([measured.is_first(identify(s, measured.library)) for s in samples]) > 0.85


def test_no_measured_blank_is_named(measured, shared):
    blanks = specbridge.read(shared / "data/ethanol-blanks.csv")
    assert {identify(blank, measured.library).verdict for blank in blanks} == {"unknown"}


@given(st.floats(0.02, 1.5), st.floats(-0.2, 0.2), st.floats(-0.2, 0.2), st.booleans())
def test_scale_direction_and_a_straight_baseline_change_nothing(
    drugs, library, scale, offset, slope, descending
):
    sample = noisy(drugs["paracetamol"].replace(y=drugs["paracetamol"].y / 2))
    y = scale * sample.y + offset + slope * np.linspace(0, 1, len(sample.x))
    order = slice(None, None, -1 if descending else 1)
    plain, result = (
        identify(sample, library),
        identify(Spectrum(sample.x[order], y[order]), library),
    )
    assert named(result) == named(plain) == ("match", "paracetamol (modelled)")
    assert result.hits[0].score == pytest.approx(plain.hits[0].score, abs=0.3)


@pytest.mark.parametrize("shift", [-2, -1, 1, 2])
def test_a_wavelength_error_is_measured(drugs, library, shift):
    result = identify(drugs["caffeine"].replace(x=drugs["caffeine"].x + shift), library)
    assert named(result) == ("match", "caffeine (modelled)")
    assert result.hits[0].scores["shift"] == shift


@pytest.mark.parametrize(
    ("unit", "full"), [("percent_transmittance", 100), ("transmittance_fraction", 1)]
)
def test_transmittance_is_converted_if_stated_and_asked_about_if_not(drugs, library, unit, full):
    sample = drugs["aspirin"].replace(y=full * 0.995 * 10 ** -drugs["aspirin"].y, y_unit=unit)
    assert named(identify(sample, library)) == ("match", "aspirin (modelled)")
    with pytest.raises(InputError, match=r"looks like transmittance.*--y-unit"):
        identify(sample.replace(y_unit="not_stated"), library)


def test_saturated_points_are_left_out_and_said_to_be(drugs, library):
    sample = drugs["piroxicam"]
    result = identify(noisy(sample.replace(y=np.minimum(2.7 * sample.y, 2.6))), library)
    assert result.hits[0].name == sample.name
    assert "saturated" in result.warnings[0]
    assert identify(sample.replace(y=np.minimum(40 * sample.y, 3)), library).verdict == "unknown"


@pytest.mark.parametrize("noise", [0, 0.002])
def test_a_blank_is_unknown(library, noise):
    assert identify(noisy(band(height=0), noise), library).verdict == "unknown"


def test_an_absurd_value_is_refused(library):
    with pytest.raises(InputError, match="no reading"):
        identify(band().replace(y=np.where(band().x == 250, -1e200, band().y)), library)


@pytest.mark.parametrize("count", [4000, 31_000])
def test_a_shortlist_finds_the_reference_in_a_large_library(count):
    rows = modelled_rows(count)
    library = References(spectra_of(rows))
    for sample in spectra_of(with_noise(rows[:25])):
        assert (
            identify(sample.replace(y=np.interp(sample.x + 1, sample.x, sample.y)), library)
            .hits[0]
            .name
            == sample.name
        )


def test_fine_bands_are_not_taken_for_noise():
    def comb(first):
        return band().replace(y=sum(band(first + 6 * n, 1.1).y for n in range(5)), name=str(first))

    assert named(identify(noisy(comb(240)), [comb(240), comb(262), band()])) == ("match", "240")


def test_a_short_overlap_does_not_win_by_being_short(drugs):
    sample = noisy(drugs["piroxicam"])
    whole = drugs["piroxicam"].replace(y=drugs["piroxicam"].y ** 1.1)
    result = identify(sample, [whole, sample.crop(300, 350).replace(name="short")])
    assert named(result) == ("match", whole.name)
    assert result.hits[0].window == sample.span
    assert result.margin == pytest.approx(result.hits[1].score - result.hits[0].score)


def test_a_twin_makes_it_ambiguous_but_a_replicate_does_not(drugs):
    entry = drugs["aspirin"]
    other = entry.replace(y=entry.y**1.02)
    assert identify(noisy(entry), [entry, other.replace(name="twin")]).verdict == "ambiguous"
    assert identify(noisy(entry), [entry, other, drugs["caffeine"]]).verdict == "match"


def test_scattered_replicates_widen_the_limit(drugs):
    entry = drugs["aspirin"]
    alone = identify(entry, [entry]).limit
    assert identify(entry, [entry, entry.replace(y=entry.y**1.2)]).limit > alone + 0.5


def test_a_contaminant_is_named_with_its_share(drugs, library):
    major, minor = drugs["piroxicam"], drugs["caffeine"]
    result = identify(noisy(major.replace(y=major.y + 0.2 * minor.y), 0.0003), library)
    assert (result.hits[0].name, result.contaminant.name) == (major.name, minor.name)
    assert result.contaminant.share == pytest.approx(0.2 * np.ptp(minor.y) / np.ptp(major.y), 0.1)
    assert identify(noisy(major), library).contaminant is None


def test_lookalikes_depend_on_the_range():
    first = band(280, name="first")
    second = first.replace(y=first.y + band(370, 8).y, name="second")
    entries = [first, first, second, band(240, name="third")]
    assert lookalikes(entries) == []
    (pair,) = lookalikes(entries, window=(220, 330))
    assert (pair.first, pair.second, pair.window) == ("first", "second", (220, 330))
