"""Methods on the bridge with no PC: choosing one, running it, and what the display says."""

import pytest

import specbridge
from specbridge import Spectrum
from specbridge_firmware.bridge.storage.pending import CAPACITY
from tests.display import text_on
from tests.methods import DNA, RATE, choose, flat, method_file, read_alone, with_method

STANDARDS = [0, 0.25, 0.5, 1, 1.5, 2], [0.01, 0.17, 0.32, 0.57, 0.76, 0.90]
rough_count = pytest.mark.filterwarnings("ignore:od600. cells_per_od is taken as")


def turn_page(bench):
    bench.run(3)
    return text_on(bench)


@rough_count
def test_holding_a_button_steps_through_the_choices_and_measures_nothing(virtual):
    device, bench = virtual()
    specbridge.load_methods(device, ["dsdna", "od600"], at=[595], values={"dilution": 50})
    bench.run(0.1)
    assert text_on(bench).endswith("0 references BLANK, MEASURE 1/4 Hold: next 0 in log")
    assert choose(bench).startswith("dsdna 260 280 nm dilution 50 BLANK, MEASURE 2/4")
    assert choose(bench).startswith("od600 600 nm dilution 50 + 1 value BLANK")
    assert choose(bench).startswith("A595 595 nm BLANK, MEASURE 4/4")
    assert "1/4" in choose(bench)
    assert choose(bench, "blank").startswith("A595")
    assert not bench.instrument.commands


@rough_count
def test_the_choice_outlasts_a_power_cut_and_a_new_list(virtual, tmp_path):
    device, bench = virtual(flash=tmp_path)
    specbridge.load_methods(device, ["dsdna", "rna"])
    choose(bench, "blank")
    device.close()
    device, bench = virtual(flash=tmp_path)
    assert text_on(bench).startswith("rna")
    for methods, heading in (["rna", "od600"], "rna"), (["od600"], "specbridge"):
        specbridge.load_methods(device, methods)
        bench.run(0.1)
        assert text_on(bench).startswith(heading)


@pytest.mark.parametrize("instrument", ["ultrospec2000", "uvmini1240", "uv1601", "spectronic1001"])
def test_a_concentration_is_shown_with_its_unit(virtual, instrument):
    _, bench = with_method(virtual(instrument, baseline=0.2), "dsdna", values={"dilution": 50})
    assert text_on(bench).startswith("BLANK STORED dsdna")
    assert read_alone(bench, DNA) == (
        "dsdna concentration 1850 ug/mL A260/A280 1.850 dilution 50 A260 0.740 A280 0.400 1 in log"
    )


@pytest.mark.parametrize("instrument", ["genesys20", "jenway6305", "generic-stepped"])
def test_a_plain_reading_is_shown(virtual, instrument):
    device, bench = virtual(instrument, baseline=0.2)
    specbridge.configure(device, instrument)
    with_method((device, bench), at=[595])
    assert read_alone(bench, flat(0.432)) == "A595 A595 0.432 1 in log"
    assert read_alone(bench, flat(9)) == "A595 A595 OVER-RANGE 2 in log"


def test_a_print_only_instrument_is_asked_for_each_wavelength(virtual):
    device, bench = virtual("generic-printer", DNA, print_every=1000)
    specbridge.configure(device, "generic-printer")
    specbridge.load_methods(device, [method_file("wavelengths = [260, 280]\nblanking = 'none'")])
    choose(bench)
    bench.instrument.set_up_for([260, 280], one_by_one=True)
    bench.panel.press("measure")
    for nm in (260, 280):
        bench.run(5)
        assert text_on(bench).endswith(f"Print at {nm} nm")
        bench.press_print()
    bench.run(2)
    assert "A260 0.740 A280 0.400" in text_on(bench)


@rough_count
def test_a_sample_needs_a_blank_at_the_methods_wavelengths(virtual):
    device, bench = virtual()
    specbridge.load_methods(device, ["dsdna", "od600"])
    choose(bench)
    assert read_alone(bench, DNA).startswith("NO BLANK")
    bench.panel.run_scan("blank")
    choose(bench)
    assert read_alone(bench, DNA).startswith("NO BLANK")
    assert text_on(bench).endswith("0 in log")


def test_a_dark_blank_and_an_old_one_are_named(virtual):
    method = method_file("wavelengths = [500]\nblank_minutes = 0.5")
    _, bench = with_method(virtual(sample=flat(9)), method)
    assert text_on(bench).startswith("BLANK TOO DARK")
    assert "OVER-RANGE" in read_alone(bench, flat(0.5))
    bench.optics.sample = None
    bench.panel.run_scan("blank")
    assert "old" not in read_alone(bench, flat(0.5))
    bench.run(30)
    assert "! Blank is old" in read_alone(bench, flat(0.5))


@pytest.mark.parametrize(
    ("absorbance", "shown"),
    [
        (0.95, "PASS assay content 95.00 %"),
        (1.05, "PASS assay content 105.0 %"),
        (0.9499, "FAIL assay content 94.99 % FAIL: too low"),
        (1.0501, "FAIL assay content 105.0 % FAIL: too high"),
        (9, "assay content OVER-RANGE"),
    ],
)
def test_pass_limits_include_their_ends(virtual, absorbance, shown):
    text = "wavelengths = [500]\n[results.content]\nformula = '100 * A500'\n"
    _, bench = with_method(virtual(), method_file(text + "unit = '%'\npass = [95, 105]"))
    assert read_alone(bench, flat(absorbance)).startswith(shown)


def test_cautions_follow_on_further_pages(virtual):
    _, bench = with_method(virtual(), "dsdna", values={"dilution": 2})
    first = read_alone(bench, Spectrum([260, 280], [1.5, 1.0]))
    assert "150.0 ug/mL A260/A280 1.500 ! A260 high ! A260/A280 low" in first
    assert "A260/A280 NO VALUE ! A260 low" in read_alone(bench, Spectrum([260, 280], [0.01, 0.004]))
    first = read_alone(bench, Spectrum([260, 280], [-0.1, -0.1]))
    assert first.endswith("! A280 < blank 3 in log more>")
    assert turn_page(bench).startswith("dsdna ! A260/A280 low dilution 2 A260 -0.100")
    assert turn_page(bench) == first


@pytest.mark.parametrize(
    "fit", ["linear", "quadratic", "4pl", "michaelis-menten", "michaelis-menten-origin"]
)
@pytest.mark.filterwarnings("ignore:bradford. the response bends")
def test_a_curve_gives_the_hosts_amount_and_none_beyond_its_standards(virtual, fit):
    curve = specbridge.fit_curve(*STANDARDS, fit=fit, unit="mg/mL")
    _, bench = with_method(virtual(), "bradford", curve=curve)
    assert f"{curve.amount_of([0.7]).value:.3f} mg/mL" in read_alone(bench, flat(0.7))
    assert "ABOVE THE CURVE" in read_alone(bench, flat(1.1))
    assert "BELOW THE CURVE" in read_alone(bench, flat(-0.005))


def test_repeats_are_averaged_as_on_the_host(virtual, tmp_path):
    text = "wavelengths = [280, 260]\nrepeats = 3\n[results.ratio]\nformula = 'A260 / A280'"
    device, bench = with_method(virtual(noise=0.01), method_file(text))
    read_alone(bench, DNA)
    ((result, _),) = specbridge.collect_results(device, tmp_path)
    a280, a260 = result.readings
    assert (len(set(a260.repeats)), a260.absorbance) == (3, pytest.approx(0.74, abs=0.05))
    assert result.results["ratio"].value == pytest.approx(a260.absorbance / a280.absorbance)


def test_a_rate_needs_no_blank_and_skips_its_delay(virtual, tmp_path):
    device, bench = with_method(virtual(decay=0.001), method_file(RATE))
    assert text_on(bench).startswith("NO BLANK NEEDED")
    shown = read_alone(bench, flat(1))
    ((result, _),) = specbridge.collect_results(device, tmp_path)
    (course,) = result.raw
    assert course.x == pytest.approx(range(10, 41, 5), abs=0.1)
    slope = result.results["slope"].value
    assert slope == pytest.approx(specbridge.linear_rate(course, (0, 41)).rate.value)
    assert slope == pytest.approx(-0.06 * 0.975, rel=0.01)
    assert shown == f"assay slope {slope:.5f} A/min 1 in log"


def test_a_rate_that_bends_is_marked(virtual):
    _, bench = with_method(virtual(decay=0.03), method_file(RATE))
    assert "! Not straight" in read_alone(bench, flat(1))


def test_a_second_press_stops_a_rate_and_a_silent_instrument_ends_it(virtual):
    _, bench = with_method(virtual(), method_file(RATE))
    bench.panel.press("measure")
    bench.run(26)
    assert text_on(bench) == "MEASURING assay 3 of 7"
    assert read_alone(bench, flat(1)) == "STOPPED Nothing was kept 0 in log"
    bench.instrument.tamper = lambda reply: b""
    assert read_alone(bench, flat(1)).startswith("NO ANSWER")


def test_a_drivers_advice_is_shown_for_a_method_too(virtual):
    _, bench = with_method(virtual("uvmini1240"), method_file(RATE))
    bench.instrument.tamper = lambda reply: b""
    assert "PC control?" in read_alone(bench, flat(1))


def test_the_scan_is_still_a_choice(virtual, drugs):
    device, bench = with_method(virtual(), "dsdna")
    specbridge.load_library(device, drugs.values())
    choose(bench)
    bench.panel.run_scan("blank")
    assert read_alone(bench, drugs["caffeine"]).startswith("MATCH caffeine")


def test_a_full_log_is_never_overwritten(virtual, tmp_path):
    (tmp_path / "data").mkdir()
    for number in range(1, CAPACITY + 1):
        (tmp_path / f"data/{number}.result").touch()
    _, bench = with_method(virtual(flash=tmp_path), "dsdna")
    assert read_alone(bench, DNA).startswith("LOG FULL On a PC")


def test_a_damaged_file_of_methods_leaves_the_scan(virtual, tmp_path):
    device, _ = with_method(virtual(flash=tmp_path), "dsdna")
    device.close()
    file = tmp_path / "data/methods"
    file.write_bytes(file.read_bytes().replace(b"5e1", b"6e1"))
    assert text_on(virtual(flash=tmp_path)[1]).startswith("specbridge ultrospec2000")
