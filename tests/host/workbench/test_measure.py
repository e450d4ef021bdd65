"""Bench jobs, done from the page on the virtual bench."""

import csv
import io
import re

import pytest
from playwright.sync_api import expect

import specbridge
from tests.host.workbench.acts import (
    HOSTILE,
    button,
    choose_cuvette,
    choose_mode,
    large_numbers,
    plotted,
    press,
    saved,
    setting,
)
from tests.pages import Report

PORT = "sim://ultrospec2000?baseline=0.3&noise=0.0002"


def test_blank_and_measure_give_a_spectrum_with_no_question(serve, page, drugs, tmp_path):
    specbridge.write(drugs["paracetamol"], sample := tmp_path / "sample.csv")
    served = serve(f"{PORT}&sample={sample}")
    page.goto(served.address)
    press(page, "Blank", "Measure")
    ((where, height),) = large_numbers(page, "Sample 1").items()
    assert (float(where.split()[0]), height) == (
        pytest.approx(243, abs=0.5),
        pytest.approx(1, abs=0.01),
    )
    expect(page.get_by_label("Status")).to_contain_text(re.compile("225 to 400 nm.*old.*Practice"))
    expect(page.get_by_role("row", name="Sample 1")).to_contain_text("subtracted")
    assert max(plotted(page)[0]["y"]) == pytest.approx(1, abs=0.01)
    (scan,) = specbridge.read(saved(page, page, "JCAMP-DX", tmp_path))
    assert scan.y == pytest.approx(drugs["paracetamol"].crop(225, 400).y, abs=0.002)
    report = Report(saved(page, page, "Report", tmp_path))
    assert (report.facts["range"], report.facts["step"]) == ("225 to 400 nm", "1 nm")
    assert [entry.sample for entry in specbridge.Logbook().search()] == ["Sample 1", "blank"]
    assert served.workbench.connection.device.pending() == []


def test_a_pasted_list_advances_by_key_and_its_names_stay_text(serve, page, tmp_path):
    page.goto(serve(PORT).address)
    names = [HOSTILE, "=1+1", "Lot 7, vial 2"]
    setting(page, "Paste from").fill("\n".join(names))
    press(page, "Use this list", "Blank")
    for name, key in zip(names, ["Space", "F4", "m"], strict=True):
        expect(page.locator(".prompt")).to_contain_text(f"Put in {name}, and press Measure")
        expect(button(page, "Measure")).to_be_enabled()
        page.keyboard.press(key)
        assert large_numbers(page, name)
    expect(page.get_by_text("3 of 3 done")).to_be_visible()
    expect(page.locator(".legendtext").nth(2)).to_have_text(names[2])
    expect(page.locator(".legendtext").first).to_contain_text("<img src=x")
    expect(page.locator("main img, .plot a")).to_have_count(0)
    heading = next(
        csv.reader(io.StringIO(saved(page, page, "CSV", tmp_path).read_text("utf-8-sig")))
    )
    assert len(heading) == 4
    assert not [cell for cell in heading if cell.startswith("=")]


def test_a_bradford_curve_and_its_samples(serve, page, tmp_path):
    page.goto(serve(PORT).address)
    choose_mode(page, "Standard curve", Wavelength=595, Unit="mg/mL", Standards="0 0,25 0,5 1")
    press(page, "Blank")
    for amount in ("0", "0.25", "0.5", "1"):
        expect(page.locator(".prompt")).to_contain_text(f"Put in standard {amount} mg/mL")
        expect(button(page, "Blank")).to_be_disabled()
        press(page, "Measure")
    expect(page.locator(".verdict")).to_contain_text("A curve for")
    assert (
        Report(saved(page, page, "Report", tmp_path)).facts["standards"] == "0, 0.25, 0.5, 1 mg/mL"
    )
    setting(page, "Paste from").fill("Sample\tDilution\nlysate\t10\neluate\t\n")
    press(page, "Use this list")
    expect(page.locator(".prompt")).to_contain_text("Put in lysate")
    # The top standard reads 0.9, and the two modelled samples 0.72 and 0.27.
    press(page, "Measure")
    assert large_numbers(page, "lysate")["concentration"] == pytest.approx(8, rel=0.01)
    choose_cuvette(page, "Bradford protein, weak")
    press(page, "Measure")
    assert large_numbers(page, "eluate")["concentration"] == pytest.approx(0.3, rel=0.01)
    expect(page.get_by_role("heading", name="2 samples measured")).to_be_visible()
    report = Report(saved(page, page, "Report", tmp_path))
    assert "lysate" in report.text["conclusion"]
    assert "Standard curve: 2 samples measured" in report.text["head"]
    assert report.facts["wavelengths"] == "595 nm"
    assert "not recorded" not in report.text["repeat"]

    file = saved(page, page, "Save curve", tmp_path)
    press(page, "New curve")
    expect(button(page, "Measure")).to_be_disabled()
    page.get_by_label("Open a saved curve").set_input_files(file)
    expect(button(page, "Measure")).to_be_enabled()
    choose_mode(page, "Stored method")
    setting(page, "Method").select_option("bradford")
    setting(page, "Dilution").fill("2")
    press(page, "Measure")
    assert large_numbers(page, "Sample 1")["concentration"] == pytest.approx(0.6, rel=0.01)


def test_readings_say_when_there_is_no_blank_and_a_mistake_is_named(serve, page):
    page.goto(serve(PORT).address)
    choose_mode(page, "Readings", Wavelengths="260 abc")
    choose_cuvette(page, "DNA")
    press(page, "Measure")
    expect(page.get_by_role("alert").filter(has_text="not 'abc'")).to_be_visible()
    setting(page, "Wavelengths").fill("260, 280")
    press(page, "Measure")
    expect(page.get_by_label("Readout")).to_contain_text(re.compile("no blank.*1 warning"))
    expect(page.locator(".result")).to_contain_text("put in the blank and press Blank")
    press(page, "Blank", "Measure")
    assert large_numbers(page, "Sample 2") == pytest.approx(
        {"A260": 0.619, "A280": 0.337}, abs=0.002
    )
    expect(page.locator(".prompt")).to_contain_text("Put in Sample 3")
    setting(page, "Wavelengths").fill("600")
    expect(page.locator(".prompt")).to_contain_text("Put in the blank")


def test_kinetics_outlives_a_reload_and_two_tabs_agree(serve, page, tmp_path):
    served = serve("sim://jenway6305?speed=20")
    page.goto(served.address)
    choose_mode(page, "Kinetics", Duration=3600, Interval=2)
    setting(page, "Model").select_option("first-order")
    choose_cuvette(page, "NADH, being used up")
    press(page, "Blank", "Measure")
    expect(page.get_by_label("Status")).to_contain_text("left")
    before = plotted(page)[0]["y"]
    page.reload()
    assert plotted(page)[0]["y"][: len(before)] == before
    expect(setting(page, "Duration")).to_have_value("3600")

    other = page.context.new_page()
    other.goto(served.address)
    page.close()
    other.wait_for_function("() => document.querySelector('.plot')?.data?.[0].x.at(-1) > 120")
    press(other, "Stop")
    assert large_numbers(other, "Sample 1")["k"] == pytest.approx(0.006, rel=0.05)
    choose_mode(other, "Kinetics", **{"Fit from": 0, "Fit to": 10})
    setting(other, "Model").select_option("linear")
    press(other, "Fit again with these settings")
    expect(other.get_by_label("Readout")).to_contain_text("linear fit")
    assert large_numbers(other, "Sample 1")["rate"] == pytest.approx(-0.28, rel=0.05)
    expect(other.locator(".result:has-text('A/min')")).to_contain_text("stopped early")
    assert Report(saved(other, other, "Report", tmp_path)).facts["interval"] == "2 s"
    again, entry = specbridge.Logbook().search(kind="kinetics")
    assert (again.method, again.simulated) == ("linear, fitted again", True)
    assert again.summary.startswith("rate -0.2")
    assert list(specbridge.Logbook().open(entry.id).spectra[0].y[: len(before)]) == before


def test_qualification_asks_for_each_cuvette_and_fails_a_bad_instrument(serve, page):
    served = serve("sim://ultrospec2000?wavelength_error=2.5")
    page.goto(served.address)
    choose_mode(page, "Qualification")
    page.get_by_label("The empty beam").uncheck()
    press(page, "Begin")
    expect(page.locator(".prompt")).to_contain_text("Put in the blank for holmium")
    assert "wait for" in served.post("connect/close")["error"]
    press(page, "Blank", "Measure")
    expect(page.get_by_role("heading", name="Step 2 of 2")).to_be_visible()
    press(page, "Skip")
    expect(page.locator(".verdict.bad")).to_contain_text("FAIL")


@pytest.mark.parametrize(
    ("pasted", "listed", "warned"),
    [
        ("a\r\n\r\nb\r\n", ["a", "b"], False),
        ("a\tb\tc\n", ["a", "b", "c"], False),
        ("Sample\n1, left\n2, right", ["1, left", "2, right"], False),
        ("a\t10\nb\t20", ["a", "b"], True),
        ("sample\tdilution\na\t2\nb\t\n", ["a", "b"], False),
        ("well\tsample\tdilution\n1\ta\t2,5\n", ["a"], False),
    ],
)
def test_a_list_is_read_as_a_spreadsheet_pastes_it(serve, pasted, listed, warned):
    served = serve()
    assert bool(served.post("measure/samples", text=pasted)["warnings"]) == warned
    assert [sample["name"] for sample in served.state()["samples"]["listed"]] == listed


def test_a_failed_sample_stays_next_and_an_old_answer_is_dropped(serve):
    served = serve(PORT)
    served.wait_until_idle()
    served.post("measure/samples", text="a\nb")
    served.post("measure/readings", button="measure", wavelengths="5000")
    state = served.wait_until_idle()
    assert (state["notices"][0]["tone"], state["samples"]["next_name"]) == ("error", "a")

    served.post("measure/curve", button="blank", wavelength=595, standards="1 2 3")
    first = served.wait_for(lambda state: state["request"])["request"]
    for _ in range(2):  # As from two tabs.
        served.post("job/answer", number=first["number"], done=True)
        second = served.wait_for(lambda state: state["request"])["request"]
        assert second["cuvette"] == "standard 2"
    served.post("job/stop")
    assert served.wait_until_idle()["curve"] is None
