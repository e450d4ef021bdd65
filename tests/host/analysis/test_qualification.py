import numpy as np
import pytest

from specbridge import InputError, SpecbridgeWarning, Spectrum, qualify, read_certificate
from specbridge_hil.optics import Optics
from specbridge_hil.reference_materials import modelled_reference
from tests.support import band

SPANS = {
    "holmium": (225, 560, 0.5),
    "dichromate": (225, 360, 1),
    "toluene": (252, 285, 0.2),
    "nai": (216, 280, 1),
}
BANDS = np.array([241.15, 287.15, 361.5, 536.3])


def scanned(material, span=None, ceiling=4, **faults):
    low, high, step = span or SPANS[material]
    x = np.linspace(low, high, round((high - low) / step) + 1)
    optics = Optics(modelled_reference(material), **faults)
    y = np.array([optics.absorbance(nm) for nm in x])
    return Spectrum(x, np.where(y > ceiling, np.nan, y), material, y_unit="absorbance")


def checks(material, scan, **options):
    return qualify({material: scan}, **options).checks


def outcomes(material, scan, **options):
    return [check.outcome for check in checks(material, scan, **options)]


@pytest.fixture
def certificate(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "set.csv").write_text(text, encoding)
        return read_certificate(tmp_path / "set.csv")

    return read


@pytest.mark.parametrize("error", [-13, -9.1, -4, -0.7, 0.3, 1.3, 5, 8.9, 12])
@pytest.mark.parametrize("step", [0.2, 1])
def test_a_wavelength_error_is_found_between_points_and_past_neighbouring_bands(error, step):
    scan = scanned("holmium", (220, 560, step), wavelength_error=error, slit=1, noise=0.001)
    found = checks("holmium", scan)
    assert [check.value for check in found] == pytest.approx(BANDS + error, abs=0.1)
    assert [c.outcome == "pass" for c in found] == [abs(error) <= t for t in (1, 1, 1, 3)]


def test_an_error_that_grows_along_the_scale_fails_where_it_is_large():
    scan = scanned("holmium")
    stretched = scan.replace(x=scan.x + 0.016 * (scan.x - 260))
    assert outcomes("holmium", stretched) == ["pass", "pass", "fail", "fail"]


def test_a_large_error_does_not_pass_on_a_neighbouring_band():
    scan = scanned("holmium", (190, 690, 1), slit=1)
    for error in [*range(-100, -3), *range(4, 100)]:
        for span in (225, 560), (230, 300), (325, 560):
            moved = scan.replace(x=scan.x + error).crop(*span)
            for check in checks("holmium", moved):
                if abs(error) <= 40 or span == (225, 560):
                    assert check.outcome != "pass", (error, span)
                elif check.outcome == "pass":
                    assert "two bands only" in check.note


def test_a_band_outside_the_scan_or_over_range_is_not_checked():
    *inside, beyond = checks("holmium", scanned("holmium", (225, 400, 1)))
    assert [check.outcome for check in inside] == ["pass"] * 3
    assert (beyond.outcome, beyond.value) == ("not_checked", None)
    assert "covers 225 to 400 nm" in beyond.note
    assert outcomes("holmium", scanned("holmium", ceiling=0.85)) == ["pass"] * 3 + ["not_checked"]
    assert "two bands" in checks("holmium", scanned("holmium", (230, 260, 1)))[0].note


def test_a_coarse_step_can_fail_a_band_but_not_pass_it():
    def coarse(error):
        return outcomes(
            "holmium", scanned("holmium", (225, 561, 2), slit=2, wavelength_error=error)
        )

    assert coarse(0) == ["not_checked"] * 3 + ["pass"]
    assert coarse(5) == ["fail"] * 4


@pytest.mark.parametrize("material", ["holmium", "dichromate", "kcl", "nai", "nano2", "toluene"])
def test_the_wrong_cuvette_is_not_checked(material, drugs):
    span = 194, 560, 0.5
    others = {"holmium", "dichromate", "kcl", "nai", "nano2", "toluene", "acetone"} - {material}
    wrong = [scanned(other, span, noise=0.0005) for other in sorted(others)]
    x = wrong[0].x
    wrong += [wrong[0].replace(y=np.full(len(x), level), name="flat") for level in (0, np.nan)]
    wrong += [drug.replace(x=x, y=np.interp(x, drug.x, drug.y)) for drug in drugs.values()]
    judged = [c for c in checks(material, wrong, concentration=60) if c.outcome != "not_checked"]
    assert [(check.sample, check.outcome) for check in judged] == []


def test_dichromate_is_judged_by_its_weighed_concentration():
    scan = scanned("dichromate")
    stronger = scan.replace(y=scan.y * 62 / 60)
    found = checks("dichromate", stronger, concentration=62)
    assert [check.value for check in found] == pytest.approx([124.5, 144.5, 48.6, 107.3])
    assert outcomes("dichromate", stronger, concentration=60) == ["fail", "fail", "pass", "fail"]
    assert "--concentration" in checks("dichromate", scan)[0].note
    assert "57 to 63 mg/L" in checks("dichromate", scan, concentration=0.06)[0].note


@pytest.mark.parametrize(
    ("ceiling", "stray", "outcome", "note"),
    [
        (4, 0.0005, "pass", "0.05% of the light"),
        (4, 0.002, "fail", "0.2% of the light"),
        (4, 0.25, "fail", "20% of the light"),
        (4, 0, "pass", "over-range, so at least"),
        (2.5, 0, "not_checked", "shows only"),
        (2.5, 0.002, "not_checked", "shows only"),
    ],
)
def test_over_range_shows_only_what_the_instrument_can_read(ceiling, stray, outcome, note):
    (check,) = checks("nai", scanned("nai", ceiling=ceiling, stray_light=stray))
    assert check.outcome == outcome
    assert note in check.note


def test_neither_a_clipped_reading_nor_a_missing_one_decides_stray_light():
    clean, leaky = scanned("nai", ceiling=99), scanned("nai", stray_light=0.002)
    assert outcomes("nai", clean.replace(y=np.minimum(clean.y, 2.5))) == ["not_checked"]
    holed = leaky.replace(y=np.where(leaky.x == 220, np.nan, leaky.y))
    assert outcomes("nai", holed) == ["not_checked"]


@pytest.mark.parametrize("error", [-4, 0, 4])
def test_the_toluene_ratio_falls_as_the_slit_widens_wherever_the_bands_lie(error):
    found = [
        checks("toluene", scanned("toluene", slit=slit, wavelength_error=error, noise=0.001))[0]
        for slit in (0.5, 1, 2, 3, 4, 6)
    ]
    assert [check.outcome for check in found] == ["pass"] * 2 + ["fail"] * 4
    assert np.all(np.diff([check.value for check in found]) < 0)
    ideal = modelled_reference("toluene")
    sharp = checks("toluene", scanned("toluene", wavelength_error=error))[0].value
    assert sharp == pytest.approx(ideal.crop(268, 270).y.max() / ideal.crop(265, 268).y.min(), 0.01)


def test_too_coarse_a_step_cannot_judge_resolution():
    (check,) = checks("toluene", scanned("toluene", (252, 285, 1)))
    assert check.outcome == "not_checked"
    assert "step of 1 nm is too coarse" in check.note


def trace(minutes, drift, noise=0.0004):
    x = np.linspace(0, minutes, 400)
    y = drift * x / 60 + noise * np.random.default_rng(1).normal(size=len(x))
    return Spectrum(x, y, "air", "min", "absorbance")


def test_noise_and_drift_pass_only_against_a_limit_that_the_readings_can_settle(certificate):
    noise, drift = checks("blank", trace(60, -0.01))
    assert (noise.outcome, drift.outcome, noise.limit) == ("measured", "measured", None)
    assert (noise.value, drift.value) == pytest.approx((0.0004, -0.01), rel=0.1)
    limits = {"certificate": certificate("material,value\nnoise,0.0002\ndrift,0.002\n")}
    assert outcomes("blank", trace(60, -0.01), **limits) == ["fail", "fail"]
    assert outcomes("blank", trace(60, 0.001, 0.0001), **limits) == ["pass", "pass"]
    assert outcomes("blank", trace(1, 0), **limits) == ["fail", "not_checked"]
    assert outcomes("blank", trace(10, 0, 0), **limits) == ["not_checked"] * 2


def test_a_baseline_scan_gives_noise_but_no_drift_and_a_sample_neither():
    flat = trace(400, 0).replace(x=np.arange(300, 700), x_unit="nm")
    assert outcomes("blank", flat) == ["measured", "not_checked"]
    assert outcomes("blank", band()) == ["not_checked"] * 2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_certificate_replaces_a_materials_limits_and_is_named(certificate, encoding):
    limits = certificate(
        "Material;nm;Value;Tolerance;Source\nHolmium;278,4;;0,3;Prüfschein 7\nholmium;451,2;;;\n"
        "dichromate;257;0,88;0,01;\n",
        encoding,
    )
    scans = {name: scanned(name) for name in ("holmium", "dichromate", "toluene")}
    result = qualify(scans, certificate=limits)
    assert [check.outcome for check in result.checks] == ["fail", "pass", "fail", "pass"]
    named, partly, own, built_in = result.sources
    assert (named, own) == ("Prüfschein 7, in set.csv", "the certificate set.csv")
    assert partly.startswith("the certificate set.csv; tolerance from Ph. Eur. before 2020 (second")
    assert "Indian Pharmacopoeia 1996 (secondary source" in built_in
    with pytest.warns(SpecbridgeWarning, match="concentration is not used"):
        qualify(scans, certificate=limits, concentration=60)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("material,nm\ndidymium,441", "line 2: 'didymium' is not one of"),
        ("material,nm,tolerence\nholmium,241,0.5", "no column 'tolerence'"),
        ("material,nm,value\ndichromate,257,0.86", "column 'tolerance'"),
        ("material,nm,value,tolerance\ndichromate,257,144.5,1.7", "in absorbance"),
        ("material,nm,value,tolerance\nnai,220,3,0.1", "takes no tolerance"),
        ("material,nm,value\nholmium,241,241.2", "position once"),
        ("material,value\nnoise,-1", "above 0"),
        ("material,value\nnoise,1\nnoise,2", "line 3: .* twice"),
    ],
)
def test_a_faulty_certificate_is_refused_by_line(certificate, text, cause):
    with pytest.raises(InputError, match=cause):
        certificate(text)


def test_other_units_are_converted_or_refused():
    scan = scanned("holmium")
    percent = scan.replace(y=100 * 10**-scan.y, y_unit="percent_transmittance")
    for same in percent, scan.replace(x=1e7 / scan.x, x_unit="cm-1"):
        assert [check.value for check in checks("holmium", same)] == pytest.approx(BANDS, abs=0.05)
    for changes, cause in (
        ({"y_unit": "not_stated"}, "--y-unit"),
        ({"y_unit": "intensity"}, "not absorbance"),
        ({"x_unit": "s"}, "not a wavelength"),
    ):
        with pytest.raises(InputError, match=cause):
            qualify({"holmium": percent.replace(**changes)})
